import type { Connection } from "../sql/connection.ts";
import type { Cursor } from "../sql/cursor.ts";
import { Query } from "../sql/query.ts";
import type { Column } from "../sql/reply.ts";
import { OID } from "../sql/type-oids.ts";
import { ValueChecks } from "../sql/value-checks.ts";
import { bytesOf } from "../text/c-string.ts";
import type { ByteString } from "../text/encoding.ts";
import type { Call } from "./call.ts";
import type { Command } from "./command.ts";
import { noConnection } from "./failure.ts";
import type { Form } from "./store-value.ts";

const VECTORS: readonly number[] = [OID.int2vector, OID.oidvector, OID.point, OID.lseg, OID.box, OID.line];
const FORM_OF_TYPE = "select typlen from pg_catalog.pg_type where oid = $1 and typelem <> 0";

/** A connection as an ECPG program sees it. */
export class Session {
  readonly name: ByteString | undefined;
  readonly connection: Connection;
  autocommit: boolean;
  readonly prepared = new Map<ByteString, Command>();
  readonly cursors = new Map<ByteString, Cursor>();
  /** The query of one cursor may look at the others, at any FETCH. */
  hasWatchingCursor = false;
  readonly #proven = new Map<ByteString, { readonly command: Command; readonly schemaVersion: number }>();
  readonly #forms = new Map<number, Form>(
    Object.values(OID).map((type) => [type, VECTORS.includes(type) ? "vector" : "scalar"]),
  );
  readonly #formsOf = new WeakMap<readonly Column[], readonly Form[]>();

  constructor(name: ByteString | undefined, connection: Connection, autocommit: boolean) {
    this.name = name;
    this.connection = connection;
    this.autocommit = autocommit;
    connection.valueChecks = new ValueChecks();
  }

  noteProven(name: ByteString, command: Command): void {
    this.#proven.set(name, { command, schemaVersion: this.connection.schemaVersion });
  }

  /** A prepared statement has run, and nothing since can have made it differ from its text. */
  isProven(name: ByteString, command: Command): boolean {
    const proof = this.#proven.get(name);
    return proof?.command === command && proof.schemaVersion === this.connection.schemaVersion;
  }

  /** Undefined until `learnForms` has asked the server about each column's type. */
  knownForms(columns: readonly Column[]): readonly Form[] | undefined {
    const known = this.#formsOf.get(columns);
    if (known) return known;
    const forms = columns.map(({ type, binary }) => (binary ? "binary" : this.#forms.get(type)));
    if (!forms.every((form) => form !== undefined)) return undefined;
    this.#formsOf.set(columns, forms);
    return forms;
  }

  async learnForms(columns: readonly Column[]): Promise<readonly Form[]> {
    for (const { type } of columns) {
      if (this.#forms.has(type)) continue;
      const length = (await this.connection.ask(new Query(FORM_OF_TYPE), [String(type)]))?.[0]?.[0];
      this.#forms.set(type, length === undefined ? "scalar" : length === "-1" ? "array" : "vector");
    }
    return this.knownForms(columns)!;
  }
}

/** The connection of that name, or the current one. */
export function findSession({ task }: Call, name: ByteString | undefined): Session | undefined {
  if (name === undefined || name === "CURRENT") return task.current ?? task.sessions.fallback;
  return task.sessions.open.find((session) => session.name === name);
}

/** The connection that a statement is for. */
export function sessionFor(call: Call, at = call.settings.at): Session {
  const name = at === undefined || at === null ? undefined : bytesOf(at);
  const session = findSession(call, name);
  if (!session) throw noConnection(name);
  return session;
}
