import { type Answered, Backlog } from "../sql/backlog.ts";
import { type BoundQuery, isCommit } from "../sql/connection.ts";
import type { Reply } from "../sql/reply.ts";
import type { Progress } from "../sql/whenever.ts";
import type { Session } from "./session.ts";

/** A session's backlog, with its failures as Oracle's errors. */
export class SessionBacklog {
  readonly #session: Session;
  readonly #statements: Backlog<BoundQuery>;

  constructor(session: Session) {
    this.#session = session;
    this.#statements = new Backlog(session.connection, true);
  }

  get pending(): boolean {
    return this.#statements.pending;
  }

  add(statement: BoundQuery): Progress {
    if (this.#statements.full) return this.#check(this.#statements.spill()).then(() => this.add(statement));
    this.#session.transaction.changes++;
    this.#statements.add(statement);
    return undefined;
  }

  /** The row count that the statements which have run since the last call would have left in `sqlca`. */
  takeRowCount(): number | undefined {
    const { lastReply } = this.#statements;
    this.#statements.lastReply = undefined;
    return lastReply?.count;
  }

  /** False if the COMMIT has to be waited for. */
  commitAhead(commit: BoundQuery): boolean {
    return this.#statements.commitAhead(commit);
  }

  /** Runs the backlog, and throws the first failure in it. */
  drain(): Promise<void> {
    return this.#check(this.#statements.run());
  }

  /** Runs a statement in the same flight as the backlog. If that fails, the statement is not run. */
  async carry(statement: BoundQuery): Promise<Reply> {
    const answered = (await this.#statements.run(statement))!;
    return answered.statement === statement ? answered.reply : this.#fail(answered);
  }

  async #check(running: Promise<Answered<BoundQuery> | undefined>): Promise<void> {
    const answered = await running;
    if (answered?.reply.error) this.#fail(answered);
  }

  #fail({ statement: { query }, reply }: Answered<BoundQuery>): never {
    const session = this.#session;
    const { transaction } = session;
    transaction.resume();
    const error = isCommit(query) ? transaction.commitError(reply.error!) : session.errorOf(reply.error!, query.text);
    throw Object.assign(error, { statement: query.text });
  }
}
