import { type Code, type Edit, sql, written } from "../print/code.ts";
import type { Clause, Merge } from "../syntax/tree.ts";
import { after, descendants, lastPart, rowOf, tokenAt } from "../syntax/walk.ts";
import { rewrite } from "./expression.ts";
import { place, type Placed } from "./from.ts";
import type { Rewriter } from "./rewriter.ts";
import { assignmentEdits, insertionEdits, noteRepeatedSequences } from "./stored-values.ts";
import { operand } from "./value.ts";

function and(rewriter: Rewriter, clause: Clause | undefined): Code {
  if (!clause) return "";
  const { code } = rewrite(rewriter, clause.condition);
  return clause.condition.kind === "or" ? sql` AND (${code})` : sql` AND ${code}`;
}

/** DELETE WHERE judges the row as the UPDATE leaves it. */
function afterUpdate(
  rewriter: Rewriter,
  table: Placed,
  { assignments }: NonNullable<Merge["matched"]>,
  test: Clause,
): Code {
  return rewriter.scoped(() => {
    for (const expr of descendants(test.condition)) {
      const meaning = rewriter.binding.meanings.get(expr);
      if (expr.kind !== "name" || meaning?.kind !== "column") continue;
      if (expr.name.parts.length > 1 && meaning.relation !== table.relation) continue;
      const assignment = assignments.find(({ columns }) =>
        columns.some((column) => lastPart(column) === lastPart(expr.name)),
      );
      if (assignment && assignment.columns.length > 1)
        rewriter.refuse(expr, "DELETE WHERE on a column that is set in a list");
      const value = assignment && rewrite(rewriter, assignment.value);
      if (value) rewriter.substitute(expr, { ...value, code: operand(value), compound: false });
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
