import { integerOf } from "../ir/constants.ts";
import type { Expr } from "../ir/tree.ts";
import { LONG } from "../ir/type-facts.ts";
import type { CType, Field, IntegerType } from "../ir/types.ts";
import type { Flows, Holder } from "./flows.ts";
import type { Given, MemberFlows } from "./member-flows.ts";
import { typeHeldBy } from "./read-only-text.ts";
import type { Storage } from "./storage.ts";

/** What a `small` integer is taken to stay within; the rest of a double's 53 bits is room for arithmetic. */
export const SMALL_BITS = 48;
/** The library's sizes, counts and times stay below this. */
const LIBRARY_BITS = 44;
/** A counter is taken to make fewer steps than 2 to this power. */
const STEP_COUNT_BITS = 40;
const LARGEST_STEP = 256n;

const bitsOfValue = (value: bigint): number => (value < 0n ? -value : value).toString(2).length;

type Integer = Holder | Field;

interface Tracked {
  readonly type: IntegerType;
  readonly sources: readonly Expr[];
  readonly steps: readonly bigint[];
  /** The magnitude of what SQL gives it, as a power of 2. */
  readonly fetchedBits: number | undefined;
}

/** Finds the integers that are never negative, and the 64-bit ones that always fit a number. */
export class Magnitudes {
  readonly nonNegative = new Set<Integer>();
  /** Each with a power of 2 that its magnitude stays within. */
  readonly small = new Map<Integer, number>();
  readonly #tracked = new Map<Integer, Tracked>();
  readonly #flows: Flows;
  readonly #members: MemberFlows;

  constructor(flows: Flows, storage: Storage, members: MemberFlows) {
    this.#flows = flows;
    this.#members = members;
    for (const [holder, sources] of flows.sources) {
      // A library's callers take what it gives, but may give it anything.
      const isOpen = flows.open.has(holder) && !(holder.kind === "function" && flows.offered.has(holder));
      if (isOpen || (holder.kind === "variable" && storage.isBoxed(holder))) continue;
      const fetchedBits = holder.kind === "variable" ? storage.fetchedBits.get(holder) : undefined;
      this.#track(holder, typeHeldBy(holder), { sources, updates: flows.updates.get(holder) ?? [] }, fetchedBits);
    }
    for (const [field, given] of members.given) this.#track(field, field.type, given, undefined);
    this.#settleSigns();
    this.#settleSizes();
  }

