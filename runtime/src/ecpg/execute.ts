import { ahead } from "../ahead/state.ts";
import type { Stretch } from "../ahead/stretch.ts";
import { stdout } from "../libc/stdio/file.ts";
import { fputs } from "../libc/stdio/write.ts";
import { batchOfRows } from "../sql/batch-values.ts";
import { runBatch } from "../sql/batch.ts";
import { isCommit, type RunOptions } from "../sql/connection.ts";
import { isOpen } from "../sql/cursor-verdict.ts";
import { Cursor } from "../sql/cursor.ts";
import { Host, UNBOUNDED } from "../sql/host.ts";
import type { Parameter } from "../sql/outbox.ts";
import { Query } from "../sql/query.ts";
import { SEES_CURSORS } from "../sql/reach.ts";
import { Reply, type ServerMessage } from "../sql/reply.ts";
import type { Progress } from "../sql/whenever.ts";
import { newString } from "../text/c-string.ts";
import type { ByteString } from "../text/encoding.ts";
import { DescriptorName } from "./arguments.ts";
import type { Bindings } from "./bindings.ts";
import type { Call } from "./call.ts";
import type { Command, CursorUse } from "./command.ts";
import { findDescriptor } from "./descriptor.ts";
import { emptyQuery, notFound, tooFew, tooMany, tooManyRows } from "./failure.ts";
import { guessOutcome } from "./guess.ts";
import { parameterOf } from "./input.ts";
import { commitAhead, drain, postpone, sendBehindBacklog } from "./send-ahead.ts";
import { nameOnServer } from "./prepared-name.ts";
import type { Session } from "./session.ts";
import { storeSqlda } from "./sqlda.ts";
import { holds, storeColumn } from "./store-column.ts";
import type { Form } from "./store-value.ts";

export interface Execution {
  readonly call: Call;
  readonly session: Session;
  readonly command: Command;
  readonly bindings: Bindings;
  readonly begin: boolean;
  /** The name under which the program has prepared it. */
  readonly preparedAs?: ByteString;
}

const IN_TRANSACTION: RunOptions = { begin: true };
const ALONE: RunOptions = {};
const NO_VALUES: readonly Parameter[] = [];

export function execute(execution: Execution): Progress {
  const { call, command, session } = execution;
  const { connection } = session;
  if (ahead.stretch) return guess(execution, ahead.stretch);
  if (command.commits && hasFailedCursor(session)) return commitFailedCursors(execution);
  if (call.task.backlog && !joinsBacklog(execution)) return drain(call).then(() => execute(execution));
  if (needsStudy(execution)) return connection.foresight.study(command.query).then(() => execute(execution));
  const seesCursors = session.cursors.size > 0 && connection.foresight.reachOf(command.query) & SEES_CURSORS;
  return seesCursors ? putCursorsBack(session).then(() => start(execution)) : start(execution);
}

/** Gives the statement an outcome without the server. If that cannot be done, it ends the stretch and runs. */
function guess(execution: Execution, stretch: Stretch): Progress {
  const { command, session, bindings, begin } = execution;
  const finish = (reply: Reply | undefined): Progress =>
    reply ? deliver(execution, reply) : stretch.settle().then(() => execute(execution));
  const use = command.cursor;
  if (bindings.area || bindings.inputs.length !== command.placeholders) return finish(undefined);
  const cursor = use && session.cursors.get(use.name);
  if (cursor) return use.kind === "fetches" && cursor.holds(use.count) ? start(execution) : finish(undefined);
  if (!begin || batchSize(execution) !== undefined || (!use && takesSeveralRows(bindings))) return finish(undefined);
  const reply = guessOutcome(execution, stretch);
  return reply instanceof Promise ? reply.then(finish) : finish(reply);
}

const hasFailedCursor = ({ cursors, connection }: Session): boolean =>
  cursors.size > 0 && connection.wire.status === "T" && [...cursors.values()].some((cursor) => cursor.failureAtCommit);

