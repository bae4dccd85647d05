import { type Code, type Edit, joined, sql } from "../print/code.ts";
import { identifier, quoteName } from "../print/names.ts";
import type { Expr, OrderBy } from "../syntax/tree.ts";
import { after, before, descendants, lastToken, withoutParentheses } from "../syntax/walk.ts";
import { rewrite } from "./expression.ts";
import { isConstant, NO_KEY, positionOf } from "./grouping.ts";
import { columnName } from "./query.ts";
import type { Rewriter } from "./rewriter.ts";
import { useRowPlaces } from "./rowid.ts";
import { repeats } from "./same-value.ts";
import type { QueryBlock } from "./select.ts";

/** The select item that an expression in ORDER BY repeats or names. */
function indexOf(rewriter: Rewriter, { select }: QueryBlock, expr: Expr): number {
  const meaning = rewriter.binding.meanings.get(expr);
  return select.items.findIndex((item) =>
    meaning?.kind === "alias" ? item === meaning.item : repeats(rewriter, item.value, expr),
  );
}

/** A number alone is a position, and Oracle drops its fraction. */
function positionIn(key: Expr): string | undefined {
  const inner = withoutParentheses(key);
  return inner.kind === "number" ? String(Math.trunc(Number.parseFloat(inner.token.text))) : undefined;
}

/** After DISTINCT Oracle sorts by anything made of the columns, and PostgreSQL only by a column. */
function sortOutside(rewriter: Rewriter, block: QueryBlock, orderBy: OrderBy): Edit[] {
  const { select } = block;
  const isColumn = (expr: Expr): boolean =>
    ["number", "name"].includes(expr.kind) || indexOf(rewriter, block, expr) >= 0;
  if (!select.distinct || orderBy.items.every(({ value }) => isColumn(value))) return [];
  const hasStar = select.items.some(({ value }) => value.kind === "star");
  for (const expr of orderBy.items.flatMap(({ value }) => (value.kind === "number" ? [] : descendants(value)))) {
    const index = hasStar || ["number", "string"].includes(expr.kind) ? -1 : indexOf(rewriter, block, expr);
    const isNamed = expr.kind === "name" && rewriter.binding.meanings.get(expr)?.kind === "column";
    const name = index >= 0 ? columnName(index) : isNamed && identifier(lastToken(expr.name));
    if (name) rewriter.substitute(expr, { code: `unsorted.${name}`, type: rewriter.binding.typeOf(expr) });
  }
  const { columns } = rewriter.binding.columnsOf(select);
  const list = columns.map(({ name }, index) => columnName(index) + (name ? ` AS ${quoteName(name)}` : ""));
  return [
    [before(select), sql`SELECT ${hasStar ? "*" : joined(list)} FROM (`],
    [after(select), sql`) unsorted${hasStar ? "" : sql` (${joined(columns.map((_, index) => columnName(index)))})`}`],
  ];
}

/** `isIdle` says that the block gives one row at most, which is the first one found. */
export function orderingEdits(rewriter: Rewriter, block: QueryBlock, isIdle: boolean): Edit[] {
  const { select, query, isGrouped } = block;
  const orderBy = query?.orderBy;
  if (!orderBy) return [];
  if (orderBy.siblings && !select.connectBy) rewriter.reject(orderBy, "ORDER SIBLINGS BY needs CONNECT BY");
  if (orderBy.siblings || isIdle || (isGrouped && !select.groupBy)) {
    return query.paging?.withTies ? rewriter.refuse(orderBy, "WITH TIES in this query") : [[orderBy, ""]];
  }
  const wrapping = sortOutside(rewriter, block, orderBy);
  useRowPlaces(
    rewriter,
    orderBy.items.flatMap(({ value }) => descendants(value)),
  );
  const keyOf = (value: Expr): Code => {
    if (wrapping.length > 0) return isConstant(value) ? NO_KEY : rewrite(rewriter, value).code;
    const inner = withoutParentheses(value);
    if (inner.kind === "name" && rewriter.binding.meanings.get(inner)?.kind === "alias")
      return identifier(inner.name.parts[0]);
    return positionOf(rewriter, select, value) ?? (isConstant(value) ? NO_KEY : rewrite(rewriter, value).code);
  };
  return [...wrapping, ...orderBy.items.map(({ value }): Edit => [value, positionIn(value) ?? keyOf(value)])];
}
