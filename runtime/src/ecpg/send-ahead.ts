import { runBatch } from "../sql/batch.ts";
import type { BoundQuery } from "../sql/connection.ts";
import type { Parameter } from "../sql/outbox.ts";
import type { Query } from "../sql/query.ts";
import type { Reply, ServerMessage } from "../sql/reply.ts";
import type { Call } from "./call.ts";
import { fromServer } from "./failure.ts";
import type { Session } from "./session.ts";

interface Postponed extends BoundQuery {
  readonly call: Call;
}

/** Statements that the program has gone past, and that the server has not seen yet. */
export interface Backlog {
  readonly session: Session;
  readonly statements: Postponed[];
  bytes: number;
}

const MOST_STATEMENTS = 2000;
const MOST_BYTES = 1 << 20;
/** From this many runs of one statement on, they go as a batch. */
const FEWEST_FOR_BATCH = 32;

export function postpone(
  call: Call,
  session: Session,
  query: Query,
  values: readonly Parameter[],
): Promise<void> | undefined {
  const backlog = (call.task.backlog ??= { session, statements: [], bytes: 0 });
  for (const value of values) backlog.bytes += value?.length ?? 0;
  backlog.statements.push({ call, query, values });
  return backlog.statements.length < MOST_STATEMENTS && backlog.bytes < MOST_BYTES ? undefined : drain(call);
}

/** Leaves `sqlca` as the failed statement would have left it. */
function fail({ call }: Postponed, notices: readonly ServerMessage[] | undefined, error: ServerMessage): never {
  call.clear();
  call.receive(notices, undefined);
  throw Object.assign(fromServer(error, call.informix), { line: call.settings.line });
}

const isBatch = ({ statements }: Backlog): boolean =>
  statements.length >= FEWEST_FOR_BATCH && statements.every(({ query }) => query === statements[0]!.query);

async function inOneFlight({ session, statements }: Backlog, behind: readonly BoundQuery[]): Promise<Reply> {
  const replies = await session.connection.runInTurn([...statements, ...behind]);
  const last = replies.at(-1)!;
  const failed = statements[replies.length - 1];
  return last.error && failed ? fail(failed, last.notices, last.error) : last;
}

/** Runs the backlog, and throws the first failure in it. */
export async function drain({ task }: Call): Promise<void> {
  const backlog = task.backlog!;
  task.backlog = undefined;
  if (!isBatch(backlog)) return void (await inOneFlight(backlog, []));
  const { session, statements } = backlog;
  const batch = statements.map(({ values }) => values);
  const { done, error, lastNotices } = await runBatch(session.connection, statements[0]!.query, batch, { begin: true });
  if (error) fail(statements[done]!, lastNotices, error);
}

/** Runs a statement in the same flight as the backlog. If that fails, the statement is not run. */
export async function sendBehindBacklog(call: Call, statement: BoundQuery): Promise<Reply> {
  const backlog = call.task.backlog!;
  if (isBatch(backlog)) {
    await drain(call);
    return backlog.session.connection.run(statement.query, statement.values);
  }
  call.task.backlog = undefined;
  return inOneFlight(backlog, [statement]);
}
