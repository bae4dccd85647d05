import { useOf, zeroAt } from "../ir/build.ts";
import type { CFunction, Expr, ExprOf, Unit, Variable } from "../ir/tree.ts";
import { directCallee, visitStatement, visitUnit } from "../ir/walk.ts";
import type { CallGraph } from "./call-graph.ts";
import type { Links } from "./link.ts";

/** Something that holds a value: a variable, or a function's result. */
export type Holder = Variable | CFunction;

/** Every way in which a value gets into each holder. */
export class Flows {
  /** Initialisers, assigned values, arguments and returned values. */
  readonly sources = new Map<Holder, Expr[]>();
  readonly updates = new Map<Holder, (ExprOf<"assign"> | ExprOf<"step">)[]>();
  /** Holders that code we do not see can fill or read: through a function pointer, a late link, or a library's caller. */
  readonly open = new Set<Holder>();
  /** The open holders that only a library's callers can reach. Those are written for whatever types the holders get. */
  readonly offered = new Set<Holder>();
  /** For each returned parameter, the variables that it is returned to; and the other way round. */
  readonly tied = new Map<Holder, Variable[]>();
  readonly #links: Links;

  constructor(units: readonly Unit[], links: Links, calls: CallGraph) {
    this.#links = links;
    const late = new Set([...links.late.values()].flatMap((binding) => [...binding.values()]));
    for (const unit of units) {
      const isLibrary = links.programsOf(unit).every((set) => !set.main);
      const statement = (use: { kind: string; variable?: Variable }): void => {
        if (use.kind === "declare") this.#declare(use.variable!);
      };
      visitUnit(unit, { expression: (use) => this.#expression(use), statement });
      for (const item of unit.items) {
        if (item.kind === "variable") {
          this.#declare(item.variable);
          if (isLibrary && item.variable.storage === "external") this.open.add(item.variable);
        }
        if (item.kind !== "function") continue;
        const fn = item.function;
        const isFixed = fn.name === "main" || late.has(fn) || calls.addressTaken.has(fn);
        const isOffered = isLibrary && fn.storage === "external";
        this.#define(fn, isFixed || isOffered);
        if (isOffered && !isFixed) for (const holder of [fn, ...fn.definition!.parameters]) this.offered.add(holder);
      }
    }
  }

  /** The holder whose value an expression is. */
  holderOf(expression: Expr): Holder | undefined {
    if (expression.kind === "variable") return this.#links.resolve(expression.variable);
    const callee = expression.kind === "call" ? directCallee(expression) : undefined;
    return callee && this.#links.resolve(callee);
  }

  /** The parameter that an argument goes to, where the callee is the user's own. */
  parameterFor(call: ExprOf<"call">, index: number): Variable | undefined {
    const callee = directCallee(call);
    return callee && this.#links.resolve(callee).definition?.parameters[index];
  }

  #add(holder: Holder, source?: Expr): void {
    let sources = this.sources.get(holder);
    if (!sources) this.sources.set(holder, (sources = []));
    if (source) sources.push(source);
  }

  #tie(parameter: Variable, operand: Expr): void {
    if (operand.kind !== "variable") return;
    const variable = this.#links.resolve(operand.variable);
    this.#add(parameter, operand);
    this.#add(variable, useOf(parameter, operand.place));
    for (const [one, other] of [
      [parameter, variable],
      [variable, parameter],
    ] as const) {
      if (!this.tied.has(one)) this.tied.set(one, []);
      this.tied.get(one)?.push(other);
    }
  }

  #declare(variable: Variable): void {
    this.#add(this.#links.resolve(variable), variable.init?.kind === "value" ? variable.init.value : undefined);
  }

  #define(fn: CFunction, isOpen: boolean): void {
    for (const holder of [fn, ...fn.definition!.parameters]) {
      this.#add(holder);
      if (isOpen) this.open.add(holder);
    }
    visitStatement(fn.definition!.body, {
      statement: (use) => void (use.kind === "return" && this.#add(fn, use.value)),
    });
  }

  #expression(use: Expr): void {
    if (use.kind === "call") {
      use.args.forEach((arg, index) => {
        const parameter = this.parameterFor(use, index);
        if (parameter?.returned && arg.kind === "returned") return this.#tie(parameter, arg.operand);
        if (arg.kind === "returned" && arg.operand.kind === "variable") this.open.add(arg.operand.variable);
        if (parameter) this.#add(parameter, arg);
      });
      for (let index = use.args.length, left; (left = this.parameterFor(use, index)); index++)
        this.#add(left, zeroAt(use.place));
    }
    if ((use.kind !== "assign" && use.kind !== "step") || use.target.kind !== "variable") return;
    const holder = this.#links.resolve(use.target.variable);
    if (use.kind === "assign" && !use.operator) this.#add(holder, use.value);
    else this.updates.set(holder, [...(this.updates.get(holder) ?? []), use]);
  }
}
