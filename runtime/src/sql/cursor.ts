import type { ByteString } from "../text/encoding.ts";
import type { BoundQuery, Connection, RunOptions } from "./connection.ts";
import { arrayText, Query, quoteName } from "./query.ts";
import { type Column, Reply, type Row, type ServerMessage } from "./reply.ts";
import { nameOf, tokenize } from "./tokens.ts";

/** Short cursors are not worth the question to the server. */
const PLAIN_FETCHES = 4;
const FIRST_ROWS = 32;
const MOST_ROWS = 1024;
const MOST_BYTES = 1 << 20;

/** Reads forward through a cursor that is declared on the server. */
export class Cursor {
  /** Known after the first fetch. */
  columns: readonly Column[] | undefined = undefined;
  readonly #connection: Connection;
  readonly #name: ByteString;
  #readAhead: BoundQuery | boolean;
  #fetches = 0;
  #chunk = FIRST_ROWS;
  #rows: Row[] = [];
  #next = 0;
  #delivered = 0;
  /** The server's position is past the rows that were delivered. */
  #ahead = false;
  #exhausted = false;
  /** It belongs to the fetch that reaches it. */
  #failure: ServerMessage | undefined;
  #epoch = -1;

  /** `readAhead` is whether that is safe, or the cursor's query, so that the server can be asked. */
  constructor(connection: Connection, name: ByteString, readAhead: BoundQuery | boolean) {
    this.#connection = connection;
    this.#name = name;
    this.#readAhead = connection.fastPaths.has("read-ahead") && readAhead;
  }

  /** The next `count` rows, or those that are left. With an error, `rows` holds those before it. */
  fetch(count: number, options: RunOptions, plain?: Query): Reply | Promise<Reply> {
    return this.#holds(count) ? this.#take(count) : this.#fetchSlowly(count, options, plain);
  }

  /** The next row, if it can be had without the server. */
  nextReady(): Row | undefined {
    if (!this.#holds(1)) return undefined;
    this.#delivered++;
    return this.#rows[this.#next++];
  }

  /** Puts the server's position where the program believes it is, before anything but a forward fetch. */
  async stopReadingAhead(options: RunOptions): Promise<void> {
    this.#readAhead = false;
    if (!this.#ahead) return;
    [this.#rows, this.#next, this.#ahead, this.#failure] = [[], 0, false, undefined];
    await this.#connection.run(new Query(`move absolute ${this.#delivered} in ${quoteName(this.#name)}`), [], options);
  }

  #holds(count: number): boolean {
    const { epoch, wire } = this.#connection;
    return this.#next + count <= this.#rows.length && epoch === this.#epoch && !wire.lost;
  }

  #take(count: number): Reply {
    const reply = new Reply();
    reply.columns = this.columns;
    reply.rows = this.#rows.slice(this.#next, this.#next + count);
    this.#next += reply.rows.length;
    this.#delivered += reply.rows.length;
    return reply;
  }

  async #fetchSlowly(count: number, options: RunOptions, plain: Query | undefined): Promise<Reply> {
    const connection = this.#connection;
    if (this.#ahead && (connection.epoch !== this.#epoch || connection.wire.lost)) {
      // The cursor may be gone, or its transaction failed. If so, this fails as FETCH would.
      const trusted = this.#failure && connection.wire.status === "T" && !connection.wire.lost;
      const probe = trusted ? undefined : await this.#run("move forward 0", options);
      if (probe?.error) return probe;
      this.#epoch = connection.epoch;
    }
    if (this.#next + count > this.#rows.length && !this.#exhausted && !this.#failure && (await this.#mayReadAhead())) {
      await this.#fill(count - (this.#rows.length - this.#next));
    }
    const reply = this.#take(count);
    const missing = count - reply.rows.length;
    if (missing === 0) return reply;
    const rest =
      plain && missing === count
        ? await connection.run(plain, [], options)
        : await this.#run(`fetch ${missing}`, options);
    // The portal is broken by now, so the real fetch has failed too, and aborted what it would have.
    if (rest.error && this.#failure) rest.error = this.#failure;
    [this.#failure, this.#ahead] = [undefined, false];
    this.columns = rest.columns ?? this.columns;
    this.#delivered += rest.rows.length;
    rest.rows = reply.rows.concat(rest.rows);
    rest.columns = this.columns;
    return rest;
  }

  #run(command: string, options: RunOptions): Promise<Reply> {
    return this.#connection.run(new Query(`${command} in ${quoteName(this.#name)}`), [], options);
  }

  async #mayReadAhead(): Promise<boolean> {
    if (this.#connection.wire.status !== "T" || !this.columns) return false;
    if (typeof this.#readAhead === "boolean") return this.#readAhead;
    if (++this.#fetches < PLAIN_FETCHES) return false;
    return (this.#readAhead = await readsQuietly(this.#connection, this.#readAhead));
  }

  // Executing the portal streams the rows that come before an error, where FETCH would lose them.
  async #fill(needed: number): Promise<void> {
    const reply = new Reply();
    await this.#connection.flight({ isolate: true, harmless: true }, () => {
      this.#connection.wire.execute(reply, this.#name, Math.max(needed, this.#chunk));
      return [reply];
    });
    this.#rows = this.#rows.slice(this.#next).concat(reply.rows);
    [this.#next, this.#ahead, this.#epoch] = [0, true, this.#connection.epoch];
    [this.#failure, this.#exhausted] = [reply.error, reply.tag !== ""];
    const rowBytes = (reply.rows.at(-1) ?? []).reduce((sum, field) => sum + (field?.length ?? 0) + 4, 1);
    this.#chunk = Math.ceil(Math.min(this.#chunk * 4, MOST_ROWS, MOST_BYTES / rowBytes));
  }
}

const verdicts = new WeakMap<Connection, { schemaVersion: number; byQuery: Map<string, boolean> }>();
const MOST_VERDICTS = 256;
const DEPENDS_ON_WHEN = `select from pg_catalog.pg_proc where proname = any ($1) and (provolatile = 'v'
  or proname in ('current_setting', 'statement_timestamp')
  or provolatile = 's' and pronamespace not in ('pg_catalog'::regnamespace, pg_catalog.pg_my_temp_schema()))`;

/** Whether the query locks no rows and calls nothing that acts or changes, with its views and policies expanded. */
async function readsQuietly(connection: Connection, { query, values }: BoundQuery): Promise<boolean> {
  let known = verdicts.get(connection);
  if (known?.schemaVersion !== connection.schemaVersion || known.byQuery.size >= MOST_VERDICTS) {
    verdicts.set(connection, (known = { schemaVersion: connection.schemaVersion, byQuery: new Map() }));
  }
  let quiet = known.byQuery.get(query.key);
  if (quiet === undefined) {
    const plan = await connection.ask(new Query(`explain (verbose, costs off) ${query.text}`, query.types), values);
    const tokens = tokenize(plan?.join("\n") ?? "");
    const called = tokens.flatMap((token, at) => (tokens[at + 1]?.key === "(" ? (nameOf(token) ?? []) : []));
    quiet =
      plan !== undefined &&
      !tokens.some((token) => token.key === "lockrows" || token.key === "foreign") &&
      (called.length === 0 || (await connection.ask(new Query(DEPENDS_ON_WHEN), [arrayText(called)]))?.length === 0);
    known.byQuery.set(query.key, quiet);
  }
  return quiet;
}
