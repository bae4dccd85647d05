import { type Code, type Edit, written } from "../print/code.ts";
import type { Expr } from "../syntax/tree.ts";
import { withoutParentheses } from "../syntax/walk.ts";
import { rewrite } from "./expression.ts";
import type { Rewriter } from "./rewriter.ts";

/** A condition without the conjuncts that went elsewhere, in its own layout; undefined if none is left. */
export function conditionWithout(rewriter: Rewriter, condition: Expr, taken: ReadonlySet<Expr>): Code | undefined {
  if (taken.has(condition)) return undefined;
  const inner = withoutParentheses(condition);
  if (inner.kind !== "and" || taken.size === 0) return rewrite(rewriter, condition).code;
  const edits: Edit[] = [];
  let first: Expr | undefined;
  for (const item of inner.items) {
    const code = conditionWithout(rewriter, item, taken);
    if (code !== undefined) first ??= item;
    edits.push(code === undefined ? [{ start: item.start - 1, end: item.end }, ""] : [item, code]);
  }
  return first && written(condition, [[inner, written({ start: first.start, end: inner.end }, edits)]]);
}
