import { type Allocators, uncast } from "../analyse/allocators.ts";
import type { Facts } from "../analyse/analysis.ts";
import { idiomCalled, orderingCalled } from "../analyse/library-calls.ts";
import type { Links } from "../analyse/link.ts";
import { integerOf, isNullConstant } from "../ir/constants.ts";
import { integerLiteral } from "../ir/literals.ts";
import type { Expr } from "../ir/tree.ts";
import { COUNT, decayed, functionOf, INT, sizeOf } from "../ir/type-facts.ts";
import type { CRecord, CType, RecordType } from "../ir/types.ts";
import type { Idiom } from "../library/entry.ts";

/** A library call that treats structs as wholes, and so needs none of their bytes. Without a `count` it is about one. */
export type StructIdiom = { readonly type: RecordType } & (
  | { readonly kind: "allocate"; readonly count: Expr | undefined }
  | { readonly kind: "resize"; readonly target: Expr; readonly count: Expr }
  | { readonly kind: "free"; readonly target: Expr }
  | { readonly kind: "clear"; readonly target: Expr; readonly count: Expr | undefined }
  | { readonly kind: "copy"; readonly target: Expr; readonly source: Expr; readonly count: Expr | undefined }
  | { readonly kind: "sort"; readonly target: Expr; readonly count: Expr; readonly compare: Expr }
  | { readonly kind: "search"; readonly key: Expr; readonly target: Expr; readonly count: Expr; readonly compare: Expr }
);

export function recordsIn(type: CType): CRecord[] {
  if (type.kind === "record") return [type.record];
  if (type.kind === "function") return [type.result, ...type.parameters].flatMap(recordsIn);
  return type.kind === "array" ? recordsIn(type.element) : type.kind === "pointer" ? recordsIn(type.target) : [];
}

export function recordBehind(type: CType): RecordType | undefined {
  const pointer = decayed(type);
  return pointer.kind === "pointer" && pointer.target.kind === "record" ? pointer.target : undefined;
}

/** The pointer to structs that an argument is, before it is cast to `void *` or `char *`. `&array` is the array. */
export function structsIn(pointer: Expr): Expr {
  if (pointer.kind === "cast" && recordsIn(pointer.type).length === 0) return structsIn(pointer.operand);
  return pointer.kind === "address" && pointer.operand.type.kind === "array" ? pointer.operand : pointer;
}

export function times(left: Expr, right: Expr): Expr {
  if (integerOf(left) === 1n && left.kind === "integer") return right;
  if (integerOf(right) === 1n && right.kind === "integer") return left;
  return { kind: "arithmetic", operator: "*", left, right, type: COUNT, place: left.place };
}

/** The number of structs in a size that is a multiple of theirs. */
export function countIn(given: Expr | undefined, type: RecordType): Expr | undefined {
  const [size, each] = [given && uncast(given), BigInt(type.record.size)];
  if (!size || each === 0n) return undefined;
  if (size.kind === "arithmetic" && size.operator === "*") {
    const { left, right } = size;
    const orders: [Expr, Expr][] = [
      [right, left],
      [left, right],
    ];
    for (const [factor, other] of uncast(left).kind === "sizeof" ? orders.toReversed() : orders) {
      const count = other.type.kind === "integer" && countIn(factor, type);
      if (count) return times(count, other);
    }
  }
  const bytes = integerOf(size);
  return bytes !== undefined && bytes > 0n && bytes % each === 0n
    ? integerLiteral(bytes / each, size.place)
    : undefined;
}

const isOne = (count: Expr): boolean => count.kind === "integer" && count.value === 1n;

/** Whether `count` structs may lie at a pointer, as far as its spelling tells. */
function hasRoom(pointer: Expr, count: Expr): boolean {
  if (pointer.kind === "address") return isOne(count) || ["index", "deref"].includes(pointer.operand.kind);
  return pointer.type.kind !== "array" || (integerOf(count) ?? 0n) <= (pointer.type.length ?? Infinity);
}

export class StructIdioms {
  readonly #facts: Facts;
  readonly #allocators: Allocators;

  constructor(facts: Facts, allocators: Allocators) {
    this.#facts = facts;
    this.#allocators = allocators;
  }

