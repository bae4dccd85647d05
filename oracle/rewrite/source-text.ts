import type { Reader } from "../parse/reader.ts";
import type { Token } from "../parse/tokens.ts";
import type { Span } from "../parse/tree.ts";
import { folded } from "../parse/walk.ts";

/** New text for a span. An empty span inserts, and empty text deletes. */
export type Edit = readonly [span: Span, text: string];

/** The words that PostgreSQL reserves and Oracle lets people use as names. */
const RESERVED_IN_POSTGRES = new Set(
  `ANALYSE ANALYZE ARRAY ASYMMETRIC AUTHORIZATION BINARY BOTH CASE CAST COLLATE COLLATION CONCURRENTLY CONSTRAINT CROSS
  CURRENT_CATALOG CURRENT_ROLE CURRENT_SCHEMA CURRENT_TIME DEFERRABLE DO END EXCEPT FETCH FOREIGN FREEZE FULL ILIKE
  INITIALLY INNER ISNULL JOIN LATERAL LEADING LEFT LIMIT LOCALTIME NATURAL NOTNULL OFFSET ONLY OUTER OVERLAPS PLACING
  PRIMARY REFERENCES RETURNING RIGHT SIMILAR SOME SYMMETRIC SYSTEM_USER TABLESAMPLE TRAILING USING VARIADIC VERBOSE
  WINDOW`.split(/\s+/),
);

/** Stands around a slot's number until the text is cut into parts. No statement can hold it. */
export const SLOT_MARK = "\0";

export function quoteText(text: string): string {
  return `'${text.replaceAll("'", "''")}'`;
}

export function quoteName(name: string): string {
  return `"${name.replaceAll('"', '""')}"`;
}

export function after(span: Span): Span {
  return { start: span.end, end: span.end };
}

export function tokenAt(position: number): Span {
  return { start: position, end: position + 1 };
}

export function spanning(spans: readonly Span[]): Span {
  return { start: spans[0]?.start ?? 0, end: spans.at(-1)?.end ?? 0 };
}

export function identifierText(token: Token): string {
  const needsQuotes = token.kind === "quoted" || token.text.includes("#") || RESERVED_IN_POSTGRES.has(token.key);
  return needsQuotes ? quoteName(folded(token)) : token.text;
}

function tokenText(reader: Reader, token: Token): string {
  switch (token.kind) {
    case "word":
      return reader.identifiers.has(token) || token.text.includes("#") ? identifierText(token) : token.text;
    case "quoted":
      return identifierText(token);
    case "string":
      return quoteText(token.value);
    case "number":
      return token.text.replace(/[fd]$/i, "");
    default:
      return token.key === "^=" || token.key === "~=" ? "<>" : token.key;
  }
}

/** PostgreSQL has no `//` comments, and its block comments nest. */
function triviaText(trivia: string): string {
  return trivia.replace(
    /--[^\n]*|\/\/([^\n]*)|\/\*([^]*?)\*\/|\\(?=\r?\n)/g,
    (whole, line?: string, block?: string) => {
      if (line !== undefined) return `--${line}`;
      if (block !== undefined) return `/*${block.replaceAll("/*", "/ *").replace(/\/$/, "/ ")}*/`;
      return whole === "\\" ? "" : whole;
    },
  );
}

/** What stays of the trivia before something that is deleted. A line comment needs its line break. */
function commentsOf(trivia: string): string {
  const comments = trivia.trimEnd();
  return /(--|\/\/)[^\n]*$/.test(comments) ? trivia : comments;
}

const WORD_EDGE = /[\p{L}\p{N}_$'"]/u;
const OPERATOR_EDGE = /[-+*/<>=|]/;

function wouldFuse(left: string, right: string): boolean {
  const both = (pattern: RegExp): boolean => pattern.test(left) && pattern.test(right);
  const wordLike = (edge: string): boolean => edge === SLOT_MARK || WORD_EDGE.test(edge);
  return (wordLike(left) && wordLike(right)) || both(OPERATOR_EDGE);
}

/**
 * The text of a span as its author laid it out, comments included, with edits made.
 * An edit that lies inside a wider one is dropped.
 */
export function splice(reader: Reader, span: Span, edits: readonly Edit[] = []): string {
  const pieces: string[] = [];
  let edge = "";
  const add = (leading: string, text: string): void => {
    const piece = (pieces.length > 0 ? triviaText(leading) : "") + text;
    if (!piece) return;
    if (wouldFuse(edge, piece.charAt(0))) pieces.push(" ");
    pieces.push(piece);
    edge = piece.slice(-1);
  };
  let position = span.start;
  const copyUpTo = (end: number): void => {
    for (; position < end; position++) add(reader.at(position).leading, tokenText(reader, reader.at(position)));
  };
  const width = ({ start, end }: Span): number => (start === end ? Number.MAX_SAFE_INTEGER : end - start);
  for (const [{ start, end }, text] of edits.toSorted(([a], [b]) => a.start - b.start || width(b) - width(a))) {
    if (start < position || end > span.end) continue;
    copyUpTo(start);
    const { leading } = reader.at(start);
    add(start === end ? "" : text ? leading : commentsOf(leading), text);
    position = end;
  }
  copyUpTo(span.end);
  return pieces.join("");
}
