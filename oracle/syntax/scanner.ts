/** PostgreSQL's text is read too: in schema files, and where a server has refused a statement. */
export type Dialect = "oracle" | "postgresql";

export interface Token {
  /** `broken` is a quote, comment or subscript that never ends. It takes in the rest of the text. */
  readonly kind: "word" | "quoted" | "string" | "number" | "host" | "symbol" | "broken" | "end";
  readonly text: string;
  /** A word in upper case or a symbol, to compare with; empty for the rest. */
  readonly key: string;
  /** A string's or quoted name's content, a host reference's C expression, or what is wrong with a broken token. */
  readonly value: string;
  readonly offset: number;
  /** The blanks and comments before it. */
  readonly leading: string;
}

export interface Trivia {
  readonly kind: "blank" | "line-comment" | "block-comment";
  readonly text: string;
}

const BLANK = /\s+|\\\r?\n/y;
const LINE_COMMENT = /(?:--|\/\/)[^\n]*/y;
const WORD = /[A-Za-z_\u00a1-\uffff][\w$#\u00a1-\u2fff\u3001-\uffff]*/y;
const NUMBER = /(?:\d+(?:\.(?!\.)\d*)?|\.\d+)(?:e[-+]?\d+)?(?:[fd]\b)?/iy;
const QUOTE = /n?'/iy;
const ALTERNATIVE_QUOTE = /n?q'(\S)/iy;
const ESCAPE_QUOTE = /e'/iy;
const DOLLAR_QUOTE = /\$(?:[A-Za-z_]\w*)?\$/y;
const PARAMETER = /\$\d+/y;
const SYMBOL = /:=|::|=>|\.\.|\|\||\*\*|<<|>>|<\s*>|[<>!^~]\s*=|[^]/y;
const HOST_START = /:\s*(\d+|[A-Za-z_]\w*)/y;
const HOST_MEMBER = /\s*(?:->|\.(?!\.))\s*[A-Za-z_]\w*/y;
const HOST_SUBSCRIPT = /\s*\[/y;
const CLOSERS: Readonly<Record<string, string>> = { "[": "]", "(": ")", "{": "}", "<": ">" };

type Scanned = readonly [kind: Token["kind"], end: number, value?: string];

function matchAt(pattern: RegExp, text: string, offset: number): RegExpExecArray | null {
  pattern.lastIndex = offset;
  return pattern.exec(text);
}

/** Oracle's comments do not nest, and PostgreSQL's do. Undefined for one that never ends. */
function endOfComment(text: string, start: number, dialect: Dialect): number | undefined {
  let depth = 1;
  for (let at = start + 2; at < text.length; at++) {
    if (text.startsWith("*/", at)) depth--;
    else if (dialect === "postgresql" && text.startsWith("/*", at)) depth++;
    else continue;
    at++;
    if (depth === 0) return at + 1;
  }
  return undefined;
}

export function triviaAt(text: string, offset: number, dialect: Dialect = "oracle"): Trivia | undefined {
  const blank = matchAt(BLANK, text, offset);
  if (blank) return { kind: "blank", text: blank[0] };
  const line = matchAt(LINE_COMMENT, text, offset);
  if (line) return { kind: "line-comment", text: line[0] };
  const end = text.startsWith("/*", offset) ? endOfComment(text, offset, dialect) : undefined;
  return end === undefined ? undefined : { kind: "block-comment", text: text.slice(offset, end) };
}

/** The blanks and comments before a token, one by one. */
export function* triviaOf({ leading }: Token): Generator<Trivia> {
  let offset = 0;
  for (let trivia = triviaAt(leading, 0); trivia; trivia = triviaAt(leading, offset)) {
    yield trivia;
    offset += trivia.text.length;
  }
}

/** Where the members and subscripts that follow a C name end; undefined if a subscript never does. */
export function endOfHostPath(text: string, start: number): number | undefined {
  let end = start;
  for (;;) {
    const member = matchAt(HOST_MEMBER, text, end);
    const step = member ?? matchAt(HOST_SUBSCRIPT, text, end);
    if (!step) return end;
    end += step[0].length;
    for (let depth = member ? 0 : 1; depth > 0; end++) {
      if (end >= text.length) return undefined;
      if (text[end] === "[") depth++;
      if (text[end] === "]") depth--;
    }
  }
}

const unclosed = (text: string, what: string): Scanned => ["broken", text.length, `${what} is never closed`];

function scanUntil(text: string, start: number, closer: string): Scanned {
  const close = text.indexOf(closer, start);
  return close < 0 ? unclosed(text, "a quote") : ["string", close + closer.length, text.slice(start, close)];
}

/** Text in which a doubled quote stands for one. */
function scanQuoted(text: string, start: number, quote: "'" | '"', escapes = false): Scanned {
  for (let at = start; at < text.length; at++) {
    if (escapes && text[at] === "\\") at++;
    else if (text[at] === quote && text[at + 1] === quote) at++;
    else if (text[at] === quote) {
      return [quote === "'" ? "string" : "quoted", at + 1, text.slice(start, at).replaceAll(quote + quote, quote)];
    }
  }
  return unclosed(text, "a quote");
}

function scanOracleOnly(text: string, offset: number): Scanned | undefined {
  const [opener, mark] = matchAt(ALTERNATIVE_QUOTE, text, offset) ?? [];
  if (opener && mark) return scanUntil(text, offset + opener.length, `${CLOSERS[mark] ?? mark}'`);
  const [head, name] = matchAt(HOST_START, text, offset) ?? [];
  if (!head || !name) return undefined;
  const afterName = offset + head.length;
  const end = /^\d/.test(name) ? afterName : endOfHostPath(text, afterName);
  if (end === undefined) return unclosed(text, "a host variable's subscript");
  return ["host", end, name + text.slice(afterName, end).trim()];
}

function scanPostgresOnly(text: string, offset: number): Scanned | undefined {
  if (matchAt(ESCAPE_QUOTE, text, offset)) return scanQuoted(text, offset + 2, "'", true);
  const [mark] = matchAt(DOLLAR_QUOTE, text, offset) ?? [];
  if (mark) return scanUntil(text, offset + mark.length, mark);
  const [parameter] = matchAt(PARAMETER, text, offset) ?? [];
  return parameter ? ["host", offset + parameter.length, parameter.slice(1)] : undefined;
}

function scanCommon(text: string, offset: number): Scanned {
  const [opener] = matchAt(QUOTE, text, offset) ?? [];
  if (opener) return scanQuoted(text, offset + opener.length, "'");
  if (text[offset] === '"') return scanQuoted(text, offset + 1, '"');
  if (text.startsWith("/*", offset)) return unclosed(text, "a comment");
  if (matchAt(WORD, text, offset)) return ["word", WORD.lastIndex];
  if (matchAt(NUMBER, text, offset)) return ["number", NUMBER.lastIndex];
  matchAt(SYMBOL, text, offset);
  return ["symbol", SYMBOL.lastIndex];
}

/** The first token at or after `position`. */
export function tokenFrom(text: string, position: number, dialect: Dialect): Token {
  let offset = position;
  for (let trivia = triviaAt(text, offset, dialect); trivia; trivia = triviaAt(text, offset, dialect)) {
    offset += trivia.text.length;
  }
  const leading = text.slice(position, offset);
  if (offset >= text.length) return { kind: "end", text: "", key: "", value: "", offset, leading };
  const own = dialect === "oracle" ? scanOracleOnly(text, offset) : scanPostgresOnly(text, offset);
  const [kind, end, value] = own ?? scanCommon(text, offset);
  const spelling = text.slice(offset, end);
  const key = kind === "word" ? spelling.toUpperCase() : kind === "symbol" ? spelling.replace(/\s/g, "") : "";
  return { kind, text: spelling, key, value: value ?? spelling, offset, leading };
}

export const endOf = (token: Token): number => token.offset + token.text.length;

/** Cuts text into tokens that add up to it again. The last is of kind "end". */
export function scan(text: string, dialect: Dialect = "oracle"): Token[] {
  let token = tokenFrom(text, 0, dialect);
  const tokens = [token];
  while (token.kind !== "end") {
    token = tokenFrom(text, endOf(token), dialect);
    tokens.push(token);
  }
  return tokens;
}
