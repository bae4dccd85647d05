/**
 * "word" is a keyword or a plain name, "quoted" a name in double quotes, "parameter" is `$1`,
 * and "host" is `:name` with any members and subscripts. "broken" is a literal or comment that never ends.
 */
export type SqlTokenKind = "word" | "quoted" | "string" | "number" | "parameter" | "host" | "symbol" | "broken";

export interface SqlToken {
  readonly kind: SqlTokenKind;
  /** As written. */
  readonly text: string;
  /** A word in lower case, or a symbol; "" for the rest, so that one comparison finds a keyword. */
  readonly key: string;
  readonly start: number;
  readonly end: number;
}

const NAME = String.raw`[A-Za-z_\u0080-\uffff]`;
const SPACE = /(?:\s+|--[^\n]*)+/y;
const HOST_MEMBER = /(?:\.|->)[A-Za-z_]\w*/y;
const NUMBER = /(?:\d+(?:\.(?!\.)\d*)?|\.\d+)(?:e[-+]?\d+)?/iy;
const SYMBOL = /::|:=|=>|\.\.|<>|!=|\^=|<=|>=|\|\||[^]/y;

const PATTERNS: readonly (readonly [SqlTokenKind, RegExp])[] = [
  ["string", /e'(?:[^'\\]|\\[^]|'')*'/iy],
  ["string", /(?:u&|[bxn])?'[^']*(?:''[^']*)*'/iy],
  ["string", new RegExp(String.raw`(\$(?:${NAME}[\w\u0080-\uffff]*)?\$)[^]*?\1`, "y")],
  ["quoted", /(?:u&)?"[^"]*(?:""[^"]*)*"/iy],
  ["word", new RegExp(String.raw`${NAME}[\w$\u0080-\uffff]*`, "y")],
  ["parameter", /\$\d+/y],
  ["number", NUMBER],
  ["broken", /['"][^]*/y],
  ["symbol", SYMBOL],
];

/** Where a match at `at` ends, or `at` itself. */
function past(pattern: RegExp, text: string, at: number): number {
  pattern.lastIndex = at;
  return pattern.test(text) ? pattern.lastIndex : at;
}

/** The position after the `close` that pairs with the `open` at `at`, or -1. */
function pastPair(text: string, at: number, open: string, close: string): number {
  for (let depth = 1, next = at + open.length; next < text.length;) {
    if (text.startsWith(close, next)) {
      next += close.length;
      if (--depth === 0) return next;
    } else if (text.startsWith(open, next)) {
      next += open.length;
      depth++;
    } else next++;
  }
  return -1;
}

function pastHost(text: string, at: number): number {
  let end = past(/:[A-Za-z_]\w*/y, text, at);
  while (end > at) {
    const next = text[end] === "[" ? pastPair(text, end, "[", "]") : past(HOST_MEMBER, text, end);
    // A colon inside brackets belongs to SQL: `:list[:n]` subscripts the parameter.
    if (next <= end || text.slice(end, next).includes(":")) break;
    end = next;
  }
  return end;
}

/** Splits PostgreSQL's SQL into tokens. Comments and spaces lie between them, where `start` and `end` find them again. */
export function tokenize(text: string): SqlToken[] {
  const tokens: SqlToken[] = [];
  const add = (kind: SqlTokenKind, start: number, end: number): number => {
    const spelling = text.slice(start, end);
    const key = kind === "symbol" ? spelling : kind === "word" ? foldCase(spelling) : "";
    tokens.push({ kind, text: spelling, key, start, end });
    return end;
  };
  for (let at = past(SPACE, text, 0); at < text.length; at = past(SPACE, text, at)) {
    const start = at;
    if (text.startsWith("/*", start)) {
      at = pastPair(text, start, "/*", "*/");
      if (at < 0) at = add("broken", start, text.length);
    } else if ((at = pastHost(text, start)) > start) add("host", start, at);
    else {
      const [kind] = PATTERNS.find(([, pattern]) => (at = past(pattern, text, start)) > start)!;
      add(kind, start, at);
    }
  }
  return tokens;
}

function foldCase(word: string): string {
  return word.replace(/[A-Z]+/g, (letters) => letters.toLowerCase());
}

/** The name that a word or a quoted name stands for. */
export function nameOf(token: SqlToken | undefined): string | undefined {
  if (token?.kind === "quoted") return token.text.slice(token.text.indexOf('"') + 1, -1).replaceAll('""', '"');
  return token?.kind === "word" ? token.key : undefined;
}

/** The first token from `from` on that stands outside brackets and is one of `keys`; -1 if there is none. */
export function findOutside(tokens: readonly SqlToken[], keys: readonly string[], from = 0): number {
  for (let depth = 0, at = from; at < tokens.length; at++) {
    const { key } = tokens[at]!;
    if (depth === 0 && keys.includes(key)) return at;
    if (key === "(" || key === "[") depth++;
    else if (key === ")" || key === "]") depth--;
  }
  return -1;
}

/** Splits at each `separator` outside brackets. */
export function splitOutside(tokens: readonly SqlToken[], separator: string): SqlToken[][] {
  const pieces: SqlToken[][] = [];
  for (let from = 0; from <= tokens.length;) {
    const found = findOutside(tokens, [separator], from);
    const end = found < 0 ? tokens.length : found;
    pieces.push(tokens.slice(from, end));
    from = end + 1;
  }
  return pieces;
}
