import { ahead } from "../ahead/state.ts";
import type { Stretch } from "../ahead/stretch.ts";
import { type StatementLog, statementLog } from "../sql/log.ts";
import { type Progress, react } from "../sql/whenever.ts";
import { writeBytes } from "../text/c-string.ts";
import { decode, encode } from "../text/encoding.ts";
import { type Context, contextBehind, defaultContext } from "./context.ts";
import type { HostValue } from "./field.ts";
import { type Command, Invocation, type Settings } from "./invocation.ts";
import { OraError } from "./ora-error.ts";
import { Outcome } from "./outcome.ts";
import type { SessionBacklog } from "./send-ahead.ts";
import { oraca, sqlca } from "./sqlca.ts";

const ORACA_TEXT_BYTES = 70;
const ON_ERROR = 1;
const ON_WARNING = 2;
/** `sqlgls` gives the text of what the server parsed, which these are not. */
const LOCAL =
  /^\s*(fetch|close|prepare|execute|describe|(de)?allocate|[gs]et descriptor|free|lob|connect|open \w+ for \w+( using|$))/i;

/** A statement, ready to run. */
export interface Compiled {
  readonly text: string;
  readonly command: Command;
  readonly isParsed: boolean;
  /** It leaves changed LOBs waiting. */
  readonly isLob: boolean;
  /** It takes the backlog along in its own flight. */
  readonly carries: boolean;
  /** It sees to a stretch itself: it guesses, or settles that. */
  readonly guesses?: boolean;
}

export function compiled(text: string, command: Command, isPlain = false): Compiled {
  const carries = isPlain && /^\s*(select|insert|update|delete|merge)\b/i.test(text);
  const guesses = carries || (isPlain && /^\s*(open|fetch|close|prepare|execute(?! immediate))\b/i.test(text));
  return { text, command, carries, guesses, isParsed: !LOCAL.test(text), isLob: /^\s*lob\b/i.test(text) };
}

let log: StatementLog | undefined | null = null;

function fillOraca({ oraca: file = "", line = 0 }: Settings, context: Context, outcome: Outcome): void {
  const failed = outcome.sqlcode(false) < 0;
  const warned = failed || outcome.truncated || outcome.mismatched;
  const keeps =
    oraca.orastxtf > ON_WARNING || (oraca.orastxtf === ON_WARNING && warned) || (oraca.orastxtf === ON_ERROR && failed);
  const fitting = (text: string): string => encode(text).slice(0, ORACA_TEXT_BYTES);
  if (keeps) {
    const text = fitting(context.lastStatement.replace(/\s+/g, " "));
    oraca.orastxt.orastxtl = text.length;
    writeBytes(oraca.orastxt.orastxtc, text.padEnd(ORACA_TEXT_BYTES, "\0"));
  }
  if (keeps || failed) {
    oraca.orasfnm.orasfnml = fitting(file).length;
    writeBytes(oraca.orasfnm.orasfnmc, fitting(file).padEnd(ORACA_TEXT_BYTES, "\0"));
    oraca.oraslnr = line;
  }
  oraca.oranex++;
}

function turnIn(context: Context): Promise<void> | undefined {
  const { waiting } = context;
  if (waiting) return new Promise((resolve) => waiting.push(resolve));
  context.waiting = [];
  return undefined;
}

function passTurn(context: Context): void {
  const next = context.waiting?.shift();
  if (next) next();
  else context.waiting = undefined;
}

/** A statement can fail before it has sent the backlog, whose own failure then comes first. */
async function earlierFailure({ sessions }: Context): Promise<OraError | undefined> {
  try {
    for (const { backlog } of sessions.values()) if (backlog.pending) await backlog.drain();
    return undefined;
  } catch (error) {
    if (error instanceof OraError) return error;
    throw error;
  }
}

function enterStretch(stretch: Stretch, { guesses }: Compiled, settings: Settings, context: Context): Progress {
  if (!guesses) return stretch.settle();
  for (const { lobs } of context.sessions.values()) if (lobs.pending) return stretch.settle();
  stretch.keep(context);
  if (settings.sqlca) stretch.keepData(settings.sqlca);
  return undefined;
}

/** Runs a statement in its context, and leaves its status where the program looks for it. */
export async function perform(statement: Compiled, settings: Settings, values: readonly HostValue[]): Promise<void> {
  if (log === null) log = statementLog();
  const logEnd = log?.(settings.line);
  const outcome = new Outcome();
  let context: Context | undefined;
  let sentAhead: SessionBacklog | undefined;
  try {
    context = contextBehind(settings.context);
    const turn = turnIn(context);
    if (turn) await turn;
    const settling = ahead.stretch && enterStretch(ahead.stretch, statement, settings, context);
    if (settling) await settling;
    if (statement.isParsed) context.lastStatement = statement.text;
    for (const { lobs, backlog } of context.sessions.values()) {
      if (backlog.pending) sentAhead = backlog;
      if (backlog.pending && (!statement.carries || settings.at !== undefined)) await backlog.drain();
      if (lobs.pending && !statement.isLob) await lobs.flush();
    }
    const running = statement.command(new Invocation(settings, context, values, outcome));
    if (running) await running;
  } catch (error) {
    if (!(error instanceof OraError)) throw error;
    outcome.error = (context && (await earlierFailure(context))) ?? error;
    if (context && outcome.error.statement) context.lastStatement = decode(outcome.error.statement);
  } finally {
    if (context) passTurn(context);
  }
  // COMMIT, for one, leaves the row count of the statement before it.
  const earlierRows = sentAhead?.takeRowCount();
  outcome.rows = outcome.error?.statement === undefined ? (outcome.rows ?? earlierRows) : earlierRows;
  context ??= defaultContext();
  if (outcome.error) context.lastMessage = outcome.error.message;
  outcome.writeTo(settings.sqlca ?? sqlca, settings.mode === "ansi");
  if (settings.oraca !== undefined) fillOraca(settings, context, outcome);
  logEnd?.(encode(statement.text), outcome.sqlcode(settings.mode === "ansi"));
  const reacting = react(settings.actions, settings.sqlca ?? sqlca);
  if (reacting) await reacting;
}
