import type { Stretch } from "../ahead/stretch.ts";
import { UnrealCursor } from "../ahead/unreal.ts";
import { Reply } from "../sql/reply.ts";
import type { CursorUse, SavepointUse } from "./command.ts";
import type { Execution } from "./execute.ts";
import { parameterOf } from "./input.ts";

/** Undefined if the statement has to run. */
export type Guess = Reply | undefined | Promise<Reply | undefined>;

const tagged = (tag: string): Reply => Object.assign(new Reply(), { tag });

const valuesOf = ({ bindings, call }: Execution) =>
  bindings.inputs.map((input) => parameterOf(input, undefined, call.settings));

function guessSavepoint({ session }: Execution, { kind, name }: SavepointUse, stretch: Stretch): Guess {
  if (!stretch.mayPassOver(session.connection)) return undefined;
  if (kind === "releases") return stretch.unreal.release(name) ? tagged("RELEASE") : undefined;
  stretch.unreal.savepoint(name, stretch.turn);
  return tagged("SAVEPOINT");
}

function guessCursor(execution: Execution, use: CursorUse, stretch: Stretch): Guess {
  const { session, command } = execution;
  const { cursors } = stretch.unreal;
  if (!stretch.mayPassOver(session.connection)) return undefined;
  if (use.kind === "fetches") return cursors.get(use.name)?.fetch(use.count);
  if (use.kind === "closes") return cursors.delete(use.name) ? tagged("CLOSE CURSOR") : undefined;
  if (use.kind !== "declares" || !use.query || use.isHeld || cursors.has(use.name)) return undefined;
  const open = (answer: Reply | undefined): Reply | undefined => {
    if (answer) cursors.set(use.name, new UnrealCursor(answer, stretch.turn));
    return answer && tagged("DECLARE CURSOR");
  };
  const statement = { query: command.query, values: valuesOf(execution), begin: true };
  const answer = stretch.guess(session.connection, statement, { selects: use.query, portal: use.name });
  return answer instanceof Promise ? answer.then(open) : open(answer);
}

/** The outcome of a statement for one row's values, in a transaction, without the server. */
export function guessOutcome(execution: Execution, stretch: Stretch): Guess {
  const { command, session, bindings, preparedAs } = execution;
  if (preparedAs !== undefined && !session.isProven(preparedAs, command)) return undefined;
  if (command.savepoint) return guessSavepoint(execution, command.savepoint, stretch);
  if (command.cursor) return guessCursor(execution, command.cursor, stretch);
  const statement = { query: command.query, values: valuesOf(execution), begin: true };
  return stretch.guess(session.connection, statement, bindings.targets.length === 0 ? "count" : "row");
}
