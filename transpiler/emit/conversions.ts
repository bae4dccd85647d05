import { isStdString, isSubclass, pointAtKin } from "../ir/cpp.ts";
import { CHAR_POINTER, COUNT, describeType, functionOf, INT, isTruth, LONG, VOID_POINTER } from "../ir/type-facts.ts";
import { isOpaque, isUntyped } from "../ir/type-keys.ts";
import type { CType, FloatType, IntegerType, PointerType } from "../ir/types.ts";
import * as ts from "../print/build.ts";
import type { TsExpr } from "../print/tree.ts";
import { asBoolean, truthOf } from "./conditions.ts";
import type { Context } from "./context.ts";
import { convertPointer, functionFromPointer, functionToPointer } from "./function-pointers.ts";
import { asNumber, retyped, storable, withoutNegativeZero, wrapped } from "./integers.ts";
import { asArray, asElement, behindHandle, handleOf, isArrayForm } from "./plain-pointers.ts";
import { pointsAtPlain } from "./plain-structs.ts";
import { allocation } from "./runtime.ts";
import { annotationOf, descriptorOf } from "./types.ts";
import { floatLiteral, integerConstant, math, type Range, rangeOfType, stored, type Value, within } from "./value.ts";

const EXACT_IN_FLOAT: Range = [-(2n ** 24n), 2n ** 24n];

export const nullOf = (cx: Context, type: CType): Value => ({
  ts: cx.runtime("NULL"),
  type,
  isNull: true,
  constant: true,
});

export const fromTruth = (test: TsExpr, type: CType = INT): Value => {
  return { ts: ts.conditional(test, ts.literal(1), ts.literal(0)), type, range: [0n, 1n], literalTyped: true };
};

/** Stops the program where a value is needed. It has the value's type, for a variable that is inferred from it. */
export function unsupportedValue(cx: Context, what: string, type: CType): Value {
  const typeArgs = type.kind === "void" ? [] : [annotationOf(cx, type)];
  return stored({ kind: "call", callee: cx.runtime("unsupported"), typeArgs, args: [ts.string(what)] }, type);
}

export function zeroOf(cx: Context, type: CType): Value {
  if (isStdString(type)) return { ts: ts.string(""), type };
  if (type.kind === "record") return { ts: allocation(descriptorOf(cx, type), "create"), type };
  return type.kind === "pointer" ? nullOf(cx, type) : convert(cx, integerConstant(0n, INT), type);
}

/** C's conversion. An integer's wrap may stay pending, and text may stay a string. */
export function convert(cx: Context, given: Value, to: CType): Value {
  const value = asElement(cx, given);
  const from = value.type;
  if (to.kind === "void" || to.kind === "function") return { ts: value.ts, type: to };
  if (isTruth(from) !== isTruth(to) && from.kind !== "void") {
    if (isTruth(to)) return stored(asBoolean(cx, truthOf(cx, value)), to);
    return convert(cx, fromTruth(value.ts), to);
  }
  // A function without a result, called as if it had one.
  if (from.kind === "void")
    return { ...stored(ts.binary(value.ts, ",", finished(cx, zeroOf(cx, to)).ts), to), literalTyped: true };
  if (to.kind === "array") return convert(cx, value, { kind: "pointer", target: to.element });
  if ((from.kind === "record") !== (to.kind === "record")) {
    return unsupportedValue(cx, `${describeType(from)} used as ${describeType(to)}`, to);
  }
  switch (to.kind) {
    case "record":
      return {
        ts: cx.analysis.keys.same(from, to) ? value.ts : cx.call("cast", value.ts, descriptorOf(cx, to)),
        type: to,
      };
    case "integer":
      return toInteger(cx, value, to);
    case "float":
      return toFloat(cx, value, to);
    case "pointer":
      return toPointer(cx, value, to);
  }
}

/** In the form that a variable of its type holds: wrapped, and bytes rather than a string. */
export function finished(cx: Context, value: Value): Value {
  if (value.type.kind === "integer") return storable(cx, value);
  if (!value.text) return value;
  if (value.lifted) throw new Error("a string is needed as bytes");
  return convert(cx, { ts: cx.call("cstr", value.ts), type: CHAR_POINTER }, value.type);
}

export const converted = (cx: Context, value: Value, to: CType): Value => finished(cx, convert(cx, value, to));

