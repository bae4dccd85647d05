import type { Stretch } from "../ahead/stretch.ts";
import { databaseWatchesCursors } from "../sql/cursor-verdict.ts";
import { readChunk } from "../sql/portal.ts";
import { Query } from "../sql/query.ts";
import { ANYTHING, type Reach, VOLATILE } from "../sql/reach.ts";
import type { Column, Reply, Row } from "../sql/reply.ts";
import { OraError } from "./ora-error.ts";
import type { Session } from "./session.ts";
import { sizeOfRows, Spool } from "./spool.ts";

const FIRST_ROWS = 64;
const MOST_ROWS = 1024;
const MOST_BYTES = 1 << 20;
/** A short cursor of stored code is not worth the questions to the server. */
const PLAIN_ROWS = 4;
const QUERY_OF_CURSOR = "select statement from pg_catalog.pg_cursors where name = $1";

export interface CursorTraits {
  readonly scroll?: boolean;
  /** Declared WITH HOLD. */
  readonly hold?: boolean;
  /** Its query's last column is the ROWID. */
  readonly withRowid?: boolean;
  /** FOR UPDATE. */
  readonly locks?: boolean;
  readonly closeOnCommit?: boolean;
}

/**
 * An open cursor. Its rows come from a portal, which ends with the transaction; Oracle's cursor does not,
 * so the session has it `drain` first.
 */
export class Cursor {
  readonly session: Session;
  readonly traits: CursorTraits;
  readonly portal: string;
  /** The session's count of changes when it was opened. */
  readonly changesSeen: number;
  columns: readonly Column[] = [];
  /** The number of rows up to the last one delivered. */
  position = 0;
  /** The highest `position` so far. */
  furthest = 0;
  /** The row that CURRENT OF means. */
  current: Row | undefined = undefined;
  closed = false;
  readonly #spool: Spool;
  #chunk = FIRST_ROWS;
  #exhausted = false;
  /** What reading its rows may do. Undefined at first where stored code has opened it. */
  #reach: Reach | undefined;
  /** It belongs to the fetch that reaches it. */
  #failure: OraError | undefined;

  constructor(session: Session, portal: string, traits: CursorTraits) {
    this.session = session;
    this.portal = portal;
    this.traits = traits;
    this.changesSeen = session.transaction.changes;
    this.#spool = new Spool(traits.scroll === true);
    session.cursors.add(this);
  }

  /** How many rows to ask the server for, when `needed` are. */
  static firstRequest(session: Session): number {
    return session.connection.fastPaths.has("read-ahead") ? FIRST_ROWS : 1;
  }

  get received(): number {
    return this.#spool.length;
  }

  /** Whether the rows up to `count` are here, or never will be. */
  has(count: number): boolean {
    return this.#exhausted || count <= this.#spool.length;
  }

  /** Whether the next rows can be delivered, and be delivered again after `save`. */
  hasAtHand(count: number): boolean {
    return this.has(this.position + count) && this.#spool.hasAtHand(this.position, this.position + count);
  }

  save(): () => void {
    const { position, furthest, current, closed } = this;
    return () => Object.assign(this, { position, furthest, current, closed });
  }

  /** Neither the server nor a file holds any of it, so closing it can be undone. */
  get isInMemory(): boolean {
    return this.#exhausted && !this.#spool.hasFile;
  }

  /** For one that `isInMemory`. */
  closeIn(stretch: Stretch): void {
    stretch.keep(this);
    stretch.keep(this.session);
    this.closed = true;
    this.session.cursors.delete(this);
  }

  /** Takes all its rows, which came from no portal. */
  acceptAll({ columns = [], rows }: Reply): void {
    this.columns = columns;
    this.#exhausted = true;
    this.#spool.add(rows, 0);
    if (rows.length > 0) this.#spool.at(0);
  }

  /** Undefined past the end. Throws the error that ended the query there. */
  row(index: number): Row | undefined {
    if (index < this.#spool.length) return this.#spool.at(index);
    if (this.#failure) throw this.#failure;
    return undefined;
  }

  /** Takes in what executing the portal gave. */
  accept(reply: Reply): void {
    const bytes = sizeOfRows(reply.rows);
    this.columns = reply.columns ?? this.columns;
    this.#reach ??= reply.reach;
    this.#chunk = Math.ceil(Math.min(this.#chunk * 4, MOST_ROWS, (MOST_BYTES * reply.rows.length) / (bytes || 1))) || 1;
    if (reply.error) this.#failure = this.session.errorOf(reply.error, "select");
    try {
      this.#spool.add(reply.rows, bytes);
    } catch (error) {
      if (!(error instanceof OraError)) throw error;
      this.#failure = error;
    }
    if (this.#failure || reply.tag !== "") this.#dropPortal();
  }

  async readTo(count: number): Promise<void> {
    const { connection } = this.session;
    while (!this.has(count)) {
      const ahead = count === Infinity || (await this.#mayReadAhead());
      const rows = ahead ? this.#chunk : Math.min(count - this.#spool.length, MOST_ROWS);
      this.accept(await readChunk(connection, this.portal, rows, this.columns.length === 0));
    }
  }

  async #mayReadAhead(): Promise<boolean> {
    const { connection } = this.session;
    if (!connection.fastPaths.has("read-ahead")) return false;
    if (this.#reach === undefined && this.#spool.length < PLAIN_ROWS) return false;
    this.#reach ??= await this.#askForReach();
    return !(this.#reach & VOLATILE) && (await connection.foresight.timeLimits()).transaction === 0;
  }

  async #askForReach(): Promise<Reach> {
    const { connection } = this.session;
    // The code that opened it may have kept its name.
    if (await databaseWatchesCursors(connection)) return ANYTHING;
    const text = (await connection.ask(new Query(QUERY_OF_CURSOR), [this.portal]))?.[0]?.[0];
    if (!text) return ANYTHING;
    const query = new Query(text);
    await connection.foresight.study(query);
    return connection.foresight.reachOf(query);
  }

  drain(): Promise<void> {
    return this.readTo(Infinity);
  }

  close(): void {
    this.#dropPortal();
    this.#spool.close();
    this.closed = true;
    this.session.cursors.delete(this);
  }

  #dropPortal(): void {
    // The request leaves with the next statement.
    if (!this.#exhausted) this.session.connection.wire.close("P", this.portal);
    this.#exhausted = true;
  }
}
