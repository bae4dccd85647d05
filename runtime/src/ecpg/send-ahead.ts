import { type Answered, Backlog } from "../sql/backlog.ts";
import type { BoundQuery } from "../sql/connection.ts";
import type { Reply } from "../sql/reply.ts";
import type { Progress } from "../sql/whenever.ts";
import type { Call } from "./call.ts";
import { fromServer } from "./failure.ts";
import type { Session } from "./session.ts";
import type { TaskState } from "./task-state.ts";

export interface Postponed extends BoundQuery {
  readonly call: Call;
}

/** What one task has sent ahead, all on one connection. */
export interface TaskBacklog {
  readonly session: Session;
  readonly statements: Backlog<Postponed>;
}

const backlogFor = ({ backlog }: TaskState, session: Session): TaskBacklog =>
  backlog ?? { session, statements: new Backlog(session.connection, false) };

export function postpone(session: Session, statement: Postponed): Progress {
  const { task } = statement.call;
  if (task.backlog?.statements.full) return spill(task).then(() => postpone(session, statement));
  (task.backlog = backlogFor(task, session)).statements.add(statement);
  return undefined;
}

async function spill(task: TaskState): Promise<void> {
  const answered = await take(task).spill();
  if (answered?.reply.error) fail(answered);
}

/** False if the COMMIT has to be waited for. */
export function commitAhead(session: Session, commit: Postponed): boolean {
  const { task } = commit.call;
  const backlog = backlogFor(task, session);
  const sent = backlog.statements.commitAhead(commit);
  if (sent) task.backlog = backlog;
  return sent;
}

function take(task: TaskState): Backlog<Postponed> {
  const { statements } = task.backlog!;
  task.backlog = undefined;
  return statements;
}

/** Leaves `sqlca` as the failed statement would have left it. */
function fail({ statement: { call }, reply }: Answered<Postponed>): never {
  call.clear();
  call.receive(reply.notices, undefined);
  throw Object.assign(fromServer(reply.error!, call.informix), { line: call.settings.line });
}

/** Runs the backlog, and throws the first failure in it. */
export async function drain({ task }: Call): Promise<void> {
  const answered = await take(task).run();
  if (answered?.reply.error) fail(answered);
}

/** Runs a statement in the same flight as the backlog. If that fails, the statement is not run. */
export async function sendBehindBacklog(statement: Postponed): Promise<Reply> {
  const answered = (await take(statement.call.task).run(statement))!;
  return answered.statement === statement ? answered.reply : fail(answered);
}
