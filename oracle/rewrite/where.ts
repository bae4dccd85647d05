import type { Expr } from "../parse/tree.ts";
import { withoutParentheses } from "../parse/walk.ts";
import type { Context } from "./context.ts";
import { translate } from "./expression.ts";
import type { Scope } from "./scope.ts";
import type { Edit } from "./source-text.ts";

/** A condition without the conjuncts that went elsewhere, in its own layout; undefined if none is left. */
export function conditionWithout(
  context: Context,
  scope: Scope,
  condition: Expr,
  taken: readonly Expr[],
): string | undefined {
  if (taken.includes(condition)) return undefined;
  const inner = withoutParentheses(condition);
  if (inner.kind !== "and" || taken.length === 0) return translate(context, scope, condition).sql;
  const edits: Edit[] = [];
  let first: Expr | undefined;
  for (const item of inner.items) {
    const sql = conditionWithout(context, scope, item, taken);
    if (sql !== undefined) first ??= item;
    edits.push(sql === undefined ? [{ start: item.start - 1, end: item.end }, ""] : [item, sql]);
  }
  if (!first) return undefined;
  return context.print(condition, [[inner, context.print({ start: first.start, end: inner.end }, edits)]]);
}
