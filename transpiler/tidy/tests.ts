import { negate } from "../emit/conditions.ts";
import * as ts from "../print/build.ts";
import type { Binding, TsExpr, TsType } from "../print/tree.ts";
import { type OutputFacts, traitsOfType } from "./facts.ts";
import type { Fn } from "./tree-walk.ts";
import { declarationsIn } from "./uses.ts";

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

/** Turns the tests of one function round, where the result reads as well as they do. */
export class Opposites {
  readonly #facts: OutputFacts;
  readonly #types = new Map<Binding, TsType | undefined>();

  constructor({ parameters, body }: Fn, facts: OutputFacts) {
    this.#facts = facts;
    for (const { binding, type } of [...parameters, ...declarationsIn(body)]) this.#types.set(binding, type);
  }

  of(test: TsExpr): TsExpr | undefined {
    if (test.kind !== "binary") return negate(test);
    const { left, operator, right } = test;
    if (operator === "&&" || operator === "||") {
      const [first, second] = [this.of(left), this.of(right)];
      return first && second && ts.binary(first, operator === "&&" ? "||" : "&&", second);
    }
    const opposite = OPPOSITES[operator];
    if (!opposite) return negate(test);
    // With NaN, `a < b` and `a >= b` are both false.
    return this.#isInteger(left) && this.#isInteger(right) ? ts.binary(left, opposite, right) : undefined;
  }

  #isInteger(value: TsExpr): boolean {
    if (Number.isFinite(this.#facts.numberOf(value))) return true;
    const call = value.kind === "prefix" && value.operator === "await" ? value.operand : value;
    const fn = call.kind === "call" ? this.#facts.functionOf(call.callee) : undefined;
    const result = fn?.async && fn.result.kind === "named" ? fn.result.args?.[0] : fn?.result;
    return traitsOfType(value.kind === "name" ? this.#types.get(value.binding) : result)?.isInteger === true;
  }
}
