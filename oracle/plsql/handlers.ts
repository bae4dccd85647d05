import { USER_EXCEPTION } from "../helpers/exceptions.ts";
import type { Name } from "../parse/tree.ts";
import { dotted } from "../parse/walk.ts";
import { quoteText } from "../rewrite/source-text.ts";
import type { Frame } from "./program.ts";

const PREDEFINED: Readonly<Record<string, readonly [number: number, message: string]>> = {
  NO_DATA_FOUND: [1403, "no data found"],
  TOO_MANY_ROWS: [1422, "exact fetch returns more than requested number of rows"],
  DUP_VAL_ON_INDEX: [1, "unique constraint violated"],
  ZERO_DIVIDE: [1476, "divisor is equal to zero"],
  INVALID_NUMBER: [1722, "invalid number"],
  VALUE_ERROR: [6502, "PL/SQL: numeric or value error"],
  INVALID_CURSOR: [1001, "invalid cursor"],
  CURSOR_ALREADY_OPEN: [6511, "PL/SQL: cursor already open"],
  CASE_NOT_FOUND: [6592, "CASE not found while executing CASE statement"],
  TIMEOUT_ON_RESOURCE: [51, "timeout occurred while waiting for a resource"],
  PROGRAM_ERROR: [6501, "PL/SQL: program error"],
  STORAGE_ERROR: [6500, "PL/SQL: storage error"],
  SYS_INVALID_ROWID: [1410, "invalid ROWID"],
};

/** An exception's number and text; no number for one that is known only by its name. */
function describe(frame: Frame, name: Name): readonly [number | undefined, string] {
  const key = dotted(name);
  if (!frame.exceptions.has(key))
    return (
      PREDEFINED[key.toUpperCase()] ??
      frame.program.context.refuse(name, `the exception ${key.toUpperCase()}, which the block does not declare,`)
    );
  const number = frame.exceptions.get(key);
  return [number, number === undefined ? `${USER_EXCEPTION} ${key}` : key];
}

export function raising(frame: Frame, name: Name): string {
  const [number, message] = describe(frame, name);
  const text = number === undefined ? message : `ORA-${String(number).padStart(5, "0")}: ${message}`;
  return `RAISE ${quoteText(text.replaceAll("%", "%%"))};`;
}

/** The test of whether the error in the variable `failure` is this exception. */
export function catches(frame: Frame, name: Name, failure: string): string {
  if (dotted(name) === "others") return "true";
  const [number, message] = describe(frame, name);
  if (number === undefined) return `${failure} = ${quoteText(message)}`;
  if (number !== 6502) return `ora.error_code(${failure}) = ${number === 1403 ? 100 : -number}`;
  frame.program.context.note(
    "exception-handler",
    name,
    "differs",
    "VALUE_ERROR also catches a value that does not fit its column, and an invalid number in SQL",
  );
  return `ora.error_code(${failure}) IN (-6502, -1438, -1722, -12899)`;
}

/** The start of an EXCEPTION clause that puts any error in `failure`. */
export function catching(frame: Frame, failure: string): string {
  // Oracle finds these when it compiles the block, so no handler sees them, unless the statement is built at run time.
  const isDynamic = frame.program.context.reader.tokens.some((token) => token.key === "IMMEDIATE");
  const passed = isDynamic ? "undefined_function OR datatype_mismatch OR wrong_object_type" : "SQLSTATE '42000'";
  return `EXCEPTION WHEN ${passed} THEN RAISE; WHEN OTHERS THEN ${failure} := ora.caught(SQLSTATE, SQLERRM);`;
}