/** A COMMIT computes the rest of a held cursor's rows, and fails where one of them does. */
async function commitFailedCursors(execution: Execution): Promise<void> {
  const { call, session } = execution;
  if (call.task.backlog) await drain(call);
  let failure: ServerMessage | undefined;
  for (const [name, { failureAtCommit }] of session.cursors) {
    if (!failureAtCommit) continue;
    session.cursors.delete(name);
    if (await isOpen(session.connection, name)) failure ??= failureAtCommit;
  }
  if (!failure) return execute(execution);
  const { error } = await session.connection.run(new Query("rollback"));
  call.receive(undefined, error ?? failure);
}

/** A batch that goes as a set needs no study, unless there are cursors to protect. */
function needsStudy(execution: Execution): boolean {
  const { command, session } = execution;
  return (
    !session.connection.foresight.knows(command.query) &&
    (session.cursors.size > 0 || batchSize(execution) === undefined)
  );
}

async function putCursorsBack({ cursors }: Session): Promise<void> {
  for (const cursor of cursors.values()) await cursor.stepBack();
}

function start(execution: Execution): Progress {
  const { call, command, bindings } = execution;
  const { inputs } = bindings;
  if (inputs.length > command.placeholders) throw tooMany("07001");
  if (inputs.length < command.placeholders && command.prepares === undefined) throw tooFew("07001");
  const elements = batchSize(execution);
  if (elements !== undefined) return executeBatch(execution, elements);
  const values = inputs.length === 0 ? NO_VALUES : inputs.map((input) => parameterOf(input, undefined, call.settings));
  // Only inside a transaction does a failure stop the statements that were sent behind it.
  if (call.settings.ahead && execution.begin) {
    const statement = { call, query: command.query, values, begin: true };
    if (canWait(execution)) return postpone(execution.session, statement);
    if (isCommit(command.query) && commitAhead(execution.session, statement)) return undefined;
  }
  const reply = command.cursor ? withCursor(execution, command.cursor, values) : send(execution, values);
  return reply instanceof Reply ? deliver(execution, reply) : reply.then((answer) => deliver(execution, answer));
}

function canWait({ command, bindings, preparedAs, session }: Execution): boolean {
  const plain = command.query.reusable && !command.cursor && preparedAs === undefined;
  return (
    plain && bindings.targets.length === 0 && !bindings.area && session.connection.foresight.mayHoldBack(command.query)
  );
}

function joinsBacklog(execution: Execution): boolean {
  const { call, command, session, preparedAs } = execution;
  const plain = (command.query.reusable || command.controlsTransaction) && !command.query.compound && !command.cursor;
  if (!plain || session !== call.task.backlog?.session || preparedAs !== undefined) return false;
  return session.connection.foresight.isOrdinary(command.query) && batchSize(execution) === undefined;
}

const takesSeveralRows = ({ area, targets: [first] }: Bindings): boolean =>
  area !== undefined || (first !== undefined && first.repeated && holds(first, 2));

const optionsOf = ({ begin }: Execution): RunOptions => (begin ? IN_TRANSACTION : ALONE);

async function sendPrepared(execution: Execution, name: ByteString, values: readonly Parameter[]): Promise<Reply> {
  const { connection } = execution.session;
  const reply = new Reply();
  await connection.flight(optionsOf(execution), () => {
    connection.makeWayFor(connection.foresight.reachOf(execution.command.query));
    connection.wire.bind(reply, "", nameOnServer(execution.session, name, execution.command, reply), values);
    connection.wire.describe(reply, "P", "");
    connection.wire.execute(reply, "");
    return [reply];
  });
  if (!reply.error) execution.session.noteProven(name, execution.command);
  return reply;
}

function send(execution: Execution, values: readonly Parameter[], options = optionsOf(execution)): Promise<Reply> {
  const { call, session, command, preparedAs, begin, bindings } = execution;
  // `run` gives the failure that a stretch has left for this statement.
  const isDecided = session.connection.owed !== undefined || session.connection.isCancelled;
  if (preparedAs !== undefined && !isDecided) return sendPrepared(execution, preparedAs, values);
  const ownPlan = takesSeveralRows(bindings);
  if (call.task.backlog) return sendBehindBacklog({ call, query: command.query, values, begin, ownPlan });
  return session.connection.run(command.query, values, ownPlan ? { ...options, ownPlan } : options);
}

