import { parseDirectives } from "../../runtime/src/libc/format/directive.ts";
import type { Facts } from "../analyse/analysis.ts";
import type { Borrowing } from "../analyse/borrowing.ts";
import { entryCalled, idiomCalled } from "../analyse/library-calls.ts";
import { integerOf, literalText } from "../ir/constants.ts";
import { arrayIn } from "../ir/places.ts";
import type { Expr, ExprOf } from "../ir/tree.ts";
import { isCharArray, sizeOf } from "../ir/type-facts.ts";
import type { RecordType } from "../ir/types.ts";
import { directCallee, hasEffects, visitExpression, visitUnit } from "../ir/walk.ts";
import type { Idiom } from "../library/entry.ts";
import { countIn, recordBehind, structsIn, times } from "./struct-idioms.ts";
import type { TextSlot } from "./text-slots.ts";
import type { TextUses } from "./text-uses.ts";

/** An argument that gives structs to a call as bytes, which the call does not keep. */
export interface ByteUse {
  readonly call: ExprOf<"call">;
  readonly pointer: Expr;
  readonly type: RecordType;
  /** A "part" may end anywhere. A "fill" is of whole structs, or ends in a NUL. */
  readonly way: "read" | "zeros" | "fill" | "part";
  /** Undefined for one struct. */
  readonly size: Expr | undefined;
}

/** The bytes that a library function touches behind an argument, and in which way. */
function libraryUse(call: ExprOf<"call">, at: number, type: RecordType, { links }: Facts) {
  const { idiom, copies, transfers, args: roles } = entryCalled(call, links) ?? {};
  const { args } = call;
  const [next, after] = [args[at + 1], args[at + 2]];
  const filling = (size: Expr | undefined) => size && ({ way: countIn(size, type) ? "fill" : "part", size } as const);
  const reading = (size: Expr | undefined) => size && ({ way: "read", size } as const);
  if (copies) return (at === copies.to ? filling : reading)(args[copies.size]);
  if (idiom === "compare bytes") return reading(args[2]);
  if (transfers === at) {
    const size = at === 0 ? next && after && times(next, after) : next;
    if (roles?.[at] === "reads bytes") return reading(size);
    // Of an item that `fread` gets only in part, C promises nothing.
    return size && ({ way: at === 0 && countIn(next, type) ? "fill" : "part", size } as const);
  }
  if (at !== 0 || !next) return undefined;
  if (idiom === "read line") return { way: "fill", size: next } as const;
  if (idiom === "zero bytes") return { way: "zeros", size: next } as const;
  if (idiom !== "fill bytes" || !after) return undefined;
  return integerOf(next) === 0n ? ({ way: "zeros", size: after } as const) : filling(after);
}

/** `isResultKept` says that the call's own value is more than tested. */
export function byteUseIn(
  call: ExprOf<"call">,
  at: number,
  isResultKept: boolean,
  facts: Facts,
  borrowing: Borrowing,
): ByteUse | undefined {
  const pointer = structsIn(call.args[at]!);
  const [type, callee] = [recordBehind(pointer.type), directCallee(call)];
  if (!type?.record.size || type.record.varying || type.record.class || !callee) return undefined;
  const taken = facts.links.resolve(callee).type.parameters[at];
  if (taken?.kind !== "pointer" || (sizeOf(taken.target) ?? 1) !== 1 || recordBehind(taken)) return undefined;
  if (call.args.some(hasEffects) || (isResultKept && call.type.kind === "pointer")) return undefined;
  const isAlone = pointer.kind === "address" && pointer.operand.kind === "variable";
  if (entryCalled(call, facts.links)) {
    const { way, size } = libraryUse(call, at, type, facts) ?? {};
    const isOne = isAlone || (size && (integerOf(size) ?? Infinity) <= type.record.size);
    return way && { call, pointer, type, way, size: isOne ? undefined : size };
  }
  const access = isAlone ? borrowing.accessOf(call, at) : undefined;
  const isOnlyOne = call.args.every((other, place) => place === at || !recordBehind(structsIn(other).type));
  return access && !access.writes && isOnlyOne ? { call, pointer, type, way: "read", size: undefined } : undefined;
}

const COUNTED = new Set<Idiom | undefined>(["copy part", "append part", "compare part", "copy bytes", "compare bytes"]);

/** The most bytes that a call reads of an argument, however long its text is. */
function limitOn(call: ExprOf<"call">, at: number, { links }: Facts): number {
  const { idiom, args = [] } = idiomCalled(call, links) ?? {};
  if (COUNTED.has(idiom) && args[2] && (at > 0 || idiom !== "append part"))
    return Number(integerOf(args[2]) ?? Infinity);
  const callee = directCallee(call);
  const fixed =
    callee && entryCalled(call, links)?.format === "printf" ? links.resolve(callee).type.parameters.length : 0;
  const format = fixed > 0 && at >= fixed ? literalText(call.args[fixed - 1]!) : undefined;
  const directive = parseDirectives(format ?? "").find(({ argument }) => argument === at - fixed);
  if (directive?.letter !== "s") return Infinity;
  const given = call.args[fixed + directive.precisionArgument];
  const precision = directive.precisionArgument >= 0 && given ? Number(integerOf(given) ?? -1) : directive.precision;
  return precision >= 0 ? precision : Infinity;
}

/** The `char` arrays among the members that some code reads as far as a NUL, wherever that may be. */
export function findReadToNul(facts: Facts, texts: TextUses): Set<TextSlot> {
  const found = new Set<TextSlot>();
  const bounded = new Set<Expr>();
  for (const write of texts.writes.values()) if (write.kind !== "append") bounded.add(write.target);
  const expression = (use: Expr, parent: Expr | undefined): void => {
    if (use.kind === "call") {
      for (const [at, array] of use.args.map(arrayIn).entries())
        if (isCharArray(array.type) && limitOn(use, at, facts) <= (sizeOf(array.type) ?? 0)) bounded.add(array);
    }
    if (use.kind === "macro call") visitExpression(use.body, { expression });
    // A character that is named is read by itself, unless its address is taken.
    const isInside = use.kind === "index" && (integerOf(use.index) ?? Infinity) < (sizeOf(use.base.type) ?? 0);
    if (isInside && parent?.kind !== "address") bounded.add(use.base);
    const slot = use.kind === "member" ? texts.slotOf(use) : undefined;
    if (slot && !bounded.has(use)) found.add(slot);
  };
  for (const unit of facts.units) visitUnit(unit, { expression });
  return found;
}
