import type { Expr, ExprOf } from "../parse/tree.ts";
import { childrenOf } from "../parse/walk.ts";
import { translateArithmetic, translateConcatenation } from "./arithmetic.ts";
import { translateCall } from "./call.ts";
import { comparable, translateComparison, translateLike } from "./comparison.ts";
import type { Context } from "./context.ts";
import { translateDataType } from "./data-type.ts";
import { translateName } from "./name.ts";
import { translateQuery } from "./query.ts";
import { currentRow } from "./rowid.ts";
import type { Scope } from "./scope.ts";
import type { Edit } from "./source-text.ts";
import {
  alike,
  asDate,
  asNumber,
  asText,
  convertTo,
  isText,
  NULL_VALUE,
  typed,
  type Value,
  type ValueType,
} from "./value.ts";

/** `expected` is what the surroundings show the value to be; it only makes the result more explicit. */
export function translate(context: Context, scope: Scope, expr: Expr, expected?: ValueType): Value {
  const value = scope.special?.(expr, scope) ?? translateOrdinary(context, scope, expr, expected);
  context.counted(expr, value.sql);
  return value;
}

export function editsFor(expressions: readonly Expr[], values: readonly Value[]): Edit[] {
  return expressions.map((expr, index) => [expr, values[index]?.sql ?? ""]);
}

export function translateEach(context: Context, scope: Scope, expressions: readonly Expr[]): Edit[] {
  return expressions.map((expr) => [expr, translate(context, scope, expr).sql]);
}

function translateOrdinary(context: Context, scope: Scope, expr: Expr, expected?: ValueType): Value {
  const inner = (child: Expr): Value => translate(context, scope, child, expected);
  const replacing = (convert: (value: Value) => Value): string =>
    context.print(
      expr,
      childrenOf(expr).map((child) => [child, convert(translate(context, scope, child)).sql]),
    );
  switch (expr.kind) {
    case "number":
      return {
        sql: context.print(expr),
        type: /^\d+$/.test(expr.token.text) ? "integer" : "number",
        literal: expr.token.text,
      };
    case "string":
      if (expr.token.value) return { sql: context.print(expr), type: "char", literal: expr.token.value, untyped: true };
      context.note("empty-string", expr, "emulated", "'' becomes NULL, which is what it means in Oracle");
      return NULL_VALUE;
    case "null":
    case "default":
      return { ...NULL_VALUE, sql: context.print(expr) };
    case "typed-literal":
      return translateTypedLiteral(context, expr);
    case "host":
      return translateHost(context, scope, expr);
    case "name":
    case "attribute":
      return translateName(context, scope, expr);
    case "star":
      return { sql: context.print(expr), type: "struct" };
    case "named":
      return { sql: replacing((value) => value), type: "unknown" };
    case "unary": {
      if (expr.operator === "NOT") return { sql: replacing((value) => value), type: "boolean", compound: true };
      if (expr.operator.length > 1) return context.refuse(expr, `${expr.operator} outside a hierarchical query`);
      const value = asNumber(inner(expr.operand));
      const literal = /^[\d.]/.test(value.literal ?? "") ? expr.operator + value.literal : undefined;
      const type = value.type === "unknown" ? "float" : value.type;
      return { sql: context.print(expr, [[expr.operand, value.sql]]), type, literal, compound: true };
    }
    case "arithmetic":
      return translateArithmetic(context, scope, expr, expected);
    case "concat":
      context.note("concatenation", expr, "emulated", "|| becomes concat(), which skips NULL");
      return translateConcatenation(
        expr.items.map((item) => translate(context, scope, item)),
        expr.items.map((item) => context.breakBefore(item)),
      );
    case "and":
    case "or":
      return { sql: replacing((value) => value), type: "boolean", compound: true };
    case "list": {
      const values = expr.items.map(inner);
      const sql = context.print(expr, editsFor(expr.items, values));
      return values.length === 1 ? { type: "unknown", ...values[0], sql, compound: false } : { sql, type: "struct" };
    }
    case "compare":
      return translateComparison(context, scope, expr);
    case "like":
      return translateLike(context, scope, expr);
    case "is-null":
      return { sql: replacing(typed), type: "boolean", compound: true };
    case "subquery":
    case "exists": {
      const { sql, columns } = translateQuery(context, scope, expr.query, { onlyExistence: expr.kind === "exists" });
      const type = expr.kind === "exists" ? "boolean" : columns.length === 1 ? columns[0]?.type : "struct";
      return { sql: context.print(expr, [[expr.query, sql]]), type: type ?? "unknown" };
    }
    case "case":
      return translateCase(context, scope, expr);
    case "cast": {
      const target = translateDataType(context, expr.type);
      const value = convertTo(translate(context, scope, expr.operand), target.kind);
      // A cast to DATE drops fractions of a second, where timestamp(0) would round them.
      const sql = expr.type.name === "DATE" ? `date_trunc('second', ${asDate(value).sql})` : value.sql;
      return {
        sql: context.print(expr, [
          [expr.operand, sql],
          [expr.type, target.sql],
        ]),
        type: target.kind,
      };
    }
    case "extract":
      return { sql: replacing(asDate), type: "number" };
    case "trim": {
      context.note("empty-string", expr, "emulated", "text that is trimmed to nothing becomes NULL");
      const trimmed = replacing((value) => (value.type === "unknown" && !expr.characters ? value : asText(value)));
      return { sql: `NULLIF(${trimmed}, '')`, type: "text" };
    }
    case "call":
      return translateCall(context, scope, expr, expected);
    case "current-of":
      return currentRow(context, scope, expr);
  }
}

function translateTypedLiteral(context: Context, expr: ExprOf<"typed-literal">): Value {
  if (expr.type !== "INTERVAL") {
    const zoned = /:\d+(\.\d+)?\s*[-+a-z]/i.test(context.reader.at(expr.start + 1).value);
    if (zoned) return { sql: `TIMESTAMPTZ ${context.print({ start: expr.start + 1, end: expr.end })}`, type: "zoned" };
    return { sql: context.print(expr), type: expr.type === "DATE" ? "day" : "date" };
  }
  const precisions: Edit[] = [];
  for (let at = expr.start; at < expr.end; at++) {
    if (context.reader.at(at).key === "(") precisions.push([{ start: at, end: context.reader.afterGroup(at) }, ""]);
  }
  return { sql: context.print(expr, precisions), type: "interval" };
}

function translateHost(context: Context, scope: Scope, expr: ExprOf<"host">): Value {
  const type = context.options.kindOf?.(expr.reference) ?? "unknown";
  const sql = context.slot(expr.reference);
  if (expr.subscript || expr.method) context.arrays.add(expr.reference.name);
  if (expr.method) return { sql: expr.method === "FIRST" ? "1" : `cardinality(${sql})`, type: "integer" };
  if (expr.subscript) return { sql: `${sql}[${asNumber(translate(context, scope, expr.subscript)).sql}]`, type };
  return { sql, type, wide: true, untyped: !context.reader.inBlock && (isText(type) || type === "unknown") };
}

function translateCase(context: Context, scope: Scope, expr: ExprOf<"case">): Value {
  const conditions = expr.operand ? [expr.operand, ...expr.tests] : expr.tests;
  const [first = NULL_VALUE, ...rest] = conditions.map((condition) => translate(context, scope, condition));
  const tests = expr.operand ? comparable(typed(first), rest) : [first, ...rest];
  const results = expr.results.map((result) => translate(context, scope, result));
  const { values, type } = alike(results);
  return { sql: context.print(expr, [...editsFor(conditions, tests), ...editsFor(expr.results, values)]), type };
}
