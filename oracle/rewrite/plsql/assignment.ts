import type { Declared } from "../../bind/binding.ts";
import { type Code, type Edit, sql, written } from "../../print/code.ts";
import type { StepOf } from "../../syntax/plsql-tree.ts";
import type { Expr } from "../../syntax/tree.ts";
import { withoutParentheses } from "../../syntax/walk.ts";
import { rewrite } from "../expression.ts";
import type { Rewriter } from "../rewriter.ts";
import { fetchedRecord } from "./collecting.ts";
import { Collection } from "./collections.ts";
import { clearing, fitted, handingOver, placesOf, rowOf } from "./places.ts";

/** The value for a variable that is no record. */
export function assignedValue(rewriter: Rewriter, value: Expr, declared: Declared | undefined): Code {
  // Only here '' is not NULL: a CHAR is padded with blanks.
  if (declared?.type.family === "char" && value.kind === "string" && value.token.value === "") return "''";
  return fitted(rewrite(rewriter, value), declared).code;
}

function assignRecord(rewriter: Rewriter, target: Expr, value: Expr): Code | undefined {
  const places = placesOf(rewriter, target);
  const inner = withoutParentheses(value);
  const isNull = inner.kind === "null";
  const declared = rewriter.binding.declaredOf(target);
  // A NULL would take its shape from a record whose fields are not known.
  if (isNull && declared?.form === "query-row" && !declared.fields.complete) {
    const record = places.map(({ code }) => code);
    return sql`${record} := json_populate_record(${record}, (SELECT json_object_agg(key, NULL) FROM json_each(row_to_json(${record}))));`;
  }
  if (isNull) return clearing(places);
  const row = rowOf(rewriter, inner);
  if (row) return handingOver(rewriter, value, row, places);
  if (declared?.form === "row") return undefined;
  // A function's result.
  const record = fetchedRecord(rewriter);
  return sql`${record} := ${rewrite(rewriter, value).code}; ${handingOver(rewriter, value, { record }, places)}`;
}

export function rewriteAssignment(
  rewriter: Rewriter,
  { target, value }: Pick<StepOf<"assign">, "target" | "value">,
): Code {
  const meaning = rewriter.binding.meanings.get(target);
  const declared = rewriter.binding.declaredOf(target);
  if (meaning?.kind === "variable" && declared?.form === "array")
    return new Collection(rewriter, meaning).assignment(value);
  const whole = declared?.type.family === "record" ? assignRecord(rewriter, target, value) : undefined;
  if (whole) return whole;
  const [place] = placesOf(rewriter, target);
  const edits: readonly [Edit, Edit] = [
    [target, place?.code ?? ""],
    [value, assignedValue(rewriter, value, declared)],
  ];
  // A parameter that is given back does not stand after its target.
  const statement =
    target.start < value.start
      ? written({ start: target.start, end: value.end }, edits)
      : sql`${edits[0][1]} := ${edits[1][1]}`;
  return sql`${place?.writing?.before ?? ""}${statement};${place?.writing?.after ?? ""}`;
}
