import { type Code, type Edit, joined, sql, written } from "../print/code.ts";
import type { Expr, Select } from "../syntax/tree.ts";
import { after, descendants, withoutParentheses } from "../syntax/walk.ts";
import { isAggregate } from "./aggregate.ts";
import { concatenation } from "./concatenation.ts";
import { rewrite, rewriteEach, unconverted } from "./expression.ts";
import { hasNestedAggregates } from "./nested-aggregates.ts";
import type { Rewriter } from "./rewriter.ts";
import { areSameValues, isSameValue, repeats, repeatsInSubqueries } from "./same-value.ts";
import type { QueryBlock, Rows } from "./select.ts";
import type { Value } from "./value.ts";

/** Sorts and groups nothing, where PostgreSQL would take a literal for a position or refuse it. */
export const NO_KEY = "NULL::integer";

export function isConstant(expr: Expr): boolean {
  const inner = withoutParentheses(expr);
  if (inner.kind === "unary") return ["+", "-"].includes(inner.operator) && isConstant(inner.operand);
  return ["number", "string", "null", "host"].includes(inner.kind);
}

/** Each use of a host variable is a parameter of its own, so PostgreSQL cannot see that two such expressions are one. */
const hasHost = (expr: Expr): boolean => descendants(expr).some(({ kind }) => kind === "host");

/** The position in the select list of a key that PostgreSQL would not recognise there by its text. */
export function positionOf(rewriter: Rewriter, { items }: Select, expr: Expr): string | undefined {
  const isElusive = hasHost(expr) || rewriter.binding.isPseudocolumn(expr, "ROWNUM");
  if (!isElusive || items.some(({ value }) => value.kind === "star")) return undefined;
  const index = items.findIndex((item) => repeats(rewriter, item.value, expr));
  return index < 0 ? undefined : String(index + 1);
}

function keysOf(key: Expr): Expr[] {
  const isSet = key.kind === "grouping-sets" || (key.kind === "list" && key.items.length > 1);
  return isSet ? key.items.flatMap(keysOf) : [withoutParentheses(key)];
}

/** `a || b || c` holds `a || b`, which one concat() of all three would not. */
function extendConcatenations(rewriter: Rewriter, outputs: readonly Expr[], key: Expr): void {
  if (key.kind !== "concat") return;
  const count = key.items.length;
  for (const expr of outputs.toReversed()) {
    if (expr.kind !== "concat" || expr.items.length <= count) continue;
    if (!areSameValues(rewriter, expr.items.slice(0, count), key.items)) continue;
    const rest = expr.items.slice(count).map((item) => rewrite(rewriter, item));
    rewriter.substitute(expr, concatenation([unconverted(rewriter, key), ...rest]));
  }
}

/**
 * Makes each use of a key of GROUP BY the same code as the key. One that has a host variable, or that a subquery
 * repeats, is computed once, in FROM.
 */
export function withGroupingKeys(rewriter: Rewriter, block: QueryBlock, rows: Rows): Rows {
  const { select, outputs } = block;
  const keys = (select.groupBy?.items ?? []).flatMap(keysOf).filter((key) => key.kind !== "name" && !isConstant(key));
  const columns: Code[] = [];
  for (const key of keys) {
    const uses = outputs.filter((expr) => isSameValue(rewriter, expr, key));
    const isPositional = uses.length === 2 && keyPosition(rewriter, block, key) !== undefined;
    const isExtended = key.kind === "concat";
    const nested = repeatsInSubqueries(rewriter, block, key);
    const isApart = nested.length > 0 || (hasHost(key) && (isExtended || (uses.length > 1 && !isPositional)));
    const isTypedOtherwise = uses.some(
      (use) => rewriter.binding.typeOf(use).family !== rewriter.binding.typeOf(key).family,
    );
    if (!isApart && !isTypedOtherwise) continue;
    let value: Value = unconverted(rewriter, key);
    if (isApart) {
      const name = rewriter.freshName("grouping_key");
      columns.push(sql`${value.code} AS ${name}`);
      value = { code: name, type: value.type };
    }
    for (const use of [...uses, ...nested]) rewriter.substitute(use, value);
  }
  for (const key of keys) extendConcatenations(rewriter, outputs, key);
  if (columns.length === 0) return rows;
  return { ...rows, from: sql`${rows.from}, LATERAL (SELECT ${joined(columns)}) grouping_keys`, isWrapped: true };
}

/** PostgreSQL gives an aggregate of an outer query's columns to that query, and Oracle to the one that it stands in. */
export function withOwnAggregates(rewriter: Rewriter, { outputs }: QueryBlock, rows: Rows): Rows {
  const { binding } = rewriter;
  const columns: Code[] = [];
  for (const total of outputs.filter((expr) => isAggregate(rewriter, expr))) {
    const mentions = descendants(total).flatMap((expr) => {
      const meaning = binding.meanings.get(expr);
      return meaning?.kind === "column" ? [{ expr, isOuter: meaning.isOuter }] : [];
    });
    const [first] = mentions;
    if (!first || mentions.some(({ isOuter }) => !isOuter)) continue;
    const name = rewriter.freshName("outer_value");
    const { code, type } = unconverted(rewriter, first.expr);
    columns.push(sql`${code} AS ${name}`);
    rewriter.substitute(first.expr, { code: name, type });
  }
  if (columns.length === 0) return rows;
  return { ...rows, from: sql`${rows.from}, (SELECT ${joined(columns)}) outer_values`, isWrapped: true };
}

/** A position serves only where the select list has the key as it is. */
function keyPosition(rewriter: Rewriter, block: QueryBlock, key: Expr): string | undefined {
  const { select, use } = block;
  const isPlain = select.groupBy?.items.includes(key) && !use.conversions && !hasNestedAggregates(rewriter, block);
  return isPlain ? positionOf(rewriter, select, key) : undefined;
}

/** GROUP BY and HAVING, which Oracle takes in either order. */
export function groupingEdits(rewriter: Rewriter, block: QueryBlock): Edit[] {
  const { groupBy, having } = block.select;
  const edits = (groupBy?.items ?? []).flatMap(keysOf).map((key): Edit => {
    if (isConstant(key)) return [key, NO_KEY];
    return [key, rewriter.visit(key)?.code ?? keyPosition(rewriter, block, key) ?? rewrite(rewriter, key).code];
  });
  if (!having) return edits;
  const code = written(having, rewriteEach(rewriter, [having.condition]));
  if (!groupBy || groupBy.start < having.start) return [...edits, [having, code]];
  return [...edits, [having, ""], [after(groupBy), [" ", code]]];
}
