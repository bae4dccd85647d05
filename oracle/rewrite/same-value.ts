import type { Expr } from "../syntax/tree.ts";
import { descendants, lastPart, qualifierOf, spanning, withoutParentheses } from "../syntax/walk.ts";
import type { Rewriter } from "./rewriter.ts";

/** An expression of the block's own columns, cut into those columns and the text between them. */
interface Shape {
  readonly columns: readonly { readonly name: string; readonly qualifier?: string }[];
  readonly between: string;
}

function shapeOf(rewriter: Rewriter, expressions: readonly Expr[]): Shape {
  const names = expressions
    .flatMap((expr) => descendants(expr))
    .flatMap((expr) => {
      const meaning = rewriter.binding.meanings.get(expr);
      return expr.kind === "name" && meaning?.kind === "column" && !meaning.isOuter ? [expr.name] : [];
    })
    .toSorted((a, b) => a.start - b.start);
  const whole = spanning(expressions);
  const starts = [whole.start, ...names.map(({ end }) => end)];
  return {
    columns: names.map((name) => ({ name: lastPart(name), qualifier: qualifierOf(name) })),
    between: starts.map((start, index) => rewriter.spellingOf({ start, end: names[index]?.start ?? whole.end })).join(),
  };
}

/** Whether two runs of one block's expressions are spelled alike, though only one may say whose a column is. */
export function areSameValues(rewriter: Rewriter, ones: readonly Expr[], others: readonly Expr[]): boolean {
  const one = shapeOf(rewriter, ones);
  const other = shapeOf(rewriter, others);
  return (
    one.between === other.between &&
    one.columns.every(({ name, qualifier }, index) => {
      const theirs = other.columns[index];
      return name === theirs?.name && (!qualifier || !theirs.qualifier || qualifier === theirs.qualifier);
    })
  );
}

export function isSameValue(rewriter: Rewriter, one: Expr, other: Expr): boolean {
  return one.kind === other.kind && areSameValues(rewriter, [one], [other]);
}

/** The same, whatever parentheses stand around either. */
export function repeats(rewriter: Rewriter, one: Expr, other: Expr): boolean {
  return isSameValue(rewriter, withoutParentheses(one), withoutParentheses(other));
}
