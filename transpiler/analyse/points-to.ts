import type { CFunction, Expr, ExprOf } from "../ir/tree.ts";
import { TypeKeys } from "../ir/type-keys.ts";
import type { CRecord, FunctionType } from "../ir/types.ts";
import type { Linked } from "./analysis.ts";
import { Cell } from "./cells.ts";
import type { Holder } from "./flows.ts";
import { PointerFlows } from "./pointer-flows.ts";

/** The objects that a pointer may lead to. Two pointers that may lead to one object have the same set. */
export interface ObjectSet {
  /** Unknown code may reach them, or they are read in two ways. */
  readonly isExposed: boolean;
  /** The struct that they are read as, if that is the only way. */
  readonly record: CRecord | undefined;
  /** They are read as numbers or pointers. */
  readonly isReadOtherwise: boolean;
  readonly functions: readonly CFunction[];
}

/** Where each pointer may lead. It tells members apart, but not calls, paths or the elements of an array. */
export class PointsTo {
  readonly #flows: PointerFlows;
  readonly #keys: TypeKeys;
  readonly #sets = new Map<Cell, ObjectSet>();

  constructor(linked: Linked) {
    this.#flows = new PointerFlows(linked);
    this.#keys = linked.keys;
  }

  get exposed(): ObjectSet {
    return this.#setOf(this.#flows.cells.exposed);
  }

  /** For a resolved variable that is a pointer, or a function that returns one. */
  behind(holder: Holder): ObjectSet {
    const { cells } = this.#flows;
    return this.#setOf(cells.targetOf(this.#flows.storageOf(holder)));
  }

  /** The set that a resolved variable itself is in. */
  around(variable: Holder): ObjectSet {
    return this.#setOf(this.#flows.storageOf(variable));
  }

  /** For a `void *`, or a pointer that is converted to one. */
  at(pointer: Expr): ObjectSet | undefined {
    const cell = this.#flows.untyped.get(pointer);
    return cell && this.#setOf(cell);
  }

  /** What a call goes to through a pointer, or hands to the library as a callback. */
  calledBy(call: ExprOf<"call">): ObjectSet[] {
    return this.#flows.pointersCalled.get(call)?.map((cell) => this.#setOf(cell)) ?? [];
  }

  /** What any pointer to this type of function leads to. */
  ofType(type: FunctionType): Set<ObjectSet> {
    const cells = this.#flows.byFunctionType.get(this.#keys.of(type)) ?? [];
    return new Set([...cells].map((cell) => this.#setOf(cell)));
  }

  /** What the pointers to all other types of function lead to. */
  ofOtherTypes(type: FunctionType): Set<ObjectSet> {
    const others = [...this.#flows.byFunctionType].filter(([key]) => key !== this.#keys.of(type));
    return new Set(others.flatMap(([, cells]) => [...cells].map((cell) => this.#setOf(cell))));
  }

  #setOf(cell: Cell): ObjectSet {
    const root = this.#flows.cells.find(cell);
    let set = this.#sets.get(root);
    if (set) return set;
    const record = typeof root.view === "object" ? root.view : undefined;
    set = {
      isExposed: root === this.#flows.cells.exposed,
      record,
      isReadOtherwise: typeof root.view === "string",
      functions: [...new Set(root.functions)],
    };
    this.#sets.set(root, set);
    return set;
  }
}
