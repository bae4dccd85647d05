import { isStatusArea } from "../analyse/status-pointers.ts";
import { integerOf } from "../ir/constants.ts";
import { libraryStateOf, nameOf } from "./module-state.ts";
import { arrayIn } from "../ir/places.ts";
import type { Expr, ExprOf, Variable } from "../ir/tree.ts";
import { CHAR, decayed, INT, isAggregate, pointerTo, VOID_POINTER } from "../ir/type-facts.ts";
import { isOpaque } from "../ir/type-keys.ts";
import type { CType, Field, PointerType } from "../ir/types.ts";
import * as ts from "../print/build.ts";
import type { TsExpr } from "../print/tree.ts";
import { varcharOf } from "../represent/text-slots.ts";
import type { Context } from "./context.ts";
import { convert, converted, unsupportedValue } from "./conversions.ts";
import { lowerOffset, lowerValue } from "./expressions.ts";
import { missingNumbersOf } from "./externals.ts";
import { createObject } from "./initializers.ts";
import { elementOf, followed, movedOver } from "./plain-pointers.ts";
import { heldInBytes, heldInMember, isNullable, isPlain, isPlainArray, pointerAnnotation } from "./plain-structs.ts";
import { memberName } from "./records.ts";
import { allocation, contentsOf } from "./runtime.ts";
import { descriptorOf, heldType } from "./types.ts";
import { rangeOfBits, stored, type Value } from "./value.ts";

/** An lvalue. */
export interface Location {
  /** What it is declared as in the output. */
  readonly type: CType;
  readonly read: Value;
  /** Stands on the left of `=`. */
  readonly target: TsExpr;
  /** It is bytes, which wrap an integer by themselves. */
  readonly inBytes: boolean;
  readonly isBitField?: boolean;
  /** A store that is quicker than assigning to `target`, and has no value. */
  readonly quickStore?: ((value: TsExpr) => TsExpr) | undefined;
  /** The run-time pointer; an array is its own. */
  address(): TsExpr;
}

function inBytes(target: TsExpr, type: CType, address: () => TsExpr): Location {
  return {
    type,
    target,
    read: stored(target, decayed(type)),
    inBytes: true,
    address: isAggregate(type) ? () => target : address,
  };
}

/** What a run-time pointer points at. */
export function pointedAt(cx: Context, pointer: TsExpr, declared: CType): Location {
  const type = heldInBytes(cx, declared);
  if (type.kind === "record") return inBytes(isPlain(cx, type) ? followed(cx, pointer) : pointer, type, () => pointer);
  const location = inBytes(contentsOf(pointer), type, () => pointer);
  const step = cx.steps.get(pointer);
  if (!step) return location;
  const got = ts.method(step.pointer, "get", step.count);
  if (type.kind === "array") return inBytes(got, type, () => got);
  return {
    ...location,
    read: stored(got, type),
    quickStore: (value) => ts.method(step.pointer, "set", step.count, value),
  };
}

/** The `n` of `-n`. */
function negated(count: TsExpr): TsExpr | undefined {
  if (count.kind === "literal") return count.text.startsWith("-") ? ts.literal(count.text.slice(1)) : undefined;
  return count.kind === "prefix" && count.operator === "-" ? count.operand : undefined;
}

/** `p + a - b` is one step. */
export function offsetBy(cx: Context, pointer: TsExpr, target: CType, count: TsExpr): TsExpr {
  if (count.kind === "literal" && count.text === "0") return pointer;
  if (isPlain(cx, target)) return movedOver(cx, pointer, count);
  if (target.kind === "record") return cx.hot ? ts.method(pointer, "$get", count) : cx.call("advance", pointer, count);
  const earlier = cx.steps.get(pointer);
  const back = negated(count);
  const step = earlier
    ? { pointer: earlier.pointer, count: ts.binary(earlier.count, back ? "-" : "+", back ?? count) }
    : { pointer, count };
  const moved = ts.method(step.pointer, "plus", step.count);
  cx.steps.set(moved, step);
  return moved;
}

/** A pointer that can be followed and moved. As in GNU C, a `void *` moves by bytes. */
export function typedPointer(cx: Context, value: Value, declared: CType): Value & { readonly type: PointerType } {
  const wanted = decayed(declared) as PointerType;
  const type = isOpaque(wanted.target) || wanted.target.kind === "function" ? pointerTo(CHAR) : wanted;
  // A statement that follows NULL still has to name a type.
  if (value.isNull && isPlain(cx, type.target))
    return { ts: unsupportedValue(cx, "a null pointer is followed", type).ts, type };
  const pointer = converted(cx, value, type);
  return { ts: pointer.isNull ? cx.call("cast", pointer.ts, descriptorOf(cx, type.target)) : pointer.ts, type };
}