  /** The idiom that a call is, whose result is taken as a pointer to `type`. */
  giving(call: Expr, type: RecordType): StructIdiom | undefined {
    const { idiom, args = [] } = this.#called(call) ?? {};
    const [first, second] = args;
    if (!first || type.record.fields === undefined) return undefined;
    if (idiom === "allocate" || (idiom === "allocate zeros" && second)) {
      const count = countIn(idiom === "allocate" || !second ? first : times(first, second), type);
      return count && { kind: "allocate", type, count: isOne(count) ? undefined : count };
    }
    if (idiom === "resize") {
      const [target, count] = [structsIn(first), countIn(second, type)];
      return count && (isNullConstant(target) || this.#leadsTo(target, type))
        ? { kind: "resize", type, target, count }
        : undefined;
    }
    const ordered = idiom === "search" ? this.#ordered(call, args.slice(1), structsIn(first)) : undefined;
    return ordered && this.#leadsTo(ordered.target, type)
      ? { kind: "search", key: structsIn(first), ...ordered }
      : undefined;
  }

  /** The idiom that a call is, whose result is not used. */
  running(call: Expr): StructIdiom | undefined {
    const { idiom, args = [] } = this.#called(call) ?? {};
    const [first, second, third] = args;
    const target = first && structsIn(first);
    const ordered = target && idiom === "sort" ? this.#ordered(call, args, target) : undefined;
    if (ordered) return { kind: "sort", ...ordered };
    const type = target && recordBehind(target.type);
    if (!type) return undefined;
    if (idiom === "free") return { kind: "free", type, target };
    const clears = idiom === "zero bytes" || (idiom === "fill bytes" && second && integerOf(second) === 0n);
    const all = countIn(idiom === "zero bytes" ? second : third, type);
    if (!all || !hasRoom(target, all)) return undefined;
    const count = isOne(all) ? undefined : all;
    if (clears) return { kind: "clear", type, target, count };
    const source = (idiom === "copy bytes" || idiom === "move bytes") && second ? structsIn(second) : undefined;
    const isWhole = source && this.#leadsTo(source, type) && hasRoom(source, all);
    return isWhole ? { kind: "copy", type, target, source, count } : undefined;
  }

  #called(call: Expr): { idiom: Idiom | "sort" | "search"; args: readonly Expr[] } | undefined {
    const { links } = this.#facts;
    const ordering = orderingCalled(call, links);
    if (ordering && call.kind === "call") return { idiom: ordering, args: call.args };
    return this.#allocators.callIn(call) ?? idiomCalled(call, links);
  }

  #leadsTo(pointer: Expr, type: RecordType): boolean {
    const own = recordBehind(pointer.type);
    return own !== undefined && this.#facts.keys.same(own, type);
  }

  /** The arguments of `qsort`, if its comparison takes `key` and an element as they are. */
  #ordered(call: Expr, [base, count, size, given]: readonly Expr[], key: Expr) {
    const { links, keys, calls } = this.#facts;
    const target = base && structsIn(base);
    const pointer = target && decayed(target.type);
    if (!target || pointer?.kind !== "pointer" || !count || !size || !given) return undefined;
    // The elements may be pointers to structs.
    const type =
      recordBehind(pointer) ?? (pointer.target.kind === "pointer" ? recordBehind(pointer.target) : undefined);
    if (!type || integerOf(size) !== BigInt(sizeOf(pointer.target) ?? -1)) return undefined;
    let compare = given;
    while (compare.kind === "cast" || compare.kind === "address") compare = compare.operand;
    const fn = compare.kind === "function" ? links.resolve(compare.function) : undefined;
    const { parameters = [], result = type } = functionOf((fn ?? compare).type) ?? {};
    const [first, second] = parameters;
    if (!first || !second || parameters.length > 2 || !keys.same(result, INT)) return undefined;
    const holdsStructs = [key.type, first].some((own) => recordsIn(own).length > 0);
    const takesKey = !holdsStructs || (keys.same(decayed(key.type), pointer) && keys.same(first, second));
    const waits =
      call.kind === "call" &&
      (calls.handsOverWaiting(call) || (!fn && calls.mayHoldWaiting(functionOf(compare.type)!)));
    const fits = takesKey && first.kind === "pointer" && keys.same(second, decayed(target.type));
    return fits && !waits ? { type, target, count, compare } : undefined;
  }
}

function holdsPointers(type: CType): boolean {
  const pointer = decayed(type);
  return pointer.kind === "pointer" && pointer.target.kind === "pointer";
}

/** Whether a value is new or resized memory for an array of pointers, whose own bytes tell nothing of their targets'. */
export function allocatesPointers(value: Expr, to: CType, { links, keys }: Pick<Facts, "links" | "keys">): boolean {
  const { idiom, args: [first] = [] } = idiomCalled(value, links) ?? {};
  if (!holdsPointers(to) || !first) return false;
  return idiom === "allocate" || idiom === "allocate zeros" || (idiom === "resize" && keys.same(first.type, to));
}

/** The array of pointers that a call frees or sets to zero. */
export function pointersIn(call: Expr, links: Links): Expr | undefined {
  const { idiom, args: [first, second] = [] } = idiomCalled(call, links) ?? {};
  const isDropped = idiom === "free" || (idiom === "fill bytes" && second !== undefined && integerOf(second) === 0n);
  return isDropped && first && holdsPointers(first.type) ? first : undefined;
}
