import type { Connection } from "../sql/connection.ts";
import { Query } from "../sql/query.ts";
import { type Column, Reply } from "../sql/reply.ts";
import { OID } from "../sql/type-oids.ts";

/** No row unless the numbers after this session's last one are still to be had, as many as a stretch can take. */
const LAST_DRAWN = `select seqrelid, drawn, seqincrement from pg_catalog.pg_sequence,
  lateral (select pg_catalog.currval(seqrelid)::numeric as drawn offset 0) own
where seqrelid = $1::regclass and drawn + $2::numeric * seqincrement between seqmin and seqmax
  and (pg_catalog.pg_sequence_last_value(seqrelid) - drawn) / seqincrement between 0 and seqcache - 1`;
const COLUMNS: readonly Column[] = [
  { name: "nextval", table: 0, attribute: 0, type: OID.int8, size: 8, modifier: -1, binary: false },
];

interface Counter {
  readonly start: bigint;
  readonly step: bigint;
  last: bigint;
}

let lastDrawnQuery: Query | undefined;
/** Those on which another session has drawn too. */
const contested = new WeakMap<Connection, Set<string>>();

/** Foretells what sequences will give, so that their numbers are drawn only when the turns that take them are sure. */
export class Numbers {
  readonly #connection: Connection;
  readonly #byName = new Map<string, Counter | undefined>();
  readonly #byOid = new Map<string, Counter>();

  constructor(connection: Connection) {
    this.#connection = connection;
  }

  knows(sequence: string): boolean {
    return this.#byName.has(sequence) || contested.get(this.#connection)?.has(sequence) === true;
  }

  async learn(sequence: string, most: number): Promise<void> {
    lastDrawnQuery ??= new Query(LAST_DRAWN, [OID.text, OID.int4], true);
    const [oid, drawn, step] = (await this.#connection.ask(lastDrawnQuery, [sequence, String(most)]))?.[0] ?? [];
    if (oid && drawn && step && !this.#byOid.has(oid))
      this.#byOid.set(oid, { start: BigInt(drawn), step: BigInt(step), last: BigInt(drawn) });
    this.#byName.set(sequence, this.#byOid.get(oid ?? ""));
  }

  /** Undefined where that cannot be told. */
  next(sequence: string): Reply | undefined {
    const counter = this.#byName.get(sequence);
    if (!counter) return undefined;
    const reply = new Reply();
    reply.columns = COLUMNS;
    reply.rows = [[String((counter.last += counter.step))]];
    return reply;
  }

  /** A wrong guess has wasted numbers, so there is no second one. */
  giveUp(sequence: string): void {
    contested.set(this.#connection, (contested.get(this.#connection) ?? new Set<string>()).add(sequence));
  }

  /** Before the same turns run again. */
  startOver(): void {
    for (const counter of this.#byOid.values()) counter.last = counter.start;
  }

  /** Once numbers have really been drawn. */
  forget(): void {
    this.#byName.clear();
    this.#byOid.clear();
  }
}
