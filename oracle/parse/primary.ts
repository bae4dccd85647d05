import { parseDataType } from "./data-type.ts";
import { parseExpression, parseGroup, parseValue } from "./expression.ts";
import { parseOrderBy } from "./query.ts";
import type { Reader } from "./reader.ts";
import { endOfHostPath } from "./tokens.ts";
import type { Call, Expr, Name } from "./tree.ts";

const INTERVAL_FIELDS = ["YEAR", "MONTH", "DAY", "HOUR", "MINUTE", "SECOND"];
const FRAME_WORDS = ["ROWS", "RANGE", "BETWEEN", "AND", "UNBOUNDED", "PRECEDING", "FOLLOWING", "CURRENT", "ROW"];
const ARRAY_METHOD = /^(\w+)\s*\.\s*(COUNT|FIRST|LAST)$/i;

export function parsePrimary(reader: Reader): Expr {
  const start = reader.position;
  const token = reader.peek();
  if (token.kind === "number" || token.kind === "string")
    return { kind: token.kind, token: reader.next(), ...reader.from(start) };
  if (token.kind === "host") return parseHost(reader);
  if (reader.sees("(")) return parseGroup(reader);
  if (reader.accept("NULL")) return { kind: "null", ...reader.from(start) };
  if (reader.accept("DEFAULT")) return { kind: "default", ...reader.from(start) };
  if (reader.accept("CASE")) return parseCase(reader, start);
  if (reader.peek(1).kind === "string") {
    const type = reader.acceptOneOf("DATE", "TIMESTAMP", "INTERVAL");
    if (type) {
      reader.next();
      if (type === "INTERVAL") skipIntervalFields(reader);
      return { kind: "typed-literal", type, ...reader.from(start) };
    }
  }
  if (reader.peek(1).key === "(") {
    const special = parseKeywordCall(reader);
    if (special) return special;
  }
  if (!reader.seesIdentifier()) reader.fail("an expression");
  const name = reader.name();
  if (reader.accept(".", "*")) return { kind: "star", qualifier: name.parts.at(-1), ...reader.from(start) };
  if (reader.sees("(")) return parseCall(reader, name);
  return { kind: "name", name, outer: reader.accept("(+)"), ...reader.from(start) };
}

function skipIntervalFields(reader: Reader): void {
  do {
    if (!reader.acceptOneOf(...INTERVAL_FIELDS)) reader.fail("an interval's unit");
    if (reader.sees("(")) reader.skip();
  } while (reader.accept("TO"));
}

function parseIndicator(reader: Reader): string | undefined {
  if (reader.sees("INDICATOR") && reader.peek(1).kind === "host") reader.next();
  return reader.peek().kind === "host" ? reader.next().value : undefined;
}

function parseHost(reader: Reader): Expr {
  const start = reader.position;
  const { value, offset } = reader.next();
  const [, array, method] = (reader.inBlock && ARRAY_METHOD.exec(value)) || [];
  const reference = reader.reference(array ?? value, offset, parseIndicator(reader));
  const subscript = reader.inBlock && reader.sees("(") ? reader.parenthesized(() => parseValue(reader)) : undefined;
  return { kind: "host", reference, subscript, method: method?.toUpperCase(), ...reader.from(start) };
}

/** An INTO target, which outside PL/SQL is a host variable even without its colon. */
export function parseTarget(reader: Reader): Expr {
  if (reader.inBlock || reader.peek().kind === "host") return parsePrimary(reader);
  const start = reader.position;
  const { offset, text } = reader.identifier();
  const end = endOfHostPath(reader.text, offset + text.length);
  while (reader.peek().offset < end) reader.next();
  const reference = reader.reference(reader.text.slice(offset, end), offset, parseIndicator(reader));
  return { kind: "host", reference, ...reader.from(start) };
}