function withCursor(execution: Execution, use: CursorUse, values: readonly Parameter[]): Reply | Promise<Reply> {
  const cursor = execution.session.cursors.get(use.name);
  if (use.kind === "fetches" && cursor) return cursor.fetch(use.count, optionsOf(execution), execution.command.query);
  return manageCursor(execution, use, values);
}

async function manageCursor(execution: Execution, use: CursorUse, values: readonly Parameter[]): Promise<Reply> {
  const { session, command } = execution;
  const { connection, cursors } = session;
  const options = optionsOf(execution);
  if (use.kind === "positions") await cursors.get(use.name)?.stopReadingAhead(options);
  if (use.kind === "declares" && connection.foresight.reachOf(command.query) & SEES_CURSORS) {
    session.hasWatchingCursor = true;
    for (const [name, cursor] of cursors) if (!cursor.isAhead) cursors.delete(name);
  }
  const reply = await send(execution, values, { ...options, harmless: use.kind === "closes" && cursors.has(use.name) });
  if (reply.error) return reply;
  if (use.kind === "declares" || use.kind === "closes") cursors.delete(use.name);
  if (use.kind === "declares" && use.query && !execution.call.settings.stepwise && !session.hasWatchingCursor) {
    cursors.set(use.name, new Cursor(connection, use.name, { query: use.query, values, isHeld: use.isHeld }));
  }
  return reply;
}

/** FOR :n, or an array of structs, runs the statement once for each element. */
function batchSize({ call, bindings, command }: Execution): number | undefined {
  const { count } = call.settings;
  if (command.cursor && command.cursor.kind !== "positions") return undefined;
  let shortest = Infinity;
  for (const input of bindings.inputs) {
    if (!(input instanceof Host) || !input.repeated || input.count === UNBOUNDED) continue;
    if (input.inRows || count !== undefined) shortest = Math.min(shortest, input.count);
  }
  if (count !== undefined && count > shortest) throw tooManyRows(call.informix);
  return count ?? (shortest === Infinity ? undefined : shortest);
}

async function executeBatch(execution: Execution, elements: number): Promise<void> {
  const { call, session, command, bindings } = execution;
  const rows = Array.from({ length: elements }, (_, index) =>
    bindings.inputs.map((input) => parameterOf(input, index, call.settings)),
  );
  if (rows.length === 0) return;
  const result = await runBatch(session.connection, command.query, batchOfRows(rows), optionsOf(execution));
  call.setRowCount(result.count);
  call.receive(result.notices, result.error);
  if (result.count === 0) throw notFound();
  if (!result.columns) return;
  await deliver(execution, Object.assign(new Reply(), { columns: result.columns, rows: result.rows }));
}

function deliver(execution: Execution, reply: Reply): Progress {
  const { call, session } = execution;
  const { columns, rows } = reply;
  call.receive(reply.notices, reply.error);
  if (!columns) return deliverTag(call, reply);
  call.setRowCount(rows.length);
  if (rows.length === 0) {
    call.raise(notFound());
    return undefined;
  }
  const forms = session.knownForms(columns);
  if (forms) return deliverRows(execution, reply, forms);
  return session.learnForms(columns).then((learnt) => deliverRows(execution, reply, learnt));
}

function deliverTag(call: Call, reply: Reply): undefined {
  if (Array.isArray(reply.copied)) for (const line of reply.copied) fputs(newString(line), stdout);
  if (reply.copied) return;
  if (reply.tag === "") throw emptyQuery();
  const { count } = reply;
  call.setRowCount(count);
  const missed = count === 0 && ["INSERT", "UPDATE", "DELETE"].includes(reply.command);
  if (missed && call.settings.compat !== "informix_se") call.raise(notFound());
}

function deliverRows(
  { call, bindings: { area, targets } }: Execution,
  reply: Reply,
  forms: readonly Form[],
): undefined {
  const { columns = [], rows } = reply;
  if (area instanceof DescriptorName) {
    findDescriptor(call, area.name).result = { columns, rows, forms };
  } else if (area) storeSqlda(call, area.pointer, columns, rows);
  else {
    const stored = Math.min(columns.length, targets.length);
    for (let i = 0; i < stored; i++) storeColumn(call, targets[i]!, rows, i, forms[i]!);
    if (columns.length > stored && !call.informix) throw tooFew("07002");
    if (targets.length > stored) throw tooMany("07002");
  }
}
