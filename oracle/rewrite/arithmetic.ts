import type { ExprOf } from "../parse/tree.ts";
import type { Context } from "./context.ts";
import { translate } from "./expression.ts";
import type { Scope } from "./scope.ts";
import {
  asDate,
  asNumber,
  asNumeric,
  asText,
  callOf,
  cast,
  commonType,
  isDate,
  isNumber,
  NULL_VALUE,
  operand,
  typed,
  type Value,
  type ValueType,
} from "./value.ts";

type Arithmetic = ExprOf<"arithmetic">;

export function translateArithmetic(context: Context, scope: Scope, expr: Arithmetic, expected?: ValueType): Value {
  const additive = expr.operator === "+" || expr.operator === "-";
  const left = asNumber(translate(context, scope, expr.left, additive ? expected : undefined));
  const right = asNumber(translate(context, scope, expr.right));
  if (left.type === "null" || right.type === "null") return NULL_VALUE;
  if (expr.operator === "MOD") return callOf("ora.mod", "number", asNumeric(left), asNumeric(right));
  if (expr.operator === "**") return callOf("power", "number", cast(left, "numeric", "number"), asNumeric(right));
  if (left.type === "interval" || right.type === "interval") {
    const other = left.type === "interval" ? right.type : left.type;
    return plain(context, expr, left, right, additive && other !== "interval" ? "date" : "interval");
  }
  return additive ? sum(context, expr, left, right, expected) : product(context, expr, left, right);
}

function plain(context: Context, expr: Arithmetic, left: Value, right: Value, type: ValueType): Value {
  const sql = context.print(expr, [
    [expr.left, left.sql],
    [expr.right, right.sql],
  ]);
  return { sql, type, compound: true, wide: left.wide || right.wide };
}

function product(context: Context, expr: Arithmetic, left: Value, right: Value): Value {
  const divides = expr.operator === "/";
  if (divides) context.note("division", expr, "emulated", "division keeps its fraction, for whole numbers too");
  if (left.type === "number" || right.type === "number")
    return plain(context, expr, left, right, commonType([left.type, right.type]));
  const cannotOverflow =
    left.wide || right.wide || (left.literal ?? "0".repeat(9)).length + (right.literal ?? "0".repeat(9)).length < 10;
  if (!divides && cannotOverflow)
    return plain(context, expr, left, right, left.type === "integer" && right.type === "integer" ? "integer" : "float");
  const widened = /^\d+$/.test(right.sql) && divides;
  if (widened)
    return plain(
      context,
      expr,
      left,
      { sql: `${right.sql}.0`, type: "number" },
      left.type === "integer" ? "number" : "float",
    );
  return plain(context, expr, cast(left, "numeric", "number"), right, right.type === "integer" ? "number" : "float");
}

function sum(context: Context, expr: Arithmetic, left: Value, right: Value, expected?: ValueType): Value {
  const subtracts = expr.operator === "-";
  if (isNumber(left.type) && (subtracts || isNumber(right.type)))
    return plain(context, expr, left, right, commonType([left.type, right.type]));
  if (subtracts && !isNumber(right.type)) {
    // PostgreSQL would give an interval for two dates, and raise no error.
    context.note("date-arithmetic", expr, "emulated", "a difference of two dates is a number of days");
    const type = isDate(right.type) ? "number" : "unknown";
    return callOf(
      "ora.minus",
      type,
      ...[left, right].map((value) => (value.untyped ? cast(value, "numeric", "number") : asDate(value))),
    );
  }
  const [date, days] = isDate(right.type) || isNumber(left.type) ? [right, left] : [left, right];
  if (!isDate(date.type) && !(expected === "date" && isNumber(days.type)))
    return plain(context, expr, left, right, "unknown");
  context.note("date-arithmetic", expr, "emulated", "a number added to or taken from a date counts days");
  if (days.type !== "integer" || date.type !== "date") {
    return callOf(subtracts ? "ora.minus" : "ora.plus", "date", asDate(date), asNumeric(days));
  }
  const interval =
    days.literal === undefined ? `${operand(days)} * INTERVAL '1 day'` : `INTERVAL '${days.literal} day'`;
  return { sql: `${date.sql} ${expr.operator} ${interval}`, type: "date", compound: true };
}

/** `gaps` is the blank or line break to put before each operand. */
export function translateConcatenation(values: readonly Value[], gaps: readonly string[] = []): Value {
  // concat() itself prints integers and padded text as Oracle does.
  const operands = values.map((value) =>
    value.type === "integer" || (value.type === "char" && !value.untyped) ? value : typed(asText(value)),
  );
  const sql = `concat(${operands.map((value, index) => (index > 0 ? `,${gaps[index] ?? " "}` : "") + value.sql).join("")})`;
  return { sql: values.some((value) => value.literal !== undefined) ? sql : `NULLIF(${sql}, '')`, type: "text" };
}
