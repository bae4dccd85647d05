import type { Type } from "../catalog/types.ts";
import { type Code, type Edit, sql, written } from "../print/code.ts";
import type { Clause, Expr, Merge } from "../syntax/tree.ts";
import { after, descendants, holds, lastPart, rowOf, tokenAt } from "../syntax/walk.ts";
import { rewrite } from "./expression.ts";
import { place, type Placed } from "./from.ts";
import type { Rewriter } from "./rewriter.ts";
import { assignmentEdits, insertionEdits, noteRepeatedSequences } from "./stored-values.ts";
import { spellingOf } from "./type-spelling.ts";
import { cast, operand, type Value } from "./value.ts";

function and(rewriter: Rewriter, clause: Clause | undefined): Code {
  if (!clause) return "";
  const { code } = rewrite(rewriter, clause.condition);
  return clause.condition.kind === "or" ? sql` AND (${code})` : sql` AND ${code}`;
}

/** A value as its column will hold it, rounded or padded. */
function asStored(value: Value, type: Type): Value {
  const spelling =
    type.family === "char" || (type.family === "number" && type.scale !== undefined) ? spellingOf(type) : undefined;
  return spelling ? cast(value, spelling, type) : { ...value, code: operand(value), compound: false };
}

/** DELETE WHERE judges the row as the UPDATE leaves it. */
function afterUpdate(
  rewriter: Rewriter,
  table: Placed,
  { assignments }: NonNullable<Merge["matched"]>,
  test: Clause,
): Code {
  return rewriter.scoped(() => {
    const direct = new Set(descendants(test.condition));
    for (const [expr, meaning] of rewriter.binding.meanings) {
      if (expr.kind !== "name" || meaning.kind !== "column" || !holds(test, expr)) continue;
      if (meaning.relation && meaning.relation !== table.relation) continue;
      const assignment = assignments.find(({ columns }) =>
        columns.some((column) => lastPart(column) === lastPart(expr.name)),
      );
      if (!assignment) continue;
      if (assignment.columns.length > 1 || assignment.value.kind === "default")
        rewriter.refuse(expr, "DELETE WHERE on a column that is set in a list or to its DEFAULT");
      // In a subquery, a bare name may come to mean a column of the subquery's tables.
      const isBare = (inner: Expr): boolean => inner.kind === "name" && inner.name.parts.length === 1;
      if (!direct.has(expr) && (!meaning.relation || descendants(assignment.value).some(isBare)))
        rewriter.refuse(expr, "a subquery in DELETE WHERE on an updated column, with names that lack their tables,");
      rewriter.substitute(expr, asStored(rewrite(rewriter, assignment.value), rewriter.binding.typeOf(expr)));
    }
    return and(rewriter, test);
  });
}

export function rewriteMerge(rewriter: Rewriter, merge: Merge): Code {
  rewriter.note("merge", merge, "emulated", "the WHERE of each branch of MERGE moves into its WHEN");
  const { matched, notMatched } = merge;
  const table = place(rewriter, merge.target, "writes");
  const edits: Edit[] = [
    [merge.target, table.code],
    [merge.using, place(rewriter, merge.using).code],
    [merge.on, rewrite(rewriter, merge.on).code],
  ];
  for (const moved of [matched?.where, matched?.deleteWhere, notMatched?.where]) if (moved) edits.push([moved, ""]);
  if (matched) {
    const condition = and(rewriter, matched.where);
    edits.push([after(tokenAt(matched.start + 1)), condition], ...assignmentEdits(rewriter, matched.assignments));
    if (matched.deleteWhere) {
      const test = afterUpdate(rewriter, table, matched, matched.deleteWhere);
      edits.push([
        tokenAt(matched.start),
        sql`WHEN MATCHED${condition}${test} THEN DELETE${rewriter.breakBefore(matched)}WHEN`,
      ]);
    }
  }
  if (notMatched) {
    noteRepeatedSequences(rewriter, rowOf(notMatched.insertion));
    edits.push(
      [after(tokenAt(notMatched.start + 2)), and(rewriter, notMatched.where)],
      ...insertionEdits(rewriter, notMatched.insertion),
    );
  }
  return written(merge, edits);
}
