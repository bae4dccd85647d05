import type { Clause, Merge } from "../parse/tree.ts";
import { lastPart, qualifierOf } from "../parse/walk.ts";
import { assignmentEdits, insertionEdits } from "./change.ts";
import type { Context } from "./context.ts";
import { translate } from "./expression.ts";
import { placeSource } from "./from.ts";
import { withSpecial, type Scope } from "./scope.ts";
import { after, tokenAt, type Edit } from "./source-text.ts";
import { operand } from "./value.ts";

export function translateMerge(context: Context, outer: Scope, merge: Merge): string {
  context.note("merge", merge, "emulated", "the WHERE of each branch of MERGE moves into its WHEN");
  const table = placeSource(context, outer, merge.target, "writes");
  const source = placeSource(context, outer, merge.using);
  const scope: Scope = { parent: outer, relations: [table, source] };
  const edits: Edit[] = [
    [merge.target, table.sql],
    [merge.using, source.sql],
    [merge.on, translate(context, scope, merge.on).sql],
  ];
  const and = (inner: Scope, clause: Clause | undefined): string => {
    if (!clause) return "";
    edits.push([clause, ""]);
    const { sql } = translate(context, inner, clause.condition);
    return clause.condition.kind === "or" ? ` AND (${sql})` : ` AND ${sql}`;
  };

  const { matched, notMatched } = merge;
  if (matched) {
    const condition = and(scope, matched.where);
    edits.push(
      [after(tokenAt(matched.start + 1)), condition],
      ...assignmentEdits(context, scope, table, matched.assignments),
    );
    // DELETE WHERE judges the row as the UPDATE leaves it.
    const updated = withSpecial(scope, (expr) => {
      if (expr.kind !== "name" || (qualifierOf(expr.name) ?? table.name) !== table.name) return undefined;
      const assignment = matched.assignments.find(({ columns }) =>
        columns.some((column) => lastPart(column) === lastPart(expr.name)),
      );
      const value = assignment && translate(context, scope, assignment.value);
      return value && { ...value, sql: operand(value), compound: false };
    });
    if (matched.deleteWhere) {
      edits.push([
        tokenAt(matched.start),
        `WHEN MATCHED${condition}${and(updated, matched.deleteWhere)} THEN DELETE${context.breakBefore(matched)}WHEN`,
      ]);
    }
  }
  if (notMatched) {
    const inserting: Scope = { parent: outer, relations: [source] };
    edits.push(
      [after(tokenAt(notMatched.start + 2)), and(inserting, notMatched.where)],
      ...insertionEdits(context, inserting, table, notMatched.insertion),
    );
  }
  return context.print(merge, edits);
}
