import type { CFunction, Expr, Unit } from "../ir/tree.ts";
import { functionOf, isCharacter } from "../ir/type-facts.ts";
import type { TypeKeys } from "../ir/type-keys.ts";
import type { FunctionType } from "../ir/types.ts";
import { directCallee, visitUnit } from "../ir/walk.ts";
import type { CallGraph } from "./call-graph.ts";
import type { Links } from "./link.ts";
import type { ObjectSet } from "./points-to.ts";

const givesText = ({ result }: FunctionType): boolean => result.kind === "pointer" && isCharacter(result.target);

/**
 * The functions that return a `char *` and are called through pointers, where the tree shows every such call: the
 * pointers have the function's own type, and never leave the tree.
 */
export class ResultPools {
  readonly #byType = new Map<string, readonly CFunction[]>();
  readonly #keys: TypeKeys;

  constructor(units: readonly Unit[], links: Links, keys: TypeKeys, calls: CallGraph) {
    this.#keys = keys;
    const types = new Map<string, FunctionType>();
    const expression = (use: Expr): void => {
      const type = use.kind === "call" && !directCallee(use) ? functionOf(use.callee.type) : undefined;
      if (type && givesText(type)) types.set(keys.of(type), type);
    };
    for (const unit of units) visitUnit(unit, { expression });
    const late = new Set([...links.late.values()].flatMap((binding) => [...binding.values()]));
    for (const [key, type] of types) {
      const sets = calls.pointsTo.ofType(type);
      const others = calls.pointsTo.ofOtherTypes(type);
      const isClosed = (set: ObjectSet): boolean => !set.isExposed && !others.has(set);
      const functions = [...new Set([...sets].flatMap((set) => set.functions))];
      const isOwn = (fn: CFunction): boolean =>
        fn.definition !== undefined &&
        !fn.member &&
        !late.has(fn) &&
        !calls.calledUnseen.has(fn) &&
        keys.of(fn.type) === key;
      const isElsewhere = [...others].some((set) => set.functions.some((fn) => functions.includes(fn)));
      if ([...sets].every(isClosed) && functions.every(isOwn) && !isElsewhere) this.#byType.set(key, functions);
    }
  }

  ofType(type: FunctionType): readonly CFunction[] {
    return (this.#byType.size > 0 && givesText(type) && this.#byType.get(this.#keys.of(type))) || [];
  }

  has(fn: CFunction): boolean {
    return this.ofType(fn.type).includes(fn);
  }

  /** The functions of which a call through a pointer gives the result. */
  calledBy(call: Expr): readonly CFunction[] {
    const type = call.kind === "call" && !directCallee(call) ? functionOf(call.callee.type) : undefined;
    return type ? this.ofType(type) : [];
  }
}
