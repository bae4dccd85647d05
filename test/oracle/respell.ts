import { scan, type Token } from "../../oracle/syntax/scanner.ts";
import type { Random } from "./random.ts";

/** The comments hold what would mislead a second scanner, and `/*` does not nest in Oracle. */
const GAPS = [" ", "   ", "\t", "\n", "\r\n  ", "/**/", " /* it's :x; $1 */ ", "/* a /* b */", ' -- "(; $$ END\n'];

function inAnyCase(random: Random, word: string): string {
  const mixed = [...word].map((letter) => (random.between(0, 1) ? letter.toUpperCase() : letter.toLowerCase()));
  return random.pick([word.toUpperCase(), word.toLowerCase(), mixed.join("")]);
}

function mayTouch(first: Token, second: Token): boolean {
  const [one, two] = scan(first.text + second.text);
  const hasPunctuation = [first, second].some(({ kind }) => kind === "symbol");
  return (
    hasPunctuation &&
    one?.text === first.text &&
    two?.text === second.text &&
    ![first, second].some(({ key }) => key === ".")
  );
}

/** The same tokens, with other blanks, comments and letter case. */
export function respell(random: Random, sql: string): string {
  const tokens = scan(sql).slice(0, -1);
  return tokens
    .map((token, at) => {
      const before = tokens[at - 1];
      const touches = before && random.between(0, 2) === 0 && mayTouch(before, token);
      const gap = touches ? "" : random.pick(GAPS);
      // A slash before a comment would open one of another kind.
      return (
        (before?.key === "/" && gap ? ` ${gap}` : gap) +
        (token.kind === "word" ? inAnyCase(random, token.text) : token.text)
      );
    })
    .concat(random.pick(GAPS))
    .join("");
}
