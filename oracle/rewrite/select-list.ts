import { type Code, type Edit, sql } from "../print/code.ts";
import { quoteName } from "../print/names.ts";
import type { Expr, SelectItem } from "../syntax/tree.ts";
import { lastPart, withoutParentheses } from "../syntax/walk.ts";
import { asText, convert } from "./convert.ts";
import { rewrite } from "./expression.ts";
import { columnName, type QueryUse } from "./query.ts";
import type { Rewriter } from "./rewriter.ts";
import type { QueryBlock, Rows } from "./select.ts";
import { drawOnce } from "./sequence.ts";
import { spellingOf } from "./type-spelling.ts";
import { cast, type Value } from "./value.ts";

/** The keywords that PostgreSQL takes as a column's alias only after AS. */
const NEEDS_AS = /^(YEAR|MONTH|DAY|HOUR|MINUTE|SECOND|FILTER|OVER|PRECISION|VARYING|WITHIN|WITHOUT|CHARACTER|CHAR|TO)$/;

/** The program tells a TIMESTAMP from a DATE by its column's declared fraction, which an expression lacks. */
export function withDeclaredFraction(value: Value, isColumn: boolean): Value {
  const spelling = ["timestamp", "zoned"].includes(value.type.family) && !isColumn ? spellingOf(value.type) : undefined;
  return spelling ? cast(value, spelling, value.type) : value;
}

/** The program prints an interval with two leading digits, and a fraction with at most six. */
function forProgram(rewriter: Rewriter, expr: Expr, value: Value, isUnsorted: boolean): Value {
  const { family, precision = 2, scale = 6, inMonths } = value.type;
  const meaning = rewriter.binding.meanings.get(expr);
  const isColumn = meaning?.kind === "column";
  const isStored = isColumn && meaning.relation?.kind === "table";
  const isComputedSpan = family === "interval" && inMonths !== undefined && !isStored;
  if (isComputedSpan && isUnsorted) return asText(value);
  const hasOtherDigits = isComputedSpan
    ? precision !== 2 || (!inMonths && scale !== 6)
    : (family === "timestamp" || family === "zoned") && scale > 6;
  if (hasOtherDigits) {
    const message = `fetched as text, this ${isComputedSpan ? "interval" : "timestamp"} has other padding than in Oracle`;
    rewriter.note("date-arithmetic", expr, "differs", message);
  }
  return withDeclaredFraction(value, isColumn);
}

/** What must follow the value for its column to have the name that it had, or that is wanted. */
function naming(rewriter: Rewriter, { value, alias }: SelectItem, position: number, use: QueryUse): Code {
  if (alias) return rewriter.source.at(value.end).key !== "AS" && NEEDS_AS.test(alias.key) ? " AS" : "";
  const inner = withoutParentheses(value);
  if (inner.kind !== "name") return use.namesColumns ? ` AS ${columnName(position)}` : "";
  const isRenamed = rewriter.binding.meanings.get(inner)?.kind !== "column";
  const isRead = use.namesColumns || !(use.delivered || use.conversions || use.rowPlaces || use.onlyExistence);
  return isRenamed && isRead ? ` AS ${quoteName(lastPart(inner.name))}` : "";
}

export function listEdits(rewriter: Rewriter, { select, query, use, tables }: QueryBlock, rows: Rows): Edit[] {
  drawOnce(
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
    const given = rewrite(rewriter, expr);
    let value = isAligned ? convert(given, use.conversions?.[position]) : given;
    if (given.type.family === "record") isAligned = false;
    if (use.delivered && !rewriter.block)
      value = forProgram(rewriter, expr, value, query !== undefined && !query.orderBy);
    edits.push([expr, sql`${value.code}${naming(rewriter, item, position, use)}`]);
  }
  if (select.into)
    edits.push([select.into, use.into?.(select.into) ?? rewriter.reject(select.into, "INTO cannot stand here")]);
  return edits;
}
