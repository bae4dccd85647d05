import type { Facts } from "../analyse/analysis.ts";
import { takesText } from "../analyse/read-only-text.ts";
import { literalText } from "../ir/constants.ts";
import type { CFunction, Expr, Variable } from "../ir/tree.ts";
import { functionOf, isCharacter } from "../ir/type-facts.ts";
import { isOpen } from "../ir/type-keys.ts";
import type { FunctionType } from "../ir/types.ts";
import { directCallee, visitUnit } from "../ir/walk.ts";

/**
 * The `char *` parameters of function pointers that take a string, as every function that they can hold only reads it.
 * A pointer takes a function as it is if that has its first parameters. Any other is wrapped, and converts for itself.
 */
export class PointerTexts {
  /** Those of the functions that such pointers can hold. */
  readonly parameters = new Set<Variable>();
  /** Each is a position and a list of parameters. */
  readonly #texts = new Set<string>();
  readonly #facts: Facts;

  constructor(facts: Facts, enabled: boolean) {
    this.#facts = facts;
    const given = new Map<string, [FunctionType, number]>();
    const expression = (call: Expr): void => {
      const type = call.kind === "call" && !directCallee(call) ? functionOf(call.callee.type) : undefined;
      if (!type || call.kind !== "call" || isOpen(type)) return;
      type.parameters.forEach((parameter, at) => {
        const isText = parameter.kind === "pointer" && isCharacter(parameter.target);
        if (isText && call.args[at] && literalText(call.args[at]) !== undefined)
          given.set(this.#key(type, at), [type, at]);
      });
    };
    for (const unit of enabled ? facts.units : []) visitUnit(unit, { expression });
    for (const [type, at] of given.values()) this.#consider(type, at);
  }

  has(type: FunctionType, at: number): boolean {
    return this.#texts.size > 0 && this.#texts.has(this.#key(type, at));
  }

  #key({ parameters, variadic }: Pick<FunctionType, "parameters" | "variadic">, at: number): string {
    return `${at} ${variadic} ${parameters.map((parameter) => this.#facts.keys.of(parameter)).join()}`;
  }

  #consider(type: FunctionType, at: number): void {
    const { calls, links, readOnly } = this.#facts;
    const shorter = type.parameters.map((_, last) => ({
      parameters: type.parameters.slice(0, last + 1),
      variadic: false,
    }));
    const fitting = new Set([type, ...shorter.slice(at)].map((other) => this.#key(other, at)));
    const held = [...calls.addressTaken, ...links.late.keys()].filter((fn) => fitting.has(this.#key(fn.type, at)));
    const onlyReads = ({ definition, member, library, type: own }: CFunction): boolean =>
      definition
        ? !member && readOnly.has(definition.parameters[at]!)
        : library !== undefined && takesText(own.parameters[at]!);
    if (!held.every(onlyReads)) return;
    for (const key of fitting) this.#texts.add(key);
    for (const { definition } of held) if (definition) this.parameters.add(definition.parameters[at]!);
  }
}
