import { ahead } from "../ahead/state.ts";
import type { Progress } from "../sql/whenever.ts";
import { Cursor, type CursorTraits } from "./cursor.ts";
import { cursorIn } from "./cursor-variable.ts";
import { type Groups, waiting } from "./data-statements.ts";
import { deliverRow, isData } from "./delivery.ts";
import { readOutputDescriptor } from "./descriptor-clause.ts";
import { type Field, rowsIn } from "./field.ts";
import { integerOf } from "./inputs.ts";
import type { Command, Invocation } from "./invocation.ts";
import { OraError } from "./ora-error.ts";
import { NOTHING_FOUND } from "./outcome.ts";
import type { Statement } from "./statement.ts";
import type { Template } from "./template.ts";
import type { Reply, Row } from "../sql/reply.ts";

/** Where the rows of a FETCH go. */
export interface Destination {
  readonly room: number;
  take(index: number, row: Row, cursor: Cursor): void;
}

export function intoFields(call: Invocation, fields: readonly Field[]): Destination {
  return {
    room: rowsIn(fields, call.settings.count),
    take: (index, row, { columns, session, traits }) =>
      deliverRow(fields, index, row, columns, call.delivery(session, traits.withRowid)),
  };
}

export async function openCursor(
  call: Invocation,
  name: string,
  traits: CursorTraits,
  statement: Statement,
  groups: Groups,
) {
  const { session, settings } = call;
  const { cursors } = call.names;
  const earlier = cursors.get(name);
  if (settings.mode === "ansi" && earlier && !earlier.closed) throw new OraError(2117);
  earlier?.close();
  cursors.delete(name);
  call.outcome.rows = 0;
  const { locks } = statement;
  if (locks && session.transaction.readOnly) throw new OraError(1456);
  const portal = session.newPortal();
  const open = async (): Promise<void> => {
    const reply = await session.planner.run(statement, groups, { portal, limit: Cursor.firstRequest(session) });
    const cursor = new Cursor(session, portal, { ...traits, locks, closeOnCommit: settings.closeOnCommit === true });
    cursor.accept(reply);
    cursors.set(name, cursor);
    if (!locks) return;
    // Oracle locks all the rows at OPEN, and PostgreSQL each as it is read.
    await cursor.drain();
    try {
      cursor.row(cursor.received);
    } catch (error) {
      cursor.close();
      throw error;
    }
  };
  return settings.wait === undefined ? open() : waiting(session, settings.wait, open);
}

/** In a stretch, a cursor's rows are the answer to one question. If they cannot be, it ends the stretch and opens. */
export function openOrGuess(...opening: Parameters<typeof openCursor>): Progress {
  const { stretch } = ahead;
  if (!stretch) return openCursor(...opening);
  const [call, name, traits, statement, groups] = opening;
  const { session, settings, names } = call;
  const earlier = names.cursors.get(name);
  const finish = (reply: Reply | undefined): Progress => {
    if (!reply) return stretch.settle().then(() => openCursor(...opening));
    stretch.keep(names);
    stretch.keep(session);
    earlier?.closeIn(stretch);
    const cursor = new Cursor(session, "", { ...traits, closeOnCommit: settings.closeOnCommit === true });
    cursor.acceptAll(reply);
    names.cursors.set(name, cursor);
    call.outcome.rows = 0;
    return undefined;
  };
  const isFree = !earlier || earlier.closed || (earlier.isInMemory && settings.mode !== "ansi");
  const isPlain = isFree && !statement.locks && settings.wait === undefined;
  const ready = isPlain ? session.planner.ready(statement, groups) : undefined;
  const reply = ready && stretch.guess(session.connection, { ...ready, isolate: true }, { selects: ready.query });
  return reply instanceof Promise ? reply.then(finish) : finish(reply);
}

/** A cursor's name, or a cursor variable. */
function readCursor(template: Template): { name: string; find(call: Invocation): Cursor | undefined } {
  if (template.atHole) {
    const variable = [template.reference()];
    return { name: "", find: (call) => cursorIn(call.targets(variable)[0]!) };
  }
  const name = template.name();
  return { name, find: (call) => call.names.cursors.get(name) };
}

