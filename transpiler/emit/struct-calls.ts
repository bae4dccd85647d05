import { integerOf } from "../ir/constants.ts";
import type { Expr } from "../ir/tree.ts";
import { CHAR_POINTER, decayed, functionOf, pointerTo, sizeOf } from "../ir/type-facts.ts";
import type { CType } from "../ir/types.ts";
import * as ts from "../print/build.ts";
import type { TsExpr } from "../print/tree.ts";
import type { ByteUse } from "../represent/struct-bytes.ts";
import { recordBehind, type StructIdiom } from "../represent/struct-idioms.ts";
import type { ThreadStart } from "../represent/thread-starts.ts";
import { orderSensitive } from "./argument-order.ts";
import { spill } from "./assignments.ts";
import type { Context } from "./context.ts";
import { converted } from "./conversions.ts";
import { lowerEffects, lowerOffset, lowerValue } from "./expressions.ts";
import { followed } from "./plain-pointers.ts";
import { isPlain } from "./plain-structs.ts";
import { allocation, sizeOfType } from "./runtime.ts";
import { descriptorOf } from "./types.ts";
import { sequence, stored, type Value } from "./value.ts";

const NUMBER: CType = { kind: "float", size: 8 };

/** An argument, and the type that it is taken as. */
type Operand = readonly [Expr, CType | "count" | "as it is"];

/** Calls what `make` builds. gcc evaluates arguments from right to left, and where that shows they go through temporaries. */
function withOperands(cx: Context, operands: readonly Operand[], make: (...args: TsExpr[]) => TsExpr): TsExpr {
  const sensitive = orderSensitive(
    cx,
    operands.map(([operand]) => operand),
  ).slice(1);
  const first: TsExpr[] = [];
  const args = operands.toReversed().map(([operand, type]) => {
    if (type === "as it is") return lowerValue(cx, operand).ts;
    const value =
      type === "count" ? stored(lowerOffset(cx, operand), NUMBER) : converted(cx, lowerValue(cx, operand), type);
    return (sensitive.includes(operand) ? spill(cx, value, type === "count" ? "count" : "rows", first) : value).ts;
  });
  return sequence(first, make(...args.toReversed()));
}

const isWhole = ({ type }: Expr, count: Expr): boolean =>
  type.kind === "array" && integerOf(count) === BigInt(type.length ?? -1);

function ordering(cx: Context, idiom: Extract<StructIdiom, { kind: "sort" | "search" }>): TsExpr {
  const { type, target, count, compare } = idiom;
  const shape = descriptorOf(cx, type);
  const named = compare.kind === "function" ? cx.analysis.links.resolve(compare.function) : compare;
  const key: Operand[] = idiom.kind === "search" ? [[idiom.key, functionOf(named.type)!.parameters[0]!]] : [];
  const pointer = decayed(target.type);
  const ofPointers = !recordBehind(pointer);
  const isArray = isPlain(cx, type) && !ofPointers;
  const rows = isArray ? { ...pointerTo(type), many: true as const } : pointer;
  return withOperands(cx, [...key, [target, rows], [count, "count"], [compare, "as it is"]], (...args) => {
    if (isArray) return ts.method(shape, idiom.kind, ...args);
    const callee = cx.runtime(idiom.kind === "sort" ? "qsort" : "bsearch", "libc");
    return ts.call(callee, ...args.toSpliced(-1, 0, ofPointers ? ts.literal(sizeOf(pointer) ?? 0) : sizeOfType(shape)));
  });
}

/** A library call on whole structs. */
export function lowerIdiom(cx: Context, idiom: StructIdiom): Value {
  const one = pointerTo(idiom.type);
  const many = { ...one, many: true as const };
  const shape = descriptorOf(cx, idiom.type);
  const method = (name: string, ...operands: Operand[]): TsExpr =>
    withOperands(cx, operands, (...args) => ts.method(shape, name, ...args));
  const onOne = (name: string, ...pointers: Expr[]): TsExpr =>
    withOperands(
      cx,
      pointers.map((pointer) => [pointer, one]),
      (...args) => ts.method(shape, name, ...args.map((arg) => followed(cx, arg))),
    );
  const done = (call: TsExpr): Value => ({ ts: call, type: { kind: "void" } });
  switch (idiom.kind) {
    case "allocate":
      if (!idiom.count) return { ts: allocation(shape, "create"), type: one };
      return { ts: allocation(shape, "array", lowerOffset(cx, idiom.count)), type: many };
    case "resize":
      return { ts: method("resize", [idiom.target, many], [idiom.count, "count"]), type: many };
    case "free":
      return done(sequence(lowerEffects(cx, idiom.target), ts.literal("undefined")));
    case "clear": {
      const { target, count } = idiom;
      if (!count) return done(onOne("clear", target));
      return done(method("clear", [target, many], ...(isWhole(target, count) ? [] : [[count, "count"] as const])));
    }
    case "copy": {
      const { target, source, count } = idiom;
      if (!count) return done(onOne("assign", target, source));
      return done(method("assignEach", [target, many], [source, many], [count, "count"]));
    }
    case "sort":
      return done(ordering(cx, idiom));
    case "search":
      return { ts: ordering(cx, idiom), type: one };
  }
}

/** The bytes of plain structs, for one call. */
export function lowerByteUse(cx: Context, { pointer, type, way, size }: ByteUse): Value {
  const struct = converted(cx, lowerValue(cx, pointer), pointerTo(type)).ts;
  const args = size ? [struct, lowerOffset(cx, size)] : [struct];
  return {
    ts: ts.method(descriptorOf(cx, type), way === "read" ? "bytesOf" : "bytesFor", ...args),
    type: CHAR_POINTER,
  };
}

/** A thread's function with its struct bound to it, so that no `void *` has to carry that. */
export function boundThread(cx: Context, { mention, function: fn, struct, type }: ThreadStart): Value {
  const argument = converted(cx, lowerValue(cx, struct), pointerTo(type)).ts;
  const bound = ts.method(lowerValue(cx, mention).ts, "bind", ts.literal("undefined"), argument);
  return { ts: bound, type: pointerTo({ ...fn.type, parameters: [], prototyped: true }), isFunction: true };
}
