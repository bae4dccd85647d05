import { Refusal } from "../constructs.ts";

export interface Token {
  readonly kind: "word" | "quoted" | "string" | "number" | "host" | "symbol" | "end";
  readonly text: string;
  /** A word in upper case or a symbol, to compare with; empty for the rest. */
  readonly key: string;
  /** A string's or quoted name's content, or a host reference's C expression. */
  readonly value: string;
  readonly offset: number;
  /** The blanks and comments before it. */
  readonly leading: string;
}

const TRIVIA = /(?:\s+|--[^\n]*|\/\/[^\n]*|\/\*[^]*?\*\/|\\\r?\n)/y;
const WORD = /[\p{L}_][\p{L}\p{N}_$#]*/uy;
const NUMBER = /(?:\d+(?:\.(?!\.)\d*)?|\.\d+)(?:e[-+]?\d+)?(?:[fd]\b)?/iy;
const STRING = /n?'([^']*(?:''[^']*)*)'/iy;
const ALTERNATIVE_QUOTE = /n?q'(\S)/iy;
const DOLLAR_QUOTE = /\$(?:[A-Za-z_]\w*)?\$/y;
const QUOTED = /"([^"]*)"/y;
const PARAMETER = /\$\d+/y;
const SYMBOL = /\(\s*\+\s*\)|:=|::|=>|\.\.|\|\||\*\*|<<|>>|<\s*>|[<>!^~]\s*=|[^]/y;
const HOST_START = /:\s*(\d+|[A-Za-z_]\w*)/y;
const HOST_MEMBER = /\s*(?:->|\.(?!\.))\s*[A-Za-z_]\w*/y;
const HOST_SUBSCRIPT = /\s*\[/y;
const CLOSERS: Readonly<Record<string, string>> = { "[": "]", "(": ")", "{": "}", "<": ">" };

function matchAt(pattern: RegExp, text: string, offset: number): RegExpExecArray | null {
  pattern.lastIndex = offset;
  return pattern.exec(text);
}

/** Where the members and subscripts that follow a C name end. */
export function endOfHostPath(text: string, start: number): number {
  let end = start;
  for (;;) {
    const member = matchAt(HOST_MEMBER, text, end);
    const subscript = matchAt(HOST_SUBSCRIPT, text, end);
    if (!member && !subscript) return end;
    end += (member ?? subscript)?.[0].length ?? 0;
    for (let depth = member ? 0 : 1; depth > 0; end++) {
      if (end >= text.length) throw new Refusal("syntax", start, "a host variable's subscript has no closing ]");
      if (text[end] === "[") depth++;
      if (text[end] === "]") depth--;
    }
  }
}

type Scanned = readonly [kind: Token["kind"], end: number, value?: string];

function scanUntil(text: string, offset: number, opener: string, closer: string): Scanned {
  const close = text.indexOf(closer, offset + opener.length);
  if (close < 0) throw new Refusal("syntax", offset, "a string has no closing quote");
  return ["string", close + closer.length, text.slice(offset + opener.length, close)];
}

function scan(text: string, offset: number): Scanned {
  let match: RegExpExecArray | null;
  const end = (): number => offset + (match?.[0].length ?? 1);
  if ((match = matchAt(ALTERNATIVE_QUOTE, text, offset))) {
    const mark = match[1] ?? "";
    return scanUntil(text, offset, match[0], `${CLOSERS[mark] ?? mark}'`);
  }
  if ((match = matchAt(DOLLAR_QUOTE, text, offset))) return scanUntil(text, offset, match[0], match[0]);
  if ((match = matchAt(STRING, text, offset))) return ["string", end(), match[1]?.replaceAll("''", "'")];
  if ((match = matchAt(WORD, text, offset))) return ["word", end()];
  if ((match = matchAt(NUMBER, text, offset))) return ["number", end()];
  if ((match = matchAt(QUOTED, text, offset))) return ["quoted", end(), match[1]];
  if ((match = matchAt(PARAMETER, text, offset))) return ["host", end(), match[0].slice(1)];
  if ((match = matchAt(HOST_START, text, offset))) {
    const name = match[1] ?? "";
    const last = /^\d/.test(name) ? end() : endOfHostPath(text, end());
    return ["host", last, name + text.slice(end(), last).trim()];
  }
  if (text[offset] === "'" || text[offset] === '"') throw new Refusal("syntax", offset, "a quote is never closed");
  if (text.startsWith("/*", offset)) throw new Refusal("syntax", offset, "a comment is never closed");
  match = matchAt(SYMBOL, text, offset);
  return ["symbol", end()];
}

/** Cuts Oracle or PostgreSQL text into tokens that add up to it again. The last is of kind "end". */
export function tokenize(text: string): Token[] {
  if (text.includes("\0")) throw new Refusal("syntax", text.indexOf("\0"), "the statement holds a NUL character");
  const tokens: Token[] = [];
  for (let position = 0; ;) {
    let offset = position;
    for (let trivia; (trivia = matchAt(TRIVIA, text, offset));) offset += trivia[0].length;
    const leading = text.slice(position, offset);
    if (offset >= text.length) return [...tokens, { kind: "end", text: "", key: "", value: "", offset, leading }];
    const [kind, end, value] = scan(text, offset);
    const spelling = text.slice(offset, end);
    const key = kind === "word" ? spelling.toUpperCase() : kind === "symbol" ? spelling.replace(/\s/g, "") : "";
    tokens.push({ kind, text: spelling, key, value: value ?? spelling, offset, leading });
    position = end;
  }
}
