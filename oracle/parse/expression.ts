import { parsePrimary } from "./primary.ts";
import { parseQuery, seesQuery } from "./query.ts";
import type { Reader } from "./reader.ts";
import type { Expr } from "./tree.ts";

const COMPARISONS = ["=", "<>", "!=", "^=", "~=", "<=", ">=", "<", ">"];

export function parseExpression(reader: Reader): Expr {
  return reader.nested(() => parseJoined(reader, "or", () => parseJoined(reader, "and", () => parseNot(reader))));
}

function parseJoined(reader: Reader, kind: "and" | "or", parseOperand: () => Expr): Expr {
  const first = parseOperand();
  const items = [first];
  while (reader.accept(kind.toUpperCase())) items.push(parseOperand());
  return items.length === 1 ? first : { kind, items, ...reader.from(first.start) };
}

function parseNot(reader: Reader): Expr {
  const start = reader.position;
  if (!reader.accept("NOT")) return parsePredicate(reader);
  const operand = reader.nested(() => parseNot(reader));
  return { kind: "unary", operator: "NOT", operand, ...reader.from(start) };
}

/** What follows IN, ANY or ALL: a query, a list, or one value without parentheses. */
function parseCandidates(reader: Reader): readonly Expr[] {
  if (!reader.sees("(")) return [parseValue(reader)];
  const group = parsePrimary(reader);
  return group.kind === "list" ? group.items : [group];
}

function parsePredicate(reader: Reader): Expr {
  const start = reader.position;
  if (reader.accept("EXISTS")) {
    const query = reader.parenthesized(() => parseQuery(reader));
    return { kind: "exists", query, ...reader.from(start) };
  }
  if (reader.accept("CURRENT", "OF")) return { kind: "current-of", cursor: reader.identifier(), ...reader.from(start) };
  const left = parseValue(reader);
  const compare = (operator: string, others: readonly Expr[]): Expr => ({
    kind: "compare",
    operator,
    left,
    others,
    ...reader.from(start),
  });

  const operator = reader.acceptOneOf(...COMPARISONS);
  if (operator) {
    const quantifier = reader.acceptOneOf("ANY", "SOME", "ALL");
    if (quantifier) return compare(`${operator} ${quantifier}`, parseCandidates(reader));
    return compare(operator, [parseValue(reader)]);
  }
  if (reader.accept("IS")) {
    reader.accept("NOT");
    reader.expect("NULL");
    return { kind: "is-null", operand: left, ...reader.from(start) };
  }
  const not = ["IN", "BETWEEN", "LIKE"].includes(reader.peek(1).key) && reader.accept("NOT") ? "NOT " : "";
  if (reader.accept("IN")) return compare(`${not}IN`, parseCandidates(reader));
  if (reader.accept("BETWEEN")) {
    const low = parseValue(reader);
    reader.expect("AND");
    return compare(`${not}BETWEEN`, [low, parseValue(reader)]);
  }
  if (reader.accept("LIKE")) {
    const pattern = parseValue(reader);
    const escape = reader.accept("ESCAPE") ? parseValue(reader) : undefined;
    return { kind: "like", left, pattern, escape, ...reader.from(start) };
  }
  return left;
}

/** An expression that is not a condition. In Oracle `||` binds as tightly as `+`. */
export function parseValue(reader: Reader): Expr {
  const before = reader.operators;
  let left = parseProduct(reader);
  for (;;) {
    const operator = reader.acceptOneOf("+", "-", "||");
    if (!operator) return left;
    reader.countOperator(before);
    const right = parseProduct(reader);
    if (operator === "||") {
      const items = [left, right];
      while (reader.accept("||")) items.push(parseProduct(reader));
      left = { kind: "concat", items, ...reader.from(left.start) };
    } else {
      left = { kind: "arithmetic", operator, left, right, ...reader.from(left.start) };
    }
  }
}

function parseProduct(reader: Reader): Expr {
  const before = reader.operators;
  let left = parseUnary(reader);
  for (;;) {
    const operator = reader.acceptOneOf("*", "/") ?? (reader.inBlock ? reader.acceptOneOf("MOD") : undefined);
    if (!operator) return left;
    reader.countOperator(before);
    const right = parseUnary(reader);
    left = { kind: "arithmetic", operator, left, right, ...reader.from(left.start) };
  }
}

function parseUnary(reader: Reader): Expr {
  const start = reader.position;
  const operator = reader.acceptOneOf("+", "-", "PRIOR", "CONNECT_BY_ROOT");
  if (operator) {
    const operand = reader.nested(() => parseUnary(reader));
    return { kind: "unary", operator, operand, ...reader.from(start) };
  }
  const left = parsePrimary(reader);
  if (reader.sees("AT", "TIME") || reader.sees("AT", "LOCAL")) reader.refuse("AT TIME ZONE");
  if (reader.accept("%"))
    return { kind: "attribute", owner: left, attribute: reader.next().key, ...reader.from(start) };
  if (!reader.accept("**")) return left;
  return { kind: "arithmetic", operator: "**", left, right: parsePrimary(reader), ...reader.from(start) };
}

/** `(query)` or `(expression, ...)`. */
export function parseGroup(reader: Reader): Expr {
  const start = reader.position;
  if (seesQuery(reader, start + 1)) {
    const query = reader.parenthesized(() => parseQuery(reader));
    return { kind: "subquery", query, ...reader.from(start) };
  }
  const items = reader.parenthesized(() => reader.commaSeparated(() => parseExpression(reader)));
  return { kind: "list", items, ...reader.from(start) };
}
