import type { Column } from "../sql/reply.ts";
import type { LobOrigin, Locator } from "./locator.ts";
import { OraError } from "./ora-error.ts";
import type { Session } from "./session.ts";
import { Statement } from "./statement.ts";

const NAMES = `select attrelid::regclass::text, quote_ident(attname), quote_literal(attrelid::regclass::text)
  from pg_attribute where attrelid = $1 and attnum = $2`;

/** Stores changed LOBs. It waits for the session's next statement, so that many small writes cost one UPDATE. */
export class LobWriter {
  readonly #session: Session;
  readonly #changed = new Map<LobOrigin, Locator>();
  readonly #updates = new Map<string, Statement>();

  constructor(session: Session) {
    this.#session = session;
  }

  get pending(): boolean {
    return this.#changed.size > 0;
  }

  originOf({ table, attribute }: Column, rowid: string): LobOrigin {
    const origin: LobOrigin = {
      table,
      attribute,
      rowid,
      changed: (locator) => void this.#changed.set(origin, locator),
    };
    return origin;
  }

  async flush(): Promise<void> {
    const session = this.#session;
    for (const [origin, locator] of this.#changed) {
      this.#changed.delete(origin);
      const values = [
        [{ kind: locator.kind, value: locator.parameter() }],
        [{ kind: "text", value: origin.rowid } as const],
      ];
      const reply = await session.planner.run(await this.#updateOf(origin), values, {});
      if (reply.count === 0) throw new OraError(22275, { cause: "its row is gone" });
    }
  }

  async #updateOf({ table, attribute }: LobOrigin): Promise<Statement> {
    const [[name, column, literal] = []] = await this.#session.catalog(NAMES, [String(table), String(attribute)]);
    const parts = [`UPDATE ${name} t SET ${column} = `, ` WHERE ora.is_row(t.tableoid, t.ctid, ${literal}, `, ")"];
    const statement = this.#updates.get(parts.join()) ?? new Statement(parts);
    this.#updates.set(parts.join(), statement);
    return statement;
  }
}