  #track(integer: Integer, type: CType, given: Given, fetchedBits: number | undefined): void {
    const stepBy = (source: Expr): bigint | undefined =>
      source.kind === "arithmetic" && source.left.kind === "variable" && this.#integerAt(source.left) === integer
        ? stepOf(source.operator, source.right)
        : undefined;
    const steps = given.updates.map((update) =>
      update.kind === "step" ? BigInt(update.operator === "++" ? 1 : -1) : stepOf(update.operator, update.value),
    );
    if (type.kind !== "integer" || type.size < 4 || !steps.every((step) => step !== undefined)) return;
    const sources = given.sources.filter((source) => stepBy(source) === undefined);
    const tracked = {
      type,
      sources,
      steps: [...steps, ...given.sources.flatMap((source) => stepBy(source) ?? [])],
      fetchedBits,
    };
    this.#tracked.set(integer, tracked);
    const rises = tracked.steps.every((step) => step >= 0n) && fetchedBits === undefined;
    if (rises && type.signed) this.nonNegative.add(integer);
    if (type.size === 8 && (rises || type.signed)) this.small.set(integer, 0);
  }

  #integerAt(value: Expr): Integer | undefined {
    return this.#flows.holderOf(value) ?? this.#members.memberAt(value);
  }

  /** Drops each that may be given a negative value, until none is. */
  #settleSigns(): void {
    for (let size = -1; size !== this.nonNegative.size;) {
      size = this.nonNegative.size;
      for (const [integer, { type, sources }] of this.#tracked) {
        if (!this.nonNegative.has(integer)) continue;
        const holds = (value: Expr): boolean =>
          value.type.kind === "integer" && this.#isNonNegative(value) && this.#bits(value, mostBitsOf) < type.size * 8;
        if (!sources.every(holds)) this.nonNegative.delete(integer);
      }
    }
  }

  /** Raises each bound to what its sources can give, and drops those that pass the limit. */
  #settleSizes(): void {
    for (let isSettled = false; !isSettled;) {
      isSettled = true;
      for (const [integer, known] of this.small) {
        const bits = Math.max(known, this.#bitsGiven(integer));
        if (bits > SMALL_BITS) this.small.delete(integer);
        else this.small.set(integer, bits);
        isSettled &&= bits === known;
      }
    }
  }

  #bitsGiven(integer: Integer): number {
    const { type, sources = [], steps = [], fetchedBits = 0 } = this.#tracked.get(integer) ?? {};
    // A variable and the parameter that is returned to it have one form.
    if ("storage" in integer && this.#flows.tied.get(integer)?.some((other) => !this.small.has(other))) return 64;
    const bitsOf = (value: Expr): number =>
      value.type.kind === "integer" && (type?.signed || this.#isNonNegative(value))
        ? this.#bits(type?.signed ? asSigned(value) : value, (source) => this.small.get(source) ?? 64)
        : 64;
    const counted = steps.map((step) => STEP_COUNT_BITS + bitsOfValue((step < 0n ? -step : step) - 1n));
    // Steps add little to what is that large already.
    return [...sources.map(bitsOf), ...counted].reduce((a, b) => Math.max(a, b), fetchedBits);
  }

  #isNonNegative(value: Expr): boolean {
    const constant = integerOf(value);
    if (constant !== undefined) return constant >= 0n;
    const integer = this.#integerAt(value);
    if (integer && !sameShape(value.type, typeOf(integer))) return false;
    if (value.type.kind === "integer" && !value.type.signed) return true;
    if (value.kind === "conditional")
      return this.#isNonNegative(value.whenTrue) && this.#isNonNegative(value.whenFalse);
    if (value.kind === "arithmetic" && (value.operator === "/" || value.operator === "%")) {
      return this.#isNonNegative(value.left) && this.#isNonNegative(value.right);
    }
    return integer ? this.nonNegative.has(integer) : value.kind === "compare" || value.kind === "logical";
  }

  /** The value's magnitude is at most 2 to this power. `held` tells that of a 64-bit variable, member or result. */
  #bits(value: Expr, held: (integer: Integer) => number): number {
    const { type } = value;
    const constant = integerOf(value);
    if (constant !== undefined) return bitsOfValue(constant);
    const integer = this.#integerAt(value);
    if (type.kind !== "integer") return 64;
    if (integer && value.kind === "call" && !sameShape(type, typeOf(integer))) {
      const actual = typeOf(integer);
      const areSigned = actual.kind === "integer" && actual.signed && type.signed;
      return areSigned ? Math.max(32, actual.size < 8 ? 0 : held(integer)) : 64;
    }
    if (type.size < 8) return type.size * 8 - Number(type.signed);
    if (type.small) return LIBRARY_BITS;
    if (integer) return held(integer);
    const converted = (operand: Expr): number =>
      type.signed || this.#isNonNegative(operand) ? this.#bits(operand, held) : 64;
    if (value.kind === "cast") return converted(value.operand);
    if (value.kind === "assign" && !value.operator) return converted(value.value);
    if (value.kind === "step") return converted(value.target);
    if (value.kind === "unary" && value.operator === "-" && type.signed) return converted(value.operand);
    if (value.kind === "conditional") return Math.max(converted(value.whenTrue), converted(value.whenFalse));
    if (value.kind !== "arithmetic") return 64;
    const [left, right] = [converted(value.left), converted(value.right)];
    if (value.operator === "+" || (value.operator === "-" && type.signed)) return Math.max(left, right) + 1;
    if (value.operator === "*") return left + right;
    return value.operator === "/" ? left : value.operator === "%" ? Math.min(left, right) : 64;
  }
}

/** In a signed variable, `strlen(text) - 1` is a small number, though it may be a huge one before. */
function asSigned(value: Expr): Expr {
  if (value.kind !== "arithmetic" || !"+-".includes(value.operator) || value.type.kind !== "integer") return value;
  return value.type.size === 8 ? { ...value, left: asSigned(value.left), type: LONG } : value;
}

const typeOf = (integer: Integer): CType => ("storage" in integer ? typeHeldBy(integer) : integer.type);

function mostBitsOf(integer: Integer): number {
  const type = typeOf(integer);
  return type.kind === "integer" && type.signed ? 63 : 64;
}

/** False where a call was typed by an implicit declaration that the definition contradicts. */
function sameShape(a: CType, b: CType): boolean {
  return a.kind === "integer" && b.kind === "integer" && a.size === b.size && a.signed === b.signed;
}

function stepOf(operator: string | undefined, by: Expr): bigint | undefined {
  const amount = operator === "+" || operator === "-" ? integerOf(by) : undefined;
  if (amount === undefined || amount > LARGEST_STEP || amount < -LARGEST_STEP) return undefined;
  return operator === "+" ? amount : -amount;
}
