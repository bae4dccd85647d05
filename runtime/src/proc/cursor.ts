import { type Column, Reply, type Row } from "../sql/reply.ts";
import { OraError } from "./ora-error.ts";
import type { Session } from "./session.ts";
import { sizeOfRows, Spool } from "./spool.ts";

const FIRST_ROWS = 64;
const MOST_ROWS = 1024;
const MOST_BYTES = 1 << 20;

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
      const reply = new Reply();
      const ahead = connection.fastPaths.has("read-ahead") || count === Infinity;
      const rows = ahead ? this.#chunk : Math.min(count - this.#spool.length, MOST_ROWS);
      await connection.flight({ isolate: true, harmless: true }, () => {
        if (this.columns.length === 0) connection.wire.describe(reply, "P", this.portal);
        connection.wire.execute(reply, this.portal, rows);
        return [reply];
      });
      this.accept(reply);
    }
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
