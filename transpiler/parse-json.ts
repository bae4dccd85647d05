import { causeOf } from "./user-error.ts";

/** Parses a file that a person wrote. `wrong` makes the error for a problem, which never quotes the text. */
export function parseJson(text: string, wrong: (problem: string) => Error): unknown {
  try {
    return JSON.parse(text.replace(/^\ufeff/, ""));
  } catch (error) {
    // The parser's own message may quote a password.
    const position = /position (\d+)/.exec(causeOf(error))?.[1];
    const line = position === undefined ? "" : ` at line ${text.slice(0, Number(position)).split("\n").length}`;
    throw wrong(`this is not valid JSON${line}. Look for a missing quote, a spare comma, a comment or a single \\.`);
  }
}
