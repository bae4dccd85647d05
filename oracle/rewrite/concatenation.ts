import { isWhole, TEXT, type Type } from "../catalog/types.ts";
import { type Code, sql } from "../print/code.ts";
import type { ExprOf } from "../syntax/tree.ts";
import { asText } from "./convert.ts";
import { rewrite } from "./expression.ts";
import type { Rewriter } from "./rewriter.ts";
import { typed, type Value } from "./value.ts";

/** `gaps` is the blank or line break to put before each operand. */
export function concatenation(values: readonly Value[], type: Type = TEXT, gaps: readonly Code[] = []): Value {
  // concat() itself prints integers and padded text as Oracle does.
  const operands = values.map((value) =>
    isWhole(value.type) || (value.type.family === "char" && !value.untyped) ? value : asTypedText(value),
  );
  const code = sql`concat(${operands.map((value, index) => (index > 0 ? [",", gaps[index] ?? " ", value.code] : value.code))})`;
  const isNeverEmpty = values.some((value) => value.literal !== undefined);
  return { code: isNeverEmpty ? code : sql`NULLIF(${code}, '')`, type: { ...type, family: "text" } };
}

/** Text that keeps its trailing blanks wherever it stands. */
export function asTypedText(value: Value): Value {
  const text = asText(value);
  return typed({ ...text, type: { ...text.type, family: "text" } });
}

export function rewriteConcatenation(
  rewriter: Rewriter,
  expr: ExprOf<"concat" | "and" | "or" | "list" | "grouping-sets">,
): Value {
  rewriter.note("concatenation", expr, "emulated", "|| becomes concat(), which skips NULL");
  const values = expr.items.map((item) => rewrite(rewriter, item));
  const gaps = expr.items.map((item) => rewriter.gapBefore(item));
  return concatenation(values, rewriter.binding.typeOf(expr), gaps);
}
