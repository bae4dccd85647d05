import { type Dialect, endOf, type Token, tokenFrom } from "./scanner.ts";

/** A statement of a script, without what ends it, or a line that is a command to SQL*Plus or psql. */
export interface ScriptPiece {
  readonly kind: "statement" | "command";
  readonly text: string;
  readonly offset: number;
}

const COMMANDS = new Set(
  `@ / REM REMARK PROMPT PRO SPOOL EXIT QUIT WHENEVER DEFINE UNDEFINE COLUMN COL SHOW SHO CONN CONNECT DISCONNECT SET
  START EXEC EXECUTE ACCEPT PAUSE HOST VARIABLE VAR PRINT TIMING CLEAR`.split(/\s+/),
);
const SQL_AFTER_SET = ["TRANSACTION", "ROLE", "CONSTRAINT", "CONSTRAINTS"];
const BEFORE_KIND = ["CREATE", "OR", "REPLACE", "EDITIONABLE", "NONEDITIONABLE"];
const STORED_KINDS = ["PROCEDURE", "FUNCTION", "PACKAGE", "TRIGGER", "TYPE"];
const REST_OF_LINE = /[ \t\r]*(?:\n|$)/y;
const END_OF_COPY = /^\\\.[ \t\r]*$/gm;

function lineEnd(script: string, offset: number): number {
  const end = script.indexOf("\n", offset);
  return end < 0 ? script.length : end;
}

function isCommand(script: string, first: Token, dialect: Dialect): boolean {
  if (dialect === "postgresql") return first.key === "\\";
  if (first.key === "SET") return !SQL_AFTER_SET.includes(tokenFrom(script, endOf(first), dialect).key);
  return COMMANDS.has(first.key);
}

/** In SQL*Plus a line with only a slash ends any statement. */
function isSlashLine(script: string, token: Token): boolean {
  REST_OF_LINE.lastIndex = endOf(token);
  return token.key === "/" && /\n[ \t]*$/.test(token.leading.slice(-200)) && REST_OF_LINE.test(script);
}

/** A semicolon does not end these. */
function isPlsql(script: string, first: Token): boolean {
  let token = first;
  while (BEFORE_KIND.includes(token.key)) token = tokenFrom(script, endOf(token), "oracle");
  return token === first ? ["DECLARE", "BEGIN", "<<"].includes(token.key) : STORED_KINDS.includes(token.key);
}

/** The token that ends the statement, and whether rows for COPY follow it. */
function endOfStatement(script: string, first: Token, dialect: Dialect): [Token, boolean] {
  const endsAtSemicolon = dialect === "postgresql" || !isPlsql(script, first);
  let copies = false;
  for (let token = first; ; token = tokenFrom(script, endOf(token), dialect)) {
    if (token.kind === "end" || (token.key === ";" && endsAtSemicolon)) return [token, copies];
    if (dialect === "oracle" && isSlashLine(script, token)) return [token, false];
    copies ||= first.key === "COPY" && token.key === "STDIN";
  }
}

export function* splitScript(script: string, dialect: Dialect): Generator<ScriptPiece> {
  for (let position = 0; ;) {
    const first = tokenFrom(script, position, dialect);
    if (first.kind === "end") return;
    const { offset } = first;
    if (isCommand(script, first, dialect)) {
      position = lineEnd(script, offset);
      yield { kind: "command", text: script.slice(offset, position).trimEnd(), offset };
      continue;
    }
    const [last, copies] = endOfStatement(script, first, dialect);
    position = endOf(last);
    if (last !== first) yield { kind: "statement", text: script.slice(offset, last.offset), offset };
    END_OF_COPY.lastIndex = position;
    if (copies) position = END_OF_COPY.test(script) ? END_OF_COPY.lastIndex : script.length;
  }
}
