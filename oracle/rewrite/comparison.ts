import type { ExprOf } from "../parse/tree.ts";
import { withoutParentheses } from "../parse/walk.ts";
import type { Context } from "./context.ts";
import { editsFor, translate } from "./expression.ts";
import { translateQuery } from "./query.ts";
import { compareRowids } from "./rowid.ts";
import type { Scope } from "./scope.ts";
import { after } from "./source-text.ts";
import {
  asText,
  callOf,
  cast,
  convertTo,
  isDate,
  isNumber,
  isText,
  NULL_VALUE,
  type Value,
  type ValueType,
} from "./value.ts";

type Comparison = ExprOf<"compare">;

/** What text is converted to when it is compared with these. */
function comparedAs(types: readonly ValueType[]): ValueType | undefined {
  return types.find((type) => isNumber(type) || isDate(type) || type === "raw");
}

/** The left side and the others, converted so that PostgreSQL compares them as Oracle does. */
export function comparable(left: Value, others: readonly Value[]): Value[] {
  const all = [left, ...others];
  const target = left.type === "unknown" ? "unknown" : comparedAs(all.map((value) => value.type));
  if (target) return all.map((value) => convertTo(value, target));
  if (others.some((value) => value.type === "unknown")) return all.map((value) => convertTo(value, "unknown"));
  if (all.some((value) => value.type === "text"))
    return all.map((value) => (value.type === "char" ? asText(value) : value));
  return left.type === "char" && all.every((value) => value.untyped) ? [cast(left, "bpchar", "char"), ...others] : all;
}

export function translateComparison(context: Context, scope: Scope, expr: Comparison): Value {
  const sql = compareRowids(context, scope, expr) ?? compareValues(context, scope, expr);
  return { sql, type: "boolean", compound: true };
}

/** PostgreSQL drops a CHAR column's padding before it compares the column with text. */
function losesPadding(column: Value, other: Value): boolean {
  if (column.untyped || other.type !== "text") return false;
  return column.type === "char" || (column.type === "unknown" && !other.untyped);
}

function compareValues(context: Context, scope: Scope, expr: Comparison): string {
  const sides = [expr.left, ...expr.others];
  const [operator = "", quantifier] = expr.operator.split(" ");
  const isIn = expr.operator.endsWith("IN");
  const quantified = quantifier !== undefined && operator !== "NOT";
  const only = expr.others.length === 1 ? expr.others[0] : undefined;
  const query = only && withoutParentheses(only);
  const left = translate(context, scope, expr.left);

  if (query?.kind === "subquery" && (isIn || quantified)) {
    const target = comparedAs([left.type]);
    const { sql, columns } = translateQuery(context, scope, query.query, { targets: target && [target] });
    const converted = convertTo(left, comparedAs([columns[0]?.type ?? "unknown"]) ?? "null");
    return context.print(expr, [
      [expr.left, converted.sql],
      [query.query, sql],
    ]);
  }

  const others = expr.others.map((other) => translate(context, scope, other, left.type));
  const [right = NULL_VALUE] = others;
  if (expr.operator === "=" && losesPadding(left, right)) return callOf("ora.equals", "boolean", left, right).sql;
  if (expr.operator === "=" && losesPadding(right, left)) return callOf("ora.equals", "boolean", right, left).sql;
  const values = comparable(left, others);
  if ([left, ...others].some((value, index) => isText(value.type) && !isText(values[index]?.type ?? "text"))) {
    context.note(
      "implicit-conversion",
      expr,
      "emulated",
      "text is converted before it is compared with a number or a date",
    );
  }
  const [leftSql = "", ...otherSql] = values.map((value) => value.sql);
  if (quantified)
    return `(${otherSql.map((sql) => `${leftSql} ${operator.replace(/[\^~]=/, "<>")} ${sql}`).join(quantifier === "ALL" ? " AND " : " OR ")})`;
  const bare = isIn && only !== undefined && context.reader.at(only.start - 1).key === "IN";
  return context.print(
    expr,
    bare
      ? [
          [expr.left, leftSql],
          [only, `(${otherSql[0]})`],
        ]
      : editsFor(sides, values),
  );
}

export function translateLike(context: Context, scope: Scope, expr: ExprOf<"like">): Value {
  const sides = [expr.left, expr.pattern, ...(expr.escape ? [expr.escape] : [])];
  const values = sides.map((side) => {
    const value = translate(context, scope, side);
    return side === expr.left && (value.type === "unknown" || value.type === "char") ? value : asText(value);
  });
  const edits = editsFor(sides, values);
  // Oracle has no escape character unless one is named; PostgreSQL's is the backslash.
  if (!expr.escape && (values[1]?.literal?.includes("\\") ?? true)) edits.push([after(expr), " ESCAPE ''"]);
  return { sql: context.print(expr, edits), type: "boolean", compound: true };
}
