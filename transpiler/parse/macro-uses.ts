import type { Origin, Token } from "../preprocess/token.ts";
import { constantOf, literalText } from "./constants.ts";
import type { Expr } from "./tree.ts";
import { isArithmetic } from "./type-facts.ts";

function comesFrom(token: Token | undefined, origin: Origin): boolean {
  for (let at = token?.origin; at; at = at.parent) if (at === origin) return true;
  return false;
}

/** The macro uses, innermost first, that produced `tokens[first..last]` and nothing else. */
function exactOrigins(tokens: readonly Token[], first: number, last: number): Origin[] {
  const exact: Origin[] = [];
  for (let origin = tokens[first]!.origin; origin; origin = origin.parent) {
    if (comesFrom(tokens[first - 1], origin) || comesFrom(tokens[last + 1], origin)) break;
    if (comesFrom(tokens[last], origin)) exact.push(origin);
  }
  return exact;
}

const isConstant = (value: Expr): boolean =>
  literalText(value) !== undefined || (isArithmetic(value.type) && constantOf(value) !== undefined);

/** Puts back the names of the constant macros that an expression was written with. */
export function withMacroNames(expression: Expr, tokens: readonly Token[], first: number, last: number): Expr {
  let value = expression;
  for (const origin of exactOrigins(tokens, first, last)) {
    if (origin.kind !== "macro" || origin.macro.parameters || origin.macro.name.startsWith("__")) continue;
    if (isConstant(value)) value = { kind: "named", macro: origin.macro, value, type: value.type, place: value.place };
  }
  return value;
}
