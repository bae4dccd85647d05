import { DATE } from "../catalog/types.ts";
import { sql, written } from "../print/code.ts";
import { quoteText } from "../print/names.ts";
import type { ExprOf, IntervalField, Span } from "../syntax/tree.ts";
import { tokenAt } from "../syntax/walk.ts";
import type { Rewriter } from "./rewriter.ts";
import { NULL_VALUE, type Value } from "./value.ts";

const FIELDS: readonly IntervalField[] = ["YEAR", "MONTH", "DAY", "HOUR", "MINUTE", "SECOND"];
/** In months or in seconds, and how many of each fill the next larger. */
const UNITS: Readonly<Record<IntervalField, readonly [size: number, limit: number]>> = {
  YEAR: [12, Infinity],
  MONTH: [1, 12],
  DAY: [86_400, Infinity],
  HOUR: [3600, 24],
  MINUTE: [60, 60],
  SECOND: [1, 60],
};
const DATE_LITERAL = /^\s*\d{1,4}-\d\d?-\d\d?\s*$/;
const TIMESTAMP_LITERAL = /^\s*\d{1,4}-\d\d?-\d\d?\s+\d\d?:\d\d?(?::\d\d?(?:\.(\d+))?)?/;

/** Oracle's sign covers every field, and its hours carry into days. */
function intervalText(rewriter: Rewriter, expr: ExprOf<"interval">): string {
  const fields = FIELDS.slice(FIELDS.indexOf(expr.first), FIELDS.indexOf(expr.last) + 1);
  const [, sign, whole = "", fraction = ""] =
    /^\s*([-+]?)\s*(\d+(?:(?:[-:]|\s+)\d+)*)(\.\d*)?\s*$/.exec(expr.token.value) ?? [];
  const amounts = whole.split(/[-:\s]+/).map(Number);
  const fits = fields.every(
    (field, index) => (amounts[index] ?? 0) < (index === 0 ? 10 ** (expr.leadingDigits ?? 2) : UNITS[field][1]),
  );
  const isMixed = fields.includes("MONTH") && fields.includes("DAY");
  const isSingleTime =
    fields.length === 1 && (amounts[0] ?? 0) < 1e9 && UNITS[expr.first][0] !== 12 && expr.first !== "DAY";
  if (sign === undefined || amounts.length !== fields.length || isMixed || (!fits && !isSingleTime)) {
    rewriter.reject(expr, "the interval does not fit its fields");
  }
  const total = fields.reduce((sum, field, index) => sum + (amounts[index] ?? 0) * UNITS[field][0], 0);
  const minus = sign === "-" ? "-" : "";
  if (expr.first === "YEAR" || expr.first === "MONTH") return `${minus}${total} months`;
  // Shifting the point in the text keeps a half exact, which multiplying would not.
  const digits = Math.min(expr.fractionDigits ?? 6, 6);
  const ticks = Math.round(Number(`${total % 86_400}${fraction}e${digits}`));
  const rest = ticks / 10 ** digits;
  const days = Math.floor(total / 86_400);
  const pieces = [days > 0 ? `${minus}${days} days` : "", rest > 0 || days === 0 ? `${minus}${rest} seconds` : ""];
  return pieces.filter(Boolean).join(" ");
}

function rewriteDatetime(rewriter: Rewriter, expr: ExprOf<"datetime">): Value {
  const type = rewriter.binding.typeOf(expr);
  const [shape, fraction = ""] = (expr.type === "DATE" ? DATE_LITERAL : TIMESTAMP_LITERAL).exec(expr.token.value) ?? [];
  if (!shape) rewriter.reject(expr, `the ${expr.type} literal does not match its format`);
  if (/[1-9]/.test(fraction.slice(6)))
    rewriter.note("date-arithmetic", expr, "differs", "a timestamp keeps six digits of a second");
  if (type.family === "zoned") noteZone(rewriter, expr);
  const code = written(expr, [[tokenAt(expr.start), type.family === "zoned" ? "TIMESTAMPTZ" : "TIMESTAMP"]]);
  return { code, type: expr.type === "DATE" ? DATE : type };
}

export function noteFloat(rewriter: Rewriter, span: Span): void {
  rewriter.note("function", span, "differs", "a binary floating-point number is computed and printed in decimal");
}

export function noteZone(rewriter: Rewriter, expr: Span): void {
  rewriter.note(
    "date-arithmetic",
    expr,
    "differs",
    "the moment is kept but its time zone is not, so it shows in the session's",
  );
}

export function rewriteLiteral(
  rewriter: Rewriter,
  expr: ExprOf<"number" | "string" | "null" | "default" | "datetime" | "interval">,
): Value {
  const type = rewriter.binding.typeOf(expr);
  switch (expr.kind) {
    case "number":
      if (/[fd]$/i.test(expr.token.text)) noteFloat(rewriter, expr);
      return { code: written(expr), type, literal: expr.token.text.replace(/[fd]$/i, "") };
    case "string":
      if (expr.token.value) return { code: written(expr), type, literal: expr.token.value, untyped: true };
      rewriter.note("empty-string", expr, "emulated", "'' becomes NULL, which is what it means in Oracle");
      return NULL_VALUE;
    case "null":
    case "default":
      return { ...NULL_VALUE, code: written(expr) };
    case "datetime":
      return rewriteDatetime(rewriter, expr);
    case "interval":
      return { code: sql`INTERVAL ${quoteText(intervalText(rewriter, expr))}`, type };
  }
}
