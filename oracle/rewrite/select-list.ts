import type { Conversion } from "../bind/binding.ts";
import { hasFraction, isText } from "../catalog/types.ts";
import { type Edit, sql } from "../print/code.ts";
import type { Expr } from "../syntax/tree.ts";
import { namingIn } from "./column-names.ts";
import { asText, convert } from "./convert.ts";
import { rewrite } from "./expression.ts";
import type { Rewriter } from "./rewriter.ts";
import type { QueryBlock, Rows } from "./select.ts";
import { drawOnce } from "./sequence.ts";
import { spellingOf, unsizedSpellingOf } from "./type-spelling.ts";
import { cast, type Value } from "./value.ts";

/** The program tells a TIMESTAMP from a DATE by its column's declared fraction, which an expression lacks. */
export function withDeclaredFraction(value: Value, isColumn: boolean): Value {
  const spelling = hasFraction(value.type) && !isColumn ? spellingOf(value.type) : undefined;
  return spelling ? cast(value, spelling, value.type) : value;
}

/** The program prints a computed interval with nine leading digits, and a fraction with at most six. */
function forProgram(rewriter: Rewriter, expr: Expr, value: Value, isUnsorted: boolean): Value {
  const { family, precision = 2, scale = 6, inMonths } = value.type;
  const meaning = rewriter.binding.meanings.get(expr);
  const isColumn = meaning?.kind === "column";
  const isStored = isColumn && meaning.relation?.kind === "table";
  const isComputedSpan = family === "interval" && inMonths !== undefined && !isStored;
  if (isComputedSpan && isUnsorted) return asText(value);
  const hasOtherDigits = isComputedSpan
    ? inMonths || precision !== 9 || scale !== 6
    : (family === "timestamp" || family === "zoned") && scale > 6;
  if (hasOtherDigits) {
    const message = `fetched as text, this ${isComputedSpan ? "interval" : "timestamp"} has other padding than in Oracle`;
    rewriter.note("date-arithmetic", expr, "differs", message);
  }
  return withDeclaredFraction(value, isColumn);
}

/** DISTINCT would make a NULL text before PostgreSQL sees which column it goes to. */
function withTypedNull(value: Value, conversion: Conversion | undefined): Value {
  const type = value.type.family === "null" && conversion?.kind === "store" ? conversion.type : undefined;
  const spelling = type && !isText(type) && unsizedSpellingOf(type);
  return spelling ? cast(value, spelling, type) : value;
}

export function listEdits(rewriter: Rewriter, block: QueryBlock, rows: Rows): Edit[] {
  const { select, query, use, tables } = block;
  const naming = namingIn(rewriter, block);
  const drawnBefore = drawOnce(
    rewriter,
    select.items.map((item) => item.value),
  );
  const edits: Edit[] = [];
  if (select.distinct && rewriter.source.at(select.distinct.start).key === "UNIQUE")
    edits.push([select.distinct, "DISTINCT"]);
  let isAligned = true;
  for (const [position, item] of select.items.entries()) {
    const expr = item.value;
    if (expr.kind === "star") {
      isAligned = false;
      if (rows.star && (!expr.qualifier || (select.connectBy && tables.length === 1))) edits.push([expr, rows.star]);
      continue;
    }
    const given = drawnBefore(expr, rewrite(rewriter, expr));
    let value = isAligned ? convert(given, use.conversions?.[position]) : given;
    if (isAligned && select.distinct) value = withTypedNull(value, use.conversions?.[position]);
    if (given.type.family === "record") isAligned = false;
    if (use.delivered && !rewriter.block)
      value = forProgram(rewriter, expr, value, query !== undefined && !query.orderBy);
    edits.push([expr, sql`${value.code}${naming(item, position, value !== given)}`]);
  }
  if (select.into)
    edits.push([select.into, use.into?.(select.into) ?? rewriter.reject(select.into, "INTO cannot stand here")]);
  return edits;
}
