import { scan, type Token } from "../syntax/scanner.ts";
import type { Span } from "../syntax/tree.ts";

const OPERAND_BOUNDARIES = new Set(
  `SELECT DISTINCT WHERE AND OR NOT ON WHEN THEN ELSE CASE HAVING BY SET IF ELSIF WHILE RETURNING PERFORM FROM BETWEEN LIKE
  LIMIT IN LOOP VALUES DEFAULT ( [ , ; := => .. = <> != < > <= >=`.split(/\s+/),
);
const SUM_OPERATORS = ["+", "-", "*", "/", "||"];
export const PRODUCT_OPERATORS = ["*", "/"];

/** PostgreSQL text as tokens, with enough grammar to find the operands at a place that the server points to. */
export class TokenText {
  readonly text: string;
  readonly tokens: readonly Token[];

  constructor(text: string) {
    this.text = text;
    this.tokens = scan(text, "postgresql");
  }

  key(position: number): string {
    return this.tokens[position]?.key ?? "";
  }

  /** The token at an error's position, which counts characters from 1. */
  tokenAt(characters: number): number {
    const offset = Array.from(this.text)
      .slice(0, characters - 1)
      .join("").length;
    return this.tokens.findIndex((token) => token.offset === offset);
  }

  #offsets({ start, end }: Span): [number, number] {
    const last = this.tokens[end - 1];
    return [this.tokens[start]?.offset ?? 0, (last?.offset ?? 0) + (last?.text.length ?? 0)];
  }

  slice(span: Span): string {
    return this.text.slice(...this.#offsets(span));
  }

  /** The whole text with some spans, which do not overlap, rewritten. */
  edited(edits: readonly (readonly [Span, (text: string) => string])[]): string {
    return edits
      .toSorted(([a], [b]) => b.start - a.start)
      .reduce((text, [span, change]) => {
        const [from, to] = this.#offsets(span);
        return `${text.slice(0, from)}${/\w/.test(text.charAt(from - 1)) ? " " : ""}${change(text.slice(from, to))}${text.slice(to)}`;
      }, this.text);
  }

  #nesting(position: number): number {
    const key = this.key(position);
    return ["(", "[", "CASE"].includes(key) ? 1 : [")", "]", "END"].includes(key) ? -1 : 0;
  }

  /** The position after the token at `position`, or after the group that it opens. */
  skip(position: number): number {
    let next = position + 1;
    for (let depth = this.#nesting(position); depth > 0 && next < this.tokens.length; next++)
      depth += this.#nesting(next);
    return next;
  }

  /** The start of the token before `position`, or of the group that it closes. */
  skipBack(position: number): number {
    let start = position - 1;
    for (let depth = this.#nesting(start); depth < 0 && start > 0;) depth += this.#nesting(--start);
    return start;
  }

  #endOfPrimary(start: number): number {
    let end = start;
    while (["+", "-"].includes(this.key(end))) end++;
    const isName = this.tokens[end]?.kind === "word" && this.key(end) !== "CASE";
    end = this.skip(end);
    if (isName && this.tokens[end]?.kind === "string") return this.#endOfLiteral(end + 1);
    for (;;) {
      if ([".", "::", "OVER", "WITHIN"].includes(this.key(end))) end = this.skip(end + 1);
      else if (["(", "["].includes(this.key(end))) end = this.skip(end);
      else return end;
    }
  }

  #endOfLiteral(position: number): number {
    return /^(YEAR|MONTH|DAY|HOUR|MINUTE|SECOND|TO)$/.test(this.key(position))
      ? this.#endOfLiteral(position + 1)
      : position;
  }

  operandAfter(start: number, operators: readonly string[] = SUM_OPERATORS): Span {
    let end = this.#endOfPrimary(start);
    while (operators.includes(this.key(end))) end = this.#endOfPrimary(end + 1);
    return { start, end };
  }

  operandBefore(end: number, alsoStopAt: readonly string[] = []): Span {
    let start = end;
    while (start > 0 && !OPERAND_BOUNDARIES.has(this.key(start - 1)) && !alsoStopAt.includes(this.key(start - 1)))
      start = this.skipBack(start);
    return { start, end };
  }

  /** The comma-separated items in the parentheses that open at `open`. */
  items(open: number): Span[] {
    const close = this.skip(open) - 1;
    const items: Span[] = [];
    for (let start = open + 1, end = start; start < close; start = ++end) {
      while (end < close && this.key(end) !== ",") end = this.skip(end);
      items.push({ start, end });
    }
    return items;
  }

  /** The dotted name that starts at `start`. */
  name(start: number): Span {
    let end = start + 1;
    while (this.key(end) === ".") end += 2;
    return { start, end };
  }
}