/** An array or struct that is a variable, or a member of a plain struct. */
function aggregateAt(cx: Context, target: TsExpr, slot: Variable | Field): Location {
  const location = inBytes(target, slot.type, () => target);
  if (cx.analysis.lifting.strings.has(slot))
    return { ...location, read: { ...location.read, text: true, lifted: true } };
  return isPlainArray(cx, slot.type)
    ? { ...location, read: { ...location.read, ts: elementOf(cx, target) } }
    : location;
}

function variableLocation(cx: Context, declared: Variable): Location {
  const { links, storage, magnitudes, texts } = cx.analysis;
  const variable = links.resolve(declared);
  const name = nameOf(cx.shared, variable);
  if (cx.analysis.missingNumbers.has(variable)) {
    const isGathered = cx.analysis.keys.same(declared.type, INT);
    cx.shared.missing[isGathered ? "gathered" : "cells"].add(variable);
    if (isGathered) return inBytes(ts.member(ts.name(missingNumbersOf(cx.shared)), variable.name), INT, () => name);
  }
  if (storage.isDeclaredOtherwise(declared) && variable.library === undefined) {
    const view = declared.type.kind === "array" ? declared.type.element : declared.type;
    const pointer = cx.call("cast", name, descriptorOf(cx, view));
    return declared.type.kind === "array"
      ? inBytes(pointer, declared.type, () => pointer)
      : pointedAt(cx, pointer, view);
  }
  if (isAggregate(variable.type)) return aggregateAt(cx, name, variable);
  const ofLibrary = libraryStateOf(cx.shared, variable);
  if (ofLibrary) return inBytes(ofLibrary, variable.type, () => name);
  if (storage.isBoxed(variable)) return pointedAt(cx, name, variable.type);
  const type = heldType(cx, variable);
  const value = stored(name, type);
  const range = magnitudes.nonNegative.has(variable) ? ([0n, value.range![1]] as const) : value.range;
  // Only a library's constant, such as stdout, has its address taken without being boxed.
  const address = (): TsExpr => allocation(descriptorOf(cx, type), "cell", name);
  return { type, target: name, read: { ...value, range, text: texts.has(variable) }, inBytes: false, address };
}

function elementLocation(cx: Context, place: ExprOf<"index">): Location {
  const { base, index, type: declared } = place;
  if (cx.analysis.fixedTexts?.holds(place)) {
    const entry = ts.index(locationOf(cx, base).target, lowerOffset(cx, index));
    return { ...inBytes(entry, declared, () => entry), read: { ts: entry, type: declared, text: true } };
  }
  const elements = cx.analysis.lifting.stringAt(place);
  if (elements) return aggregateAt(cx, ts.index(locationOf(cx, base).target, lowerOffset(cx, index)), elements);
  const pointer = typedPointer(cx, lowerValue(cx, base), pointerTo(declared));
  const type = heldInBytes(cx, pointer.type.target);
  const count = lowerOffset(cx, index);
  if (isPlain(cx, type)) return pointedAt(cx, movedOver(cx, pointer.ts, count), type);
  const element = inBytes(ts.index(pointer.ts, count), type, () => offsetBy(cx, pointer.ts, type, count));
  if (!cx.hot) return element;
  if (type.kind === "record") return pointedAt(cx, ts.method(pointer.ts, "$get", count), type);
  const moved = ts.method(pointer.ts, "plus", count);
  cx.steps.set(moved, { pointer: pointer.ts, count });
  const isFirst = count.kind === "literal" && count.text === "0";
  return {
    ...pointedAt(cx, moved, type),
    ...(isFirst && type.kind !== "array" && { target: contentsOf(pointer.ts) }),
    ...(type.kind !== "array" && { address: element.address }),
  };
}

/** A part of a varchar that is a string. */
function stringPart(cx: Context, part: ExprOf<"member">): Location | undefined {
  if (!varcharOf(part) || !cx.analysis.lifting.stringAt(part.object)) return undefined;
  const { target } = locationOf(cx, part.object);
  const location = inBytes(target, part.type, () => target);
  const length = ts.call(ts.name(cx.shared.output.runtime("libc", "strlen", { call: "reads" })), target);
  return {
    ...location,
    read:
      part.type.kind === "array" ? { ...location.read, text: true, lifted: true } : { ...location.read, ts: length },
  };
}