function toInteger(cx: Context, value: Value, to: IntegerType): Value {
  const from = value.type;
  if (to.name === "bool") {
    const isBit = from.kind === "integer" && within(value.range!, [0n, 1n]);
    return isBit ? { ...asNumber(value), type: to } : fromTruth(truthOf(cx, value), to);
  }
  if (from.kind === "integer") return retyped(cx, value, to);
  if (value.isNull) return integerConstant(0n, to);
  if (from.kind === "pointer") {
    const pointer = converted(cx, value, VOID_POINTER);
    return retyped(cx, stored(cx.call("toAddress", pointer.ts), COUNT), to);
  }
  if (to.size === 8)
    return { ts: cx.call(to.signed ? "toLong" : "toUlong", value.ts), type: to, big: true, range: rangeOfType(to) };
  const viaLong = to.size === 4 && !to.signed;
  return retyped(cx, stored(cx.call(viaLong ? "toLong" : "toInt", value.ts), viaLong ? LONG : INT), to);
}

function toFloat(cx: Context, value: Value, to: FloatType): Value {
  if (value.type.kind === "pointer") return toFloat(cx, toInteger(cx, value, LONG), to);
  const { literalTyped } = value;
  if (value.type.kind === "float") {
    const spelled = value.ts.kind === "literal" ? Number(value.ts.text) : Number.NaN;
    const isExact = to.size > 4 || value.type.size === 4 || Math.fround(spelled) === spelled;
    return isExact ? { ts: value.ts, type: to, literalTyped } : { ts: math("fround", value.ts), type: to };
  }
  const exact = withoutNegativeZero(wrapped(cx, value));
  const [low, high] = exact.range!;
  if (
    to.size > 4 ||
    within([low, high], EXACT_IN_FLOAT) ||
    (low === high && BigInt(Math.fround(Number(low))) === low)
  ) {
    const isSpelled = exact.big && exact.ts.kind === "literal";
    return {
      ts: isSpelled ? floatLiteral(Number(low)) : asNumber(exact).ts,
      type: to,
      literalTyped: exact.literalTyped,
    };
  }
  return { ts: exact.big ? cx.call("longToFloat", exact.ts) : math("fround", exact.ts), type: to };
}

function toPointer(cx: Context, value: Value, to: PointerType): Value {
  const from = value.type;
  if (value.isNull || (value.constant && value.range?.[0] === 0n && value.range[1] === 0n)) return nullOf(cx, to);
  if (from.kind !== "pointer") {
    const address = wrapped(cx, from.kind === "integer" ? value : toInteger(cx, value, LONG));
    return toPointer(cx, { ts: cx.call("fromAddress", address.ts), type: VOID_POINTER }, to);
  }
  if (pointsAtPlain(cx, from) && isUntyped(to)) return { ts: handleOf(cx, value.ts), type: to };
  if (isUntyped(from) && pointsAtPlain(cx, to)) return convert(cx, behindHandle(cx, value.ts, to.target), to);
  if (pointsAtPlain(cx, to) && pointAtKin(from, to)) {
    const type = { ...to, many: undefined };
    const narrowed: TsExpr = { kind: "postfix", operator: "as", operand: value.ts, type: annotationOf(cx, type) };
    return toPointer(cx, { ts: isSubclass(from.target, to.target) ? value.ts : narrowed, type }, to);
  }
  if ((pointsAtPlain(cx, from) || pointsAtPlain(cx, to)) && !cx.analysis.keys.same(from, to))
    throw new Error("a plain struct is cast");
  if (isArrayForm(to)) return { ts: asArray(cx, value.ts), type: to };
  const [source, target] = [functionOf(from), functionOf(to)];
  if (source && target) {
    const fn = convertPointer(cx, value, source, target, cx.analysis.calls.mayHoldWaiting(target));
    return { ts: fn, type: to, uncast: value.uncast ?? value, isFunction: value.isFunction && fn === value.ts };
  }
  if (source) return toPointer(cx, { ts: functionToPointer(cx, value.ts, source), type: VOID_POINTER }, to);
  if (target) return { ts: functionFromPointer(cx, converted(cx, value, VOID_POINTER).ts, target), type: to };
  if (value.text || cx.analysis.keys.same(from, to)) return { ...value, type: to };
  if (isSubclass(from.target, to.target)) return { ts: value.ts, type: to };
  const origin = value.uncast && !functionOf(value.uncast.type) ? value.uncast : value;
  const needsNoCast = isOpaque(to.target) || cx.analysis.keys.same(origin.type, to);
  return {
    ts: needsNoCast ? origin.ts : cx.call("cast", origin.ts, descriptorOf(cx, to.target)),
    type: to,
    uncast: origin,
  };
}