function parseCase(reader: Reader, start: number): Expr {
  const operand = reader.sees("WHEN") ? undefined : parseExpression(reader);
  const tests: Expr[] = [];
  const results: Expr[] = [];
  do {
    reader.expect("WHEN");
    tests.push(parseExpression(reader));
    reader.expect("THEN");
    results.push(parseExpression(reader));
  } while (reader.sees("WHEN"));
  if (reader.accept("ELSE")) results.push(parseExpression(reader));
  reader.expect("END");
  return { kind: "case", operand, tests, results, ...reader.from(start) };
}

/** The functions whose arguments are separated by keywords. */
function parseKeywordCall(reader: Reader): Expr | undefined {
  const start = reader.position;
  if (["CURSOR", "MULTISET", "TREAT", "XMLELEMENT", "XMLAGG"].includes(reader.peek().key))
    reader.refuse(reader.peek().key);
  const word = reader.acceptOneOf("CAST", "EXTRACT", "TRIM");
  if (!word) return undefined;
  const node = reader.parenthesized(() => {
    if (word === "CAST") {
      const operand = parseExpression(reader);
      reader.expect("AS");
      return { kind: "cast", operand, type: parseDataType(reader) } as const;
    }
    if (word === "EXTRACT") {
      const field = reader.acceptOneOf(...INTERVAL_FIELDS) ?? reader.refuse("this form of EXTRACT", start);
      reader.expect("FROM");
      return { kind: "extract", field, operand: parseValue(reader) } as const;
    }
    reader.acceptOneOf("LEADING", "TRAILING", "BOTH");
    reader.accept("FROM");
    const first = parseValue(reader);
    if (!reader.accept("FROM")) return { kind: "trim", operand: first } as const;
    return { kind: "trim", characters: first, operand: parseValue(reader) } as const;
  });
  return { ...node, ...reader.from(start) };
}

function parseArgument(reader: Reader): Expr {
  const start = reader.position;
  if (reader.accept("*")) return { kind: "star", ...reader.from(start) };
  if (reader.peek(1).key !== "=>") return parseExpression(reader);
  reader.identifier();
  reader.next();
  return { kind: "named", value: parseExpression(reader), ...reader.from(start) };
}

function parseCall(reader: Reader, name: Name): Call {
  let distinct = false;
  const args = reader.parenthesized(() => {
    distinct = (reader.acceptOneOf("DISTINCT", "UNIQUE", "ALL") ?? "ALL") !== "ALL";
    const found = reader.sees(")") ? [] : reader.commaSeparated(() => parseArgument(reader));
    if (reader.sees("IGNORE", "NULLS")) reader.refuse("IGNORE NULLS");
    return found;
  });
  const within = parseWithin(reader);
  const over = reader.sees("OVER", "(") ? parseWindow(reader) : undefined;
  return { kind: "call", name, args, distinct, within, over, ...reader.from(name.start) };
}

function parseWithin(reader: Reader): Call["within"] {
  const start = reader.position;
  const keeps = reader.sees("KEEP", "(") && reader.accept("KEEP");
  if (!keeps && !reader.accept("WITHIN", "GROUP")) return undefined;
  const inside = reader.parenthesized(() => {
    if (keeps) reader.expect("DENSE_RANK");
    const keep = keeps ? (reader.acceptOneOf("FIRST", "LAST") ?? reader.fail("FIRST or LAST")) : undefined;
    return { keep, order: parseOrderBy(reader) ?? reader.fail("ORDER BY") };
  });
  return { ...inside, ...reader.from(start) };
}

function parseWindow(reader: Reader): Call["over"] {
  const start = reader.position;
  reader.next();
  const expressions = reader.parenthesized(() => {
    const found = reader.accept("PARTITION", "BY") ? reader.commaSeparated(() => parseValue(reader)) : [];
    found.push(...(parseOrderBy(reader)?.items.map((item) => item.value) ?? []));
    while (!reader.sees(")")) if (!reader.acceptOneOf(...FRAME_WORDS)) found.push(parseValue(reader));
    return found;
  });
  return { expressions, ...reader.from(start) };
}