function plainMember(cx: Context, object: TsExpr, field: Field): Location {
  const [name, type] = [memberName(field), heldInMember(cx, field)];
  if (isAggregate(type)) return aggregateAt(cx, ts.member(object, name), field);
  const isPointer = type.kind === "pointer";
  const target: TsExpr = {
    kind: "member",
    object,
    name,
    nullable: isNullable(cx, field) ? pointerAnnotation(cx, field) : undefined,
  };
  const address = (): TsExpr =>
    ts.call(
      cx.runtime("pointerTo", "internal"),
      object,
      ts.string(name),
      ...(isPointer ? [] : [descriptorOf(cx, type)]),
    );
  const read = { ...stored(target, type), text: cx.analysis.fixedTexts?.has(field) };
  return { type, target, read, inBytes: false, address };
}

export function memberOf(cx: Context, object: TsExpr, member: ExprOf<"member">): Location {
  const {
    object: { type },
    field: seen,
  } = member;
  const field = type.kind === "record" ? cx.analysis.keys.declaredField(type.record, seen) : seen;
  if (isPlain(cx, type)) return plainMember(cx, object, field);
  const name = memberName(field);
  const address = (): TsExpr => cx.call("ref", object, ts.string(name));
  const location = inBytes(ts.member(object, name), heldInBytes(cx, field.type), address);
  const { textMembers } = cx.analysis.lifting;
  if (textMembers?.isText(member)) return { ...location, read: { ...location.read, text: true, lifted: true } };
  if (textMembers?.has(field))
    return inBytes(ts.call(cx.runtime("charsOf", "internal"), object, ts.string(name)), location.type, address);
  if (field.bits === undefined || field.type.kind !== "integer") return location;
  return {
    ...location,
    isBitField: true,
    read: { ...location.read, range: rangeOfBits(field.bits, field.type.signed) },
  };
}

export const objectOf = (cx: Context, { object }: ExprOf<"member">): TsExpr =>
  convert(cx, lowerValue(cx, object), object.type).ts;

/** `sqlca.sqlerrd[2]` is read by its name. */
function withRowCount(cx: Context, { base, index }: ExprOf<"index">, element: Location): Location {
  if (base.kind !== "member" || base.field.name !== "sqlerrd" || integerOf(index) !== 2n) return element;
  if (base.object.kind !== "variable" || !isStatusArea(base.object.type)) return element;
  return { ...element, read: { ...element.read, ts: ts.member(lowerValue(cx, base.object).ts, "rowCount") } };
}

export function locationOf(cx: Context, expression: Expr): Location {
  switch (expression.kind) {
    case "variable":
      return variableLocation(cx, expression.variable);
    case "deref": {
      const pointer = typedPointer(cx, lowerValue(cx, expression.operand), pointerTo(expression.type));
      return pointedAt(cx, pointer.ts, pointer.type.target);
    }
    case "index":
      return withRowCount(cx, expression, elementLocation(cx, expression));
    case "member":
      return stringPart(cx, expression) ?? memberOf(cx, objectOf(cx, expression), expression);
    case "compound literal": {
      const created = createObject(cx, expression.type, expression.init);
      if (expression.type.kind !== "array") return pointedAt(cx, created, expression.type);
      const elements = inBytes(created, expression.type, () => created);
      return isPlainArray(cx, expression.type)
        ? { ...elements, read: { ...elements.read, ts: elementOf(cx, created) } }
        : elements;
    }
    default: {
      // Not an lvalue: a copy stands in, as for a constant that SQL is given by address.
      const { type } = expression;
      const value = converted(cx, lowerValue(cx, expression), decayed(type)).ts;
      return isAggregate(type)
        ? inBytes(value, type, () => value)
        : pointedAt(cx, allocation(descriptorOf(cx, type), "cell", value), type);
    }
  }
}

export function lowerAddress(cx: Context, { operand, type }: ExprOf<"address">): Value {
  if (operand.type.kind === "function") return lowerValue(cx, operand);
  if (operand.kind === "deref") return convert(cx, lowerValue(cx, operand.operand), type);
  const text = arrayIn({ kind: "address", operand, type, place: operand.place });
  if (cx.analysis.lifting.isText(text) || cx.analysis.lifting.isCopied(text)) return lowerValue(cx, text);
  const location = locationOf(cx, operand);
  const pointer = location.type.kind === "array" ? decayed(location.type) : pointerTo(location.type);
  return convert(cx, { ts: location.address(), type: isOpaque(operand.type) ? VOID_POINTER : pointer }, type);
}
