import { negate } from "../emit/conditions.ts";
import * as ts from "../print/build.ts";
import type { TsExpr } from "../print/tree.ts";
import type { OutputFacts } from "./facts.ts";
import { type Fn, type List, rewrite } from "./tree-walk.ts";

const MIRRORED: Record<string, string> = { "<": ">", "<=": ">=", ">": "<", ">=": "<=" };
const OPPOSITES: Record<string, string> = { "<": ">=", "<=": ">", ">": "<=", ">=": "<" };

export const isComparison = (test: TsExpr): boolean =>
  test.kind === "binary" && (test.operator in OPPOSITES || test.operator === "===" || test.operator === "!==");

/** Its value is `true` or `false`, and no other that is only as good as one. */
export function isBoolean(test: TsExpr): boolean {
  if (test.kind === "prefix") return test.operator === "!";
  if (test.kind !== "binary") return false;
  return test.operator === "&&" || test.operator === "||"
    ? [test.left, test.right].every(isBoolean)
    : isComparison(test);
}

/** A test of a function turned round, if that reads as well. */
export function oppositeOf(test: TsExpr, fn: Fn): TsExpr | undefined {
  if (test.kind !== "binary") return negate(test);
  const { left, operator, right } = test;
  if (operator === "&&" || operator === "||") {
    const [first, second] = [oppositeOf(left, fn), oppositeOf(right, fn)];
    return first && second && ts.binary(first, operator === "&&" ? "||" : "&&", second);
  }
  const opposite = OPPOSITES[operator];
  if (!opposite) return negate(test);
  // With NaN, `a < b` and `a >= b` are both false.
  return fn.ordersOnlyIntegers ? ts.binary(left, opposite, right) : undefined;
}

/** `0 === count` as `count === 0`, and `!(a !== b && c > d)` as `a === b || c <= d`. */
export function straightenTests(fn: Fn, facts: OutputFacts): List {
  const expression = (part: TsExpr): TsExpr => {
    if (part.kind === "prefix" && part.operator === "!" && part.operand.kind === "binary" && isBoolean(part.operand)) {
      const opposite = oppositeOf(part.operand, fn);
      return opposite && isBoolean(opposite) ? opposite : part;
    }
    return part.kind === "binary" && isComparison(part) && facts.isConstant(part.left) && !facts.isConstant(part.right)
      ? ts.binary(part.right, MIRRORED[part.operator] ?? part.operator, part.left)
      : part;
  };
  return rewrite(fn.body, { expression });
}
