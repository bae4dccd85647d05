import { integerOf } from "../ir/constants.ts";
import type { Expr, Initializer, Unit } from "../ir/tree.ts";
import { operandsOf, visitUnit } from "../ir/walk.ts";
import type { Flows, Holder } from "./flows.ts";

/** A counter that takes such steps, and does not start near the limit, is taken to stay an `int`. */
const LARGEST_STEP = 4096n;
const NEAR_LIMIT = 2n ** 30n;

const isWithin = (value: bigint | undefined, limit: bigint): boolean =>
  value !== undefined && value <= limit && value >= -limit;

/** A member goes by its name, in whatever struct. */
type Keeper = Holder | string;

/** Finds the `int`s that may hold a sum which has overflowed, as the output does not wrap a signed sum. */
export class Sums {
  readonly #flows: Flows;
  readonly #overflowing = new Set<Keeper>();

  constructor(units: readonly Unit[], flows: Flows) {
    this.#flows = flows;
    const given: [Keeper, Expr][] = [];
    for (const [holder, values] of [...flows.sources, ...flows.updates])
      for (const value of values) if (value.type.kind === "integer") given.push([holder, value]);
    const initialise = (init: Initializer | undefined, member?: string): void => {
      if (init?.kind === "fields") for (const [{ name }, part] of init.fields) initialise(part, name);
      else if (init?.kind === "elements") for (const part of init.elements.values()) initialise(part);
      else if (init && member) given.push([member, init.value]);
    };
    for (const unit of units) {
      visitUnit(unit, {
        statement: (use) => void (use.kind === "declare" && initialise(use.variable.init)),
        expression: (use) => {
          if (use.kind === "compound literal") initialise(use.init);
          if (use.kind === "assign" && use.target.kind === "member" && use.type.kind === "integer")
            given.push([use.target.field.name ?? "", use]);
        },
      });
      for (const item of unit.items) if (item.kind === "variable") initialise(item.variable.init);
    }
    for (const holder of flows.open)
      if (holder.kind === "variable" && holder.storage === "parameter" && !flows.offered.has(holder))
        this.#overflowing.add(holder);
    for (let known = -1; known !== this.#overflowing.size;) {
      known = this.#overflowing.size;
      for (const [keeper, value] of given)
        if (!this.#overflowing.has(keeper) && this.mayHaveOverflowed(value)) this.#overflowing.add(keeper);
    }
  }

  mayHaveOverflowed(value: Expr): boolean {
    if (value.type.kind !== "integer" || value.type.size < 4) return false;
    const constant = integerOf(value);
    if (constant !== undefined) return !isWithin(constant, NEAR_LIMIT);
    const isSum = (operator: string | undefined, ...sides: Expr[]): boolean =>
      (operator === "+" || operator === "-") &&
      value.type.kind === "integer" &&
      value.type.size === 4 &&
      !sides.some((side) => isWithin(integerOf(side), LARGEST_STEP));
    const inOperands = (): boolean => operandsOf(value).some((part) => this.mayHaveOverflowed(part));
    const holder = this.#flows.holderOf(value);
    if (holder) return holder.library === undefined ? this.#overflowing.has(holder) : inOperands();
    switch (value.kind) {
      case "member":
        return this.#overflowing.has(value.field.name ?? "");
      case "compare":
      case "logical":
      case "index":
      case "deref":
        return false;
      case "call":
      case "macro call":
      case "statements":
        return true;
      case "assign":
        return value.operator
          ? isSum(value.operator, value.value) || inOperands()
          : this.mayHaveOverflowed(value.value);
      case "arithmetic":
        return isSum(value.operator, value.left, value.right) || inOperands();
      default:
        return inOperands();
    }
  }
}
