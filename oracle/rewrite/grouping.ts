import type { Expr, Query, Select, SelectItem, Span } from "../parse/tree.ts";
import { descendants, folded, isPseudoColumn, lastPart } from "../parse/walk.ts";
import type { Context } from "./context.ts";
import { translate, translateEach } from "./expression.ts";
import { rowPlace } from "./rowid.ts";
import { withSpecial, type Scope } from "./scope.ts";
import type { Rows } from "./select.ts";
import { after, type Edit } from "./source-text.ts";
import { operand, type Value } from "./value.ts";

/** Sorts and groups nothing, where PostgreSQL would take a literal for a position or refuse it. */
const CONSTANT = "NULL::integer";

const isConstant = (expr: Expr): boolean => ["string", "null", "host"].includes(expr.kind);

/** Each use of a host variable is a parameter of its own, so PostgreSQL cannot see that two such expressions are one. */
const hasHost = (expr: Expr): boolean => descendants(expr).some((inner) => inner.kind === "host");

function isSpelledLike({ reader }: Context, one: Span, other: Span): boolean {
  const spelling = ({ start, end }: Span): string =>
    reader.tokens
      .slice(start, end)
      .map((token) => token.key || token.value)
      .join(" ");
  return one.end - one.start === other.end - other.start && spelling(one) === spelling(other);
}

function positionOf(context: Context, select: Select, expr: Expr): string | undefined {
  if (select.items.some(({ value }) => value.kind === "star")) return undefined;
  if (!hasHost(expr) && !isPseudoColumn(expr, "ROWNUM")) return undefined;
  const index = select.items.findIndex((item) => isSpelledLike(context, item.value, expr));
  return index < 0 ? undefined : String(index + 1);
}

/** Computes once, in FROM, each key of GROUP BY that has a host variable and that a position cannot stand for. */
export function withGroupingKeys(context: Context, select: Select, rows: Rows, outputs: readonly Expr[]): Rows {
  const meanings = new Map<Expr, Value>();
  const columns = (select.groupBy?.items ?? []).flatMap((key) => {
    if (isConstant(key) || !hasHost(key)) return [];
    const uses = outputs.filter((expr) => isSpelledLike(context, expr, key));
    if (uses.length === (positionOf(context, select, key) ? 2 : 1)) return [];
    const { sql, type } = translate(context, rows.scope, key);
    const name = context.freshName("key");
    for (const use of uses) meanings.set(use, { sql: name, type });
    return [`${sql} AS ${name}`];
  });
  if (columns.length === 0) return rows;
  const from = `${rows.from}, LATERAL (SELECT ${columns.join(", ")}) grouping_keys`;
  return { ...rows, from, scope: withSpecial(rows.scope, (expr) => meanings.get(expr)) };
}

/** GROUP BY and HAVING, which Oracle takes in either order. */
export function groupingEdits(context: Context, select: Select, scope: Scope): Edit[] {
  const { groupBy, having } = select;
  const edits = (groupBy?.items ?? []).map((key): Edit => [
    key,
    isConstant(key) || key.kind === "number"
      ? CONSTANT
      : (positionOf(context, select, key) ?? translate(context, scope, key).sql),
  ]);
  if (!having) return edits;
  const sql = context.print(having, translateEach(context, scope, [having.condition]));
  return groupBy && groupBy.start > having.start
    ? [...edits, [having, ""], [after(groupBy), ` ${sql}`]]
    : [...edits, [having, sql]];
}

export function orderingEdits(context: Context, select: Select, orderBy: Query["orderBy"], scope: Scope): Edit[] {
  if (!orderBy) return [];
  if (orderBy.siblings)
    return select.connectBy ? [[orderBy, ""]] : context.refuse(orderBy, "ORDER SIBLINGS BY without CONNECT BY");
  const aliased = (expr: Expr): SelectItem | undefined =>
    expr.kind === "name" && expr.name.parts.length === 1
      ? select.items.find(({ alias }) => alias && folded(alias) === lastPart(expr.name))
      : undefined;
  // Within an expression Oracle still knows the list's aliases, and PostgreSQL does not.
  const sorting = withSpecial(scope, (expr) => {
    const item = aliased(expr);
    if (!item) return rowPlace(context, scope, expr);
    const value = translate(context, scope, item.value);
    return { ...value, sql: operand(value), compound: false };
  });
  return orderBy.items
    .filter(({ value }) => !aliased(value))
    .map(({ value }) => [
      value,
      positionOf(context, select, value) ?? (isConstant(value) ? CONSTANT : translate(context, sorting, value).sql),
    ]);
}
