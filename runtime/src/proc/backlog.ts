import { runBatch } from "../sql/batch.ts";
import type { BoundQuery } from "../sql/connection.ts";
import { Query } from "../sql/query.ts";
import type { Reply, ServerMessage } from "../sql/reply.ts";
import type { Session } from "./session.ts";

const MOST_STATEMENTS = 2000;
const MOST_BYTES = 1 << 20;
/** From this many runs of one statement on, they go as a batch. */
const FEWEST_FOR_BATCH = 32;
const FLIGHT = "savepoint ecpg2ts_flight";

/** Statements that the program has gone past, and that the server has not seen yet. */
export class Backlog {
  readonly #session: Session;
  readonly #savepoint: BoundQuery = { query: new Query(FLIGHT, [], true), values: [] };
  readonly #release: BoundQuery = { query: new Query(`release ${FLIGHT}`, [], true), values: [] };
  #statements: BoundQuery[] = [];
  #bytes = 0;

  constructor(session: Session) {
    this.#session = session;
  }

  get pending(): boolean {
    return this.#statements.length > 0;
  }

  add(statement: BoundQuery): Promise<void> | undefined {
    for (const value of statement.values) this.#bytes += value?.length ?? 0;
    return this.#statements.push(statement) < MOST_STATEMENTS && this.#bytes < MOST_BYTES ? undefined : this.drain();
  }

  /** Runs the backlog, and throws the first failure in it. */
  async drain(): Promise<void> {
    const isBatch = this.#isBatch();
    const statements = this.#take();
    if (!isBatch) return void (await this.#fly(statements, undefined));
    const { query } = statements[0]!;
    const batch = statements.map(({ values }) => values);
    const { error } = await runBatch(this.#session.connection, query, batch, { begin: true, isolate: true });
    if (error) this.#fail(query, error);
  }

  /** Runs a statement in the same flight as the backlog. If that fails, the statement is not run. */
  async carry(statement: BoundQuery): Promise<Reply> {
    if (this.#isBatch()) await this.drain();
    return (await this.#fly(this.#take(), statement))!;
  }

  #isBatch(): boolean {
    const statements = this.#statements;
    return statements.length >= FEWEST_FOR_BATCH && statements.every(({ query }) => query === statements[0]!.query);
  }

  #take(): BoundQuery[] {
    const statements = this.#statements;
    [this.#statements, this.#bytes] = [[], 0];
    if (statements.length > 0) this.#session.transaction.changes++;
    return statements;
  }

  // One savepoint serves the whole flight. After a failure it is undone, and what came before the failure runs again.
  async #fly(statements: readonly BoundQuery[], last: BoundQuery | undefined): Promise<Reply | undefined> {
    const { connection } = this.#session;
    const all = last ? [...statements, last] : statements;
    if (all.length === 0) return undefined;
    const guarded = !connection.idle;
    const commits = last?.query.text === "commit";
    const sent = guarded ? [this.#savepoint, ...all, ...(commits ? [] : [this.#release])] : all;
    const replies = await connection.runInTurn(sent);
    const { error } = replies.at(-1)!;
    const reached = replies.length - 1 - Number(guarded);
    if (!error) return replies[all.length - 1 + Number(guarded)];
    if (connection.wire.status === "E" && !connection.wire.lost) {
      await connection.run(new Query(guarded ? `rollback to ${FLIGHT}; release ${FLIGHT}` : "rollback"));
      await this.#fly(statements.slice(0, Math.max(reached, 0)), undefined);
    }
    return last && reached === statements.length ? replies.at(-1) : this.#fail((all[reached] ?? all[0]!).query, error);
  }

  #fail(query: Query, error: ServerMessage): never {
    throw Object.assign(this.#session.errorOf(error, query.tokens[0]?.key ?? ""), { statement: query.text });
  }
}
