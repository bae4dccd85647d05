import { commonType, isMoment, isText, NULL, TEXT, type Type, UNKNOWN } from "../catalog/types.ts";
import type { Expr } from "../syntax/tree.ts";
import type { Binder } from "./binder.ts";

/** Whether Oracle converts text that meets a value of this type. */
const outranksText = (type: Type): boolean => isMoment(type) || ["number", "raw", "interval"].includes(type.family);

export function matchAll(binder: Binder, expressions: readonly Expr[], type: Type): void {
  for (const expr of expressions) binder.conversions.set(expr, { kind: "match", type });
}

/** Text is compared as a number or a date beside one, and blank-padded only where no side is a VARCHAR2. */
export function matchComparison(binder: Binder, left: Expr, others: readonly Expr[]): void {
  const all = [left, ...others];
  const types = all.map((expr) => binder.typeOf(expr));
  const texts = all.filter((expr) => isText(binder.typeOf(expr)));
  const ranking = types[0]?.family === "unknown" ? UNKNOWN : types.find(outranksText);
  if (ranking) return matchAll(binder, texts, ranking);
  if (types.some(({ family }) => family === "unknown")) return matchAll(binder, texts, UNKNOWN);
  if (types.some(({ family }) => family === "text")) return matchAll(binder, texts, TEXT);
  matchAll(binder, texts, { family: "char" });
}

/** The results of NVL, DECODE, CASE and the like take the type of the first. */
export function matchChoices(binder: Binder, results: readonly Expr[]): Type {
  const types = results.map((result) => binder.typeOf(result));
  const lead = types.find(({ family }) => family !== "null") ?? NULL;
  matchAll(binder, results, isText(lead) ? TEXT : lead);
  const type = commonType(types);
  return isText(type) ? { ...type, family: "text" } : type;
}
