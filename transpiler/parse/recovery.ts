import { cppConstruct } from "../../rules/c/cpp-construct.ts";
import { SourceError } from "../source-error.ts";
import { type Cursor, closes, opens } from "./cursor.ts";
import type { Parser } from "./parser.ts";
import type { Stmt } from "./tree.ts";

/** Moves past one statement or declaration, however wrong it is inside. */
function skipStatement(cursor: Cursor): void {
  const isDo = cursor.text() === "do";
  let depth = 0;
  let braces = 0;
  while (!cursor.done) {
    const token = cursor.next();
    if (token.text === "{") braces++;
    else if (token.text === "}") braces--;
    else if (braces === 0 && opens(token)) depth++;
    else if (braces === 0 && closes(token)) depth--;
    if (braces > 0) continue;
    const following = cursor.peek();
    // The names after `struct { … }` belong to it; after a function's body a new line starts afresh.
    const declaresMore = following?.line === token.line && following.text !== "}" && following.kind !== "sql";
    const ends =
      token.kind === "sql" ||
      (token.text === ";" && (depth <= 0 || following?.line !== token.line)) ||
      (token.text === "}" && !declaresMore && cursor.text(1) !== ";" && cursor.text() !== ";");
    const continues = ["else", "catch"].includes(cursor.text()) || (isDo && cursor.text() === "while");
    if (ends && !continues) return;
  }
}

function sourceBetween(cursor: Cursor, start: number): string {
  const [first, last] = [cursor.tokens[start]!, cursor.tokens[cursor.at - 1]!];
  const endLine = last.file === first.file ? (last.sql?.endLine ?? last.line) : first.line;
  const lines = first.file.text.split("\n", Math.max(endLine, first.line)).slice(first.line - 1);
  const indent = /^\s*/.exec(lines[0] ?? "")![0];
  return lines.map((line) => (line.startsWith(indent) ? line.slice(indent.length) : line)).join("\n");
}

/** Parses one statement or declaration. What cannot be understood is reported, and kept as text. */
export function recovering(parser: Parser, cursor: Cursor, parse: () => Stmt[]): Stmt[] {
  const start = cursor.at;
  try {
    return parse();
  } catch (error) {
    if (!(error instanceof SourceError)) throw error;
    const place = cursor.tokens[start]!;
    cursor.at = start;
    skipStatement(cursor);
    const isCpp = parser.isCpp && error.rule.id.startsWith("c/");
    const reason = isCpp ? `C++ is not translated: ${error.message}` : error.message;
    parser.setup.report(isCpp ? cppConstruct : error.rule, error.place, reason);
    const trivia = { ...cursor.triviaFrom(start, start + 1), trailing: undefined };
    return [{ kind: "untranslated", reason, source: sourceBetween(cursor, start), place, trivia }];
  }
}
