import type { Stretch } from "../ahead/stretch.ts";
import type { BatchResult } from "../sql/batch.ts";
import type { Column, Reply, Row } from "../sql/reply.ts";
import type { Progress } from "../sql/whenever.ts";
import { deliverRow, isData } from "./delivery.ts";
import { type Field, ownerOf, rowsIn } from "./field.ts";
import { type Input, isArray } from "./inputs.ts";
import type { Invocation } from "./invocation.ts";
import { Locator } from "./locator.ts";
import { OraError } from "./ora-error.ts";
import { NOTHING_FOUND } from "./outcome.ts";
import type { Session } from "./session.ts";
import type { Statement } from "./statement.ts";

export type Groups = readonly (readonly Input[])[];

const ROWID_CHARACTERS = 18;
const WHOLE = "savepoint ecpg2ts_whole";

/** A statement that fills a LOB locator also selects its row's ROWID, where the row can be named. */
function endsInRowid(targets: readonly Field[], columns: readonly Column[], row: Row | undefined): boolean {
  if (columns.length !== targets.length + 1 || row?.at(-1)?.length !== ROWID_CHARACTERS) return false;
  return targets.some((field) => ownerOf(field, 0) instanceof Locator);
}

/** Stops at a row that cannot be delivered, and gives how many it has reached. */
function deliverRows(
  call: Invocation,
  session: Session,
  targets: readonly Field[],
  rows: readonly Row[],
  columns: readonly Column[] = [],
) {
  const delivery = call.delivery(session, endsInRowid(targets, columns, rows[0]));
  for (const [index, row] of rows.entries()) {
    deliverRow(targets, index, row, columns, delivery);
    if (call.outcome.error) return index + 1;
  }
  return rows.length;
}

/** Runs `body` with FOR UPDATE WAIT's limit on each wait for a lock. */
export async function waiting<T>(session: Session, seconds: number, body: () => Promise<T>): Promise<T> {
  await session.run(`set local lock_timeout = ${Math.max(1, Math.round(seconds * 1000))}`, {
    begin: true,
    harmless: true,
  });
  try {
    return await body();
  } catch (error) {
    throw error instanceof OraError && error.number === 54 ? new OraError(30006) : error;
  } finally {
    await session.run("set local lock_timeout to default", { harmless: true });
  }
}

export async function selectInto(call: Invocation, statement: Statement, groups: Groups, targets: readonly Field[]) {
  const { session, outcome, settings } = call;
  const room = rowsIn(targets, settings.count);
  const limit = settings.selectError === false || targets.length === 0 ? room : room + 1;
  outcome.rows = 0;
  const run = () => session.planner.run(statement, groups, { limit });
  deliverSelected(
    call,
    targets,
    room,
    await (settings.wait === undefined ? run() : waiting(session, settings.wait, run)),
  );
}

function deliverSelected(call: Invocation, targets: readonly Field[], room: number, { rows, columns }: Reply): void {
  const { session, outcome } = call;
  outcome.rows = Math.min(rows.length, room);
  if (targets.length > 0) outcome.rows = deliverRows(call, session, targets, rows.slice(0, room), columns);
  if (rows.length > room) outcome.error = new OraError(2112);
  else if (rows.length < room) outcome.error ??= NOTHING_FOUND;
}

/** Undoes what `body` did if it fails after the server has accepted it. */
async function wholly(session: Session, body: () => Promise<void>): Promise<void> {
  await session.run(WHOLE, { begin: true });
  try {
    await body();
  } catch (error) {
    await session.run(`rollback to ${WHOLE}; release ${WHOLE}`);
    throw error;
  }
  await session.run(`release ${WHOLE}`);
}

