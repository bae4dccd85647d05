import type { Linked } from "../analyse/analysis.ts";
import { fillDispatcher } from "../analyse/cpp-linking.ts";
import { useOf } from "../ir/build.ts";
import { rewriteExpression, rewriteFunction, type Rewriter } from "../ir/rewrite.ts";
import type { DefinedFunction, Expr, ExprOf, Stmt, Variable } from "../ir/tree.ts";
import type { CType } from "../ir/types.ts";
import { functionsOf } from "../ir/walk.ts";
import { ReadReferences } from "./read-references.ts";

const referred = (type: CType): CType => (type.kind === "pointer" ? { ...type.target, isConst: false } : type);

class Rewriting implements Rewriter {
  /** What follows the reference that a function used to return. */
  readonly results = new Set<Expr>();
  readonly #references: ReadReferences;
  readonly #linked: Linked;
  /** The parameter that stands for `*reference`, by the reference. */
  readonly #values = new Map<Variable, Variable>();

  constructor(references: ReadReferences, linked: Linked) {
    this.#references = references;
    this.#linked = linked;
  }

  takeValues(fn: DefinedFunction, positions: ReadonlySet<number | "result">): void {
    const parameters = fn.definition.parameters.map((reference, at) => {
      if (positions.has(at)) this.#values.set(reference, { ...reference, type: referred(reference.type) });
      return this.#values.get(reference) ?? reference;
    });
    fn.definition = { ...fn.definition, parameters };
    fn.type = {
      ...fn.type,
      parameters: fn.type.parameters.map((type, at) => (positions.has(at) ? referred(type) : type)),
      result: positions.has("result") ? referred(fn.type.result) : fn.type.result,
    };
  }

  readonly replace = (part: Expr): Expr | undefined => {
    if (part.kind === "deref" && (this.#isValue(part.operand) || this.results.has(part)))
      return this.#valueOf(part.operand);
    // What is left of these is only evaluated for its effects.
    if (part.kind !== "call") return this.#isValue(part) && part.kind !== "comma" ? this.#valueOf(part) : undefined;
    return this.#references.familyCalled(part)?.values.size ? this.#call(part) : undefined;
  };

  /** Whether a pointer is, on some path, one that is no longer there. */
  #isValue(pointer: Expr): boolean {
    if (pointer.kind === "variable") return this.#values.has(pointer.variable);
    if (pointer.kind === "comma") return this.#isValue(pointer.right);
    if (pointer.kind === "conditional") return this.#isValue(pointer.whenTrue) || this.#isValue(pointer.whenFalse);
    return this.#references.familyCalled(pointer)?.values.has("result") === true;
  }

  #valueOf(pointer: Expr): Expr {
    const type = referred(pointer.type);
    const { place } = pointer;
    const rewritten = (part: Expr): Expr => rewriteExpression(part, this);
    if (pointer.kind === "comma")
      return { ...pointer, left: rewritten(pointer.left), right: this.#valueOf(pointer.right), type };
    if (pointer.kind === "conditional") {
      const [whenTrue, whenFalse] = [this.#valueOf(pointer.whenTrue), this.#valueOf(pointer.whenFalse)];
      return { ...pointer, test: rewritten(pointer.test), whenTrue, whenFalse, type };
    }
    if (pointer.kind === "call" && this.#isValue(pointer)) return this.#call(pointer);
    const value = pointer.kind === "variable" ? this.#values.get(pointer.variable) : undefined;
    if (value) return useOf(value, place);
    if (pointer.kind !== "address") return { kind: "deref", operand: rewritten(pointer), type, place };
    const { operand } = pointer;
    if (operand.kind !== "compound literal" || operand.init.kind !== "value") return rewritten(operand);
    const given = rewritten(operand.init.value);
    return this.#linked.keys.same(given.type, type) ? given : { kind: "cast", operand: given, type, place };
  }

  #call(call: ExprOf<"call">): Expr {
    const { values } = this.#references.familyCalled(call)!;
    const args = call.args.map((arg, at) => (values.has(at) ? this.#valueOf(arg) : rewriteExpression(arg, this)));
    const { type } = call.callee.kind === "function" ? this.#linked.links.resolve(call.callee.function) : call.callee;
    return {
      ...call,
      args,
      callee: { ...call.callee, type },
      type: values.has("result") ? referred(call.type) : call.type,
    };
  }
}

/** Passes and returns the value in place of a C++ reference, where nothing can tell. */
export function passReferencesAsValues(linked: Linked): void {
  if (!linked.units.some(({ source }) => source.isCpp)) return;
  const references = new ReadReferences(linked);
  const rewriting = new Rewriting(references, linked);
  const families = [...new Set(references.families.values())].filter(({ values }) => values.size > 0);
  for (const { functions, values } of families) for (const fn of functions) rewriting.takeValues(fn, values);
  const changed = new Set(
    families.flatMap(({ functions, calls }) => [...functions, ...calls.map(({ caller }) => caller)]),
  );
  for (const fn of linked.units.flatMap(functionsOf).filter((own) => changed.has(own))) {
    const family = references.families.get(fn);
    if (fn.member?.role === "dispatcher") fillDispatcher(fn, family?.functions.slice(1) ?? []);
    else if (!family?.values.has("result")) rewriteFunction(fn, rewriting);
    else {
      // The pointer is followed first, so that one rewrite sees all of it.
      const statement = (part: Stmt): Stmt => {
        if (part.kind !== "return" || !part.value) return part;
        const { place } = part.value;
        const value: Expr = { kind: "deref", operand: part.value, type: fn.type.result, place };
        rewriting.results.add(value);
        return { ...part, value };
      };
      rewriteFunction(fn, { statement });
      rewriteFunction(fn, rewriting);
    }
  }
}
