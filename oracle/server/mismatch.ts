import type { Token } from "../syntax/scanner.ts";
import type { Span } from "../syntax/tree.ts";
import { PRODUCT_OPERATORS, type TokenText } from "./token-text.ts";

export type Family = "text" | "number" | "float" | "date" | "zoned" | "raw" | "unknown" | "other";

type Change = (text: string) => string;

const FAMILIES: readonly (readonly [Family, string])[] = [
  ["text", "character varying|character|text|name"],
  ["number", "smallint|integer|bigint|numeric"],
  ["float", "double precision|real"],
  ["zoned", "timestamp with time zone"],
  ["date", "timestamp without time zone|timestamp|date"],
  ["raw", "bytea"],
  ["unknown", "unknown"],
  ["other", "boolean|uuid|interval|jsonb?|xml|tid|refcursor"],
];

/** The types that an error names, in order. Their names are the same in every language of the server's messages. */
function typesIn(message: string): RegExpExecArray[] {
  const names = new RegExp(FAMILIES.map(([, pattern]) => String.raw`\b(${pattern})\b`).join("|"), "g");
  return [...message.replace(/"[^"]*"|«[^»]*»|»[^«]*«/g, "").matchAll(names)];
}

function familiesIn(message: string): Family[] {
  return typesIn(message).map(
    (found) => FAMILIES[found.findIndex((group, index) => index > 0 && group) - 1]?.[0] ?? "other",
  );
}

const calling =
  (name: string): Change =>
  (text) =>
    `ora.${name}(${text})`;
const casting =
  (type: string): Change =>
  (text) =>
    `(${text})::${type}`;

const READERS: Partial<Record<Family, string>> = {
  number: "to_number",
  float: "to_number",
  date: "to_date",
  zoned: "to_date",
  raw: "hextoraw",
};

/** What Oracle does to text where a value of this family is needed, and to anything where text is. */
export function conversionTo(family: Family | undefined): Change | undefined {
  const helper = family === "text" ? "to_char" : family && READERS[family];
  return helper ? calling(helper) : undefined;
}

function applying(source: TokenText, spans: readonly Span[], change: Change | undefined): string | undefined {
  return change && spans.length > 0 ? source.edited(spans.map((span) => [span, change])) : undefined;
}

function caseOperand(source: TokenText, when: number): Span {
  let position = when;
  while (position > 0 && source.key(position - 1) !== "CASE") position = source.skipBack(position);
  return source.operandAfter(position);
}

/** The operands of the comparison whose operator is at `at`. */
function sidesOf(source: TokenText, at: number, message: string): { left: Span; right: Span[]; isSubquery?: boolean } {
  if (source.key(at) === "NULLIF") return { left: source.operandAfter(at + 2), right: source.items(at + 1).slice(1) };
  if (source.key(at) === "WHEN") return { left: caseOperand(source, at), right: [source.operandAfter(at + 1)] };
  const left = source.operandBefore(at);
  let next = at;
  while (["NOT", "IS", "DISTINCT"].includes(source.key(next))) next++;
  const operator = source.key(next++);
  if (operator === "BETWEEN") {
    const low = source.operandAfter(next);
    return { left, right: [/ (>=|<) /.test(message) ? low : source.operandAfter(low.end + 1)] };
  }
  const quantified = ["ANY", "SOME", "ALL"].includes(source.key(next));
  if (quantified) next++;
  if (operator !== "IN" && !quantified) return { left, right: [source.operandAfter(next)] };
  const isSubquery = ["SELECT", "WITH"].includes(source.key(next + 1));
  return {
    left,
    right: isSubquery ? [{ start: next + 1, end: source.skip(next) - 1 }] : source.items(next),
    isSubquery,
  };
}

function mendArithmetic(
  source: TokenText,
  at: number,
  [leftFamily, rightFamily]: readonly Family[],
): string | undefined {
  const operator = source.key(at);
  const isProduct = PRODUCT_OPERATORS.includes(operator);
  const left = source.operandBefore(at, isProduct ? ["+", "-"] : []);
  const right = source.operandAfter(at + 1, isProduct ? [] : PRODUCT_OPERATORS);
  if (left.start === left.end || rightFamily === "text") return applying(source, [right], calling("to_number"));
  if (leftFamily === "text") return applying(source, [left], calling("to_number"));
  if (isProduct || ![leftFamily, rightFamily].some((family) => family === "date" || family === "zoned"))
    return undefined;
  const call = `ora.${operator === "+" ? "plus" : "minus"}(${source.slice(left)}, ${source.slice(right)})`;
  return applying(source, [{ start: left.start, end: right.end }], () => call);
}

/** Whether the operator at `at` has a row of several values on its left. */
export function comparesRows(source: TokenText, at: number): boolean {
  const { start, end } = source.operandBefore(at);
  const isGroup = source.key(start) === "(" && source.skip(start) === end;
  return isGroup && !["SELECT", "WITH"].includes(source.key(start + 1)) && source.items(start).length > 1;
}

/** For "operator does not exist". */
export function mendOperator(source: TokenText, at: number, message: string): string | undefined {
  const families = familiesIn(message);
  if (["+", "-", ...PRODUCT_OPERATORS].includes(source.key(at))) return mendArithmetic(source, at, families);
  const { left, right, isSubquery } = sidesOf(source, at, message);
  const [leftFamily, rightFamily] = families;
  if (message.includes("~~")) return applying(source, [left], calling("to_char"));
  if (leftFamily === "text") return applying(source, [left], conversionTo(rightFamily));
  const change = rightFamily === "text" ? conversionTo(leftFamily) : undefined;
  return applying(
    source,
    right,
    change && isSubquery ? (query) => `SELECT ${change("item")} FROM (${query}) items (item)` : change,
  );
}

/** For a helper or one of PostgreSQL's functions that has no overload for its arguments. */
export function mendFunction(source: TokenText, at: number, message: string): string | undefined {
  const { end } = source.name(at);
  const name = source.key(end - 1);
  const isHelper = end - at > 1;
  const args = source.items(end);
  if (name === "TRIM")
    return applying(
      source,
      [source.operandBefore(source.skip(end) - 1, ["LEADING", "TRAILING", "BOTH"])],
      calling("to_char"),
    );
  if (name === "EXTRACT") return applying(source, [source.operandAfter(end + 3)], calling("to_date"));
  const [subject] = familiesIn(message.slice(message.indexOf("(")));
  const [, places] = args;
  if (isHelper && ["TRUNC", "ROUND"].includes(name) && subject === "number" && places) {
    // The text was taken for a date's unit.
    return source.edited([
      [{ start: at, end }, () => name.toLowerCase()],
      [places, (text) => `trunc(ora.to_number(${text}))::integer`],
    ]);
  }
  const takesText = ["RTRIM", "UPPER", "LOWER", "LENGTH", "RAWTOHEX"].includes(name);
  const takesDates =
    ["ADD_MONTHS", "LAST_DAY", "NEXT_DAY", "MONTHS_BETWEEN", "DATE_TRUNC"].includes(name) ||
    (name === "TO_CHAR" && !isHelper);
  const onlyFirst = ["TO_CHAR", "TRUNC", "ROUND", "NEXT_DAY", "EQUALS"].includes(name);
  const changeFor = (family: Family): Change | undefined => {
    if (takesText) return family === "other" ? casting("text") : calling("to_char");
    if (family === "float") return casting("numeric");
    if (family === "zoned") return casting("timestamp");
    if (family === "other") return casting("text");
    if (family === "raw") return calling("to_char");
    const isDate = takesDates || (args.length > 1 && ["TRUNC", "ROUND"].includes(name));
    return family === "text" || family === "unknown" ? calling(isDate ? "to_date" : "to_number") : undefined;
  };
  const edits = familiesIn(message.slice(message.indexOf("("))).flatMap((family, index) => {
    const [span, change] = [args[index], changeFor(family)];
    if (!span || !change || (onlyFirst && index > 0)) return [];
    return [[{ start: span.start + (source.key(span.start) === "DISTINCT" ? 1 : 0), end: span.end }, change] as const];
  });
  return edits.length > 0 ? source.edited(edits) : undefined;
}

/** For an interval that was widened as a number, at `at`, before it is multiplied. */
export function mendProduct(source: TokenText, at: number, message: string): string | undefined {
  if (!message.includes("interval") || source.key(at) !== "::" || source.key(at + 2) !== "*") return undefined;
  const span = source.operandBefore(at, ["+", "-", "*"]);
  const factor = source.operandAfter(at + 3, []);
  const product = `ora.times(${source.slice(span)}, (${source.slice(factor)})::numeric)`;
  return source.edited([[{ start: span.start, end: factor.end }, () => product]]);
}

/** Before version 18, PostgreSQL has no MIN or MAX of bytes. */
export function mendExtreme(source: TokenText, at: number, message: string): string | undefined {
  const [bytes] = source.items(at + 1);
  if (!bytes || familiesIn(message)[0] !== "raw") return undefined;
  const { end } = source.operandAfter(at, []);
  const value = source.slice({ ...bytes, start: bytes.start + (source.key(bytes.start) === "DISTINCT" ? 1 : 0) });
  const extreme = `${source.key(at)}(encode(${value}, 'hex') COLLATE "C"${source.slice({ start: bytes.end, end })}`;
  return source.edited([[{ start: at, end }, () => `decode(${extreme}, 'hex')`]]);
}

/** For a RANGE over dates, whose offset counts days. */
export function mendRange(source: TokenText, at: number): string | undefined {
  const offset = source.operandAfter(at);
  const isOffset =
    ["PRECEDING", "FOLLOWING"].includes(source.key(offset.end)) && !/interval/i.test(source.slice(offset));
  return isOffset ? applying(source, [offset], (days) => `(${days}) * INTERVAL '1 day'`) : undefined;
}

/** The server points at an expression's first operand, which may stand inside parentheses. */
function expressionAt(source: TokenText, at: number): Span {
  let span = source.operandAfter(at);
  const opensGroup = (open: number): boolean =>
    source.key(open) === "(" && source.key(open - 1) !== "VALUES" && source.operandBefore(open).start === open;
  while (opensGroup(span.start - 1) && source.key(span.end) === ")") span = source.operandAfter(span.start - 1);
  return span;
}

/** For operands whose column PostgreSQL has taken for text, where a later one, at `token`, has a number or a date. */
export async function mendUnion(source: TokenText, token: Token, message: string): Promise<string | undefined> {
  const [earlier, later = "other"] = familiesIn(message);
  const helper = READERS[later];
  if (!/UNION|EXCEPT|INTERSECT/.test(message) || earlier !== "text" || !helper) return undefined;
  const { convertEarlierOperands } = await import("./refit.ts");
  const mended = convertEarlierOperands(source.text, token.offset, helper);
  return mended === source.text ? undefined : mended;
}

/** For a value that its column, or the other results of its CASE or COALESCE, cannot take. */
export function mendValue(source: TokenText, at: number, message: string): string | undefined {
  const [wanted, found] = familiesIn(message);
  const span = expressionAt(source, at);
  // A recursion insists that its first rows have the very type of the later ones.
  const overall = /recurs|rekurs|récurs/i.test(message) && wanted === found ? typesIn(message).at(-1)?.[0] : undefined;
  if (overall) return applying(source, [span], casting(overall));
  if (wanted !== "text" && found !== "text") return undefined;
  if (message.includes("CASE") && found === "text" && source.key(span.start - 1) === "THEN") {
    // PostgreSQL goes by the ELSE and Oracle by the first result, which is text here.
    let otherwise = span.end;
    while (otherwise < source.tokens.length && !["ELSE", "END"].includes(source.key(otherwise)))
      otherwise = source.skip(otherwise);
    if (source.key(otherwise) === "ELSE")
      return applying(source, [source.operandAfter(otherwise + 1)], calling("to_char"));
  }
  return applying(source, [span], conversionTo(wanted));
}