/** INSERT, UPDATE, DELETE and MERGE, for one row of host variables or for arrays of them. */
export function change(
  call: Invocation,
  statement: Statement,
  groups: Groups,
  targets: readonly Field[],
): Promise<void> {
  const { session, outcome } = call;
  if (session.transaction.readOnly) throw new OraError(1456);
  const arrays: Field[] = [];
  for (const group of groups) for (const input of group) if (isArray(input)) arrays.push(input);
  const elements = rowsIn(arrays, call.settings.count);
  outcome.rows = 0;
  if (elements === 0) return session.backlog.drain();
  const finish = (
    { count, rows, columns }: Pick<BatchResult, "count" | "rows" | "columns">,
    error?: OraError,
  ): void => {
    if (targets.length > 0) {
      if (rows.length > rowsIn(targets, call.settings.count)) throw new OraError(1422);
      deliverRows(call, session, targets, rows, columns);
    }
    outcome.rows = count;
    outcome.error =
      error ??
      outcome.error ??
      (count === 0 && statement.changes && statement.verb !== "merge" ? NOTHING_FOUND : undefined);
  };
  const execute = (): Promise<void> =>
    elements === 1
      ? session.planner.run(statement, groups, {}).then(finish)
      : session.planner.runEach(statement, groups, elements).then((result) => finish(result, result.error));
  return targets.length > 0 && statement.verb !== "insert" ? wholly(session, execute) : execute();
}

/** With `sql.ahead`, a statement for one row joins the backlog. */
export function changeOrPostpone(call: Invocation, statement: Statement, groups: Groups): Promise<void> | undefined {
  const { planner, backlog, connection, transaction } = call.session;
  const { ahead, count } = call.settings;
  const mayWait = ahead && count === undefined && !transaction.readOnly;
  const ready = mayWait ? planner.ready(statement, groups) : undefined;
  return ready && connection.foresight.mayHoldBack(ready.query)
    ? backlog.add(ready)
    : change(call, statement, groups, []);
}

/** Gives a statement for one row an outcome without the server. If that cannot be done, it ends the stretch and runs. */
export function guessOr(
  run: () => Progress,
  stretch: Stretch,
  {
    call,
    statement,
    groups,
    targets,
  }: { call: Invocation; statement: Statement; groups: Groups; targets: readonly Field[] },
): Progress {
  const { session, outcome, settings } = call;
  const { planner, connection, transaction } = session;
  const { changes, needsTransaction: begin } = statement;
  const finish = (reply: Reply | undefined): Progress => {
    if (!reply) return stretch.settle().then(run);
    if (!changes) return void deliverSelected(call, targets, 1, reply);
    outcome.rows = reply.count;
    stretch.keep(transaction);
    if (outcome.rows > 0) transaction.changes++;
    else if (statement.verb !== "merge") outcome.error = NOTHING_FOUND;
    return undefined;
  };
  const takesOneRow = changes
    ? targets.length === 0 && !transaction.readOnly
    : targets.every(isData) && rowsIn(targets, undefined) === 1;
  const isPlain = takesOneRow && settings.count === undefined && settings.wait === undefined;
  const ready = isPlain ? planner.ready(statement, groups) : undefined;
  const reply =
    ready &&
    stretch.guess(
      connection,
      { query: ready.query, values: ready.values, begin, isolate: true },
      changes ? "count" : "row",
    );
  return reply instanceof Promise ? reply.then(finish) : finish(reply);
}

/** LOCK TABLE and SET CONSTRAINTS, which last as long as the transaction. */
export async function control(call: Invocation, text: string): Promise<void> {
  const { session, settings } = call;
  const run = () => session.run(text, { begin: true, isolate: true, harmless: true });
  await (settings.wait === undefined ? run() : waiting(session, settings.wait, run));
}

/** Oracle commits before DDL, even if it then fails, and again after it. */
export async function runDdl(call: Invocation, text: string): Promise<void> {
  const { session } = call;
  await session.transaction.commit();
  const placed = await session.planner.helpers.place(await session.fitter.forDefinition(text));
  session.forgetSchema();
  call.outcome.rows = 0;
  await session.run(placed);
}