function deliver(call: Invocation, cursor: Cursor, destination: Destination): void {
  const { outcome } = call;
  try {
    for (let index = 0; index < destination.room; index++) {
      cursor.current = cursor.position < 0 ? undefined : cursor.row(cursor.position);
      if (!cursor.current) {
        outcome.error ??= NOTHING_FOUND;
        return;
      }
      cursor.furthest = Math.max(cursor.furthest, ++cursor.position);
      destination.take(index, cursor.current, cursor);
      if (outcome.error) return;
    }
  } finally {
    outcome.rows = cursor.furthest;
  }
}

/** The index of the first row that a scrolling FETCH delivers. */
function readDirection(
  template: Template,
): ((call: Invocation, cursor: Cursor) => Promise<number> | number) | undefined {
  if (template.seesNameBefore("into", "using")) return undefined;
  switch (template.choose("next", "prior", "first", "last", "current", "relative", "absolute")) {
    case "prior":
      return (_, cursor) => cursor.position - 2;
    case "first":
      return () => 0;
    case "last":
      return (_, cursor) => cursor.drain().then(() => cursor.received - 1);
    case "current":
      return (_, cursor) => cursor.position - 1;
    case "relative": {
      const offset = template.operand();
      return (call, cursor) => cursor.position - 1 + integerOf(offset(call.values));
    }
    case "absolute": {
      const row = template.operand();
      return (call) => integerOf(row(call.values)) - 1;
    }
    default:
      return undefined;
  }
}

export function compileFetch(template: Template): Command {
  const direction = readDirection(template);
  const { find } = readCursor(template);
  const described = readOutputDescriptor(template);
  const targets = !described && template.accept("into") ? template.references() : [];
  const fetch: Command = (call) => {
    const cursor = find(call);
    if (!cursor || cursor.closed) throw new OraError(call.context.sessions.size === 0 ? 1012 : 1002);
    const { connection } = cursor.session;
    const { isOverdue } = connection.foresight;
    const { stretch } = ahead;
    if (stretch) {
      const fields = described || direction || isOverdue ? undefined : call.targets(targets);
      const isAtHand = fields?.every(isData) && cursor.hasAtHand(rowsIn(fields, call.settings.count));
      if (!isAtHand) return stretch.settle().then(() => fetch(call));
      stretch.keep(cursor);
    }
    const destination = described?.(call) ?? intoFields(call, call.targets(targets));
    if (!direction && !isOverdue && cursor.has(cursor.position + destination.room))
      return deliver(call, cursor, destination);
    return (async () => {
      if (isOverdue) await connection.touch();
      if (isOverdue && connection.wire.lost) throw new OraError(3113);
      if (direction && !cursor.traits.scroll) throw new OraError(1002);
      const before = cursor.position;
      if (direction) cursor.position = await direction(call, cursor);
      await cursor.readTo(cursor.position + destination.room);
      const outside = cursor.position < 0 || cursor.position >= cursor.received;
      deliver(call, cursor, destination);
      if (outside) cursor.position = before;
    })();
  };
  return fetch;
}

export function compileClose(template: Template): Command {
  const { find, name } = readCursor(template);
  const close: Command = (call) => {
    const cursor = find(call);
    const { stretch } = ahead;
    if (stretch) {
      const isPlain = cursor && !cursor.closed && cursor.isInMemory && !call.names.rowless.has(name);
      return isPlain ? cursor.closeIn(stretch) : stretch.settle().then(() => close(call));
    }
    const wasRun = call.names.rowless.delete(name);
    if (cursor && !cursor.closed) cursor.close();
    else if (call.settings.mode === "ansi" && !wasRun) throw new OraError(2114);
  };
  return close;
}

/** The ROWID of the row that a cursor delivered last. */
export function currentRowid(call: Invocation, name: string): string {
  const cursor = call.names.cursors.get(name.toLowerCase());
  if (!cursor || cursor.closed) throw new OraError(cursor ? 1002 : 1001);
  const rowid = cursor.traits.withRowid ? cursor.current?.at(-1) : undefined;
  if (!rowid) throw new OraError(1410);
  return rowid;
}
