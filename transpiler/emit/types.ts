import { longDouble } from "../../rules/c/long-double.ts";
import type { Place } from "../../rules/place.ts";
import type { Holder } from "../analyse/flows.ts";
import { typeHeldBy } from "../analyse/read-only-text.ts";
import { isStdString } from "../ir/cpp.ts";
import { isCharacter, isTruth, TRUTH } from "../ir/type-facts.ts";
import { isOpaque, isOpen } from "../ir/type-keys.ts";
import type { ArrayType, CType, Field, FloatType, FunctionType, IntegerType, Typedef } from "../ir/types.ts";
import * as ts from "../print/build.ts";
import type { TsExpr, TsParameter, TsType } from "../print/tree.ts";
import { Context } from "./context.ts";
import { lowerOffset } from "./expressions.ts";
import { notesOf } from "./notes.ts";
import { isArrayForm } from "./plain-pointers.ts";
import { heldInBytes, isPlain } from "./plain-structs.ts";
import { recordAnnotation, recordDescriptor } from "./records.ts";
import { stringAnnotation } from "./strings.ts";

function scalarName(type: IntegerType | FloatType): string {
  if (type.kind === "float") return { 4: "float", 8: "double", 16: "longDouble" }[type.size];
  if (type.small) return "smallLong";
  if (type.name === "bool") return "bool";
  return (type.signed ? "" : "u") + (type.size === 8 ? "long" : type.name);
}

/** The type of a variable or result, as analysis has narrowed it. */
export function heldType(cx: Context, holder: Holder | Field): CType {
  if (cx.analysis.truths.has(holder)) return TRUTH;
  const type =
    "storage" in holder ? (cx.analysis.lifting.structs?.pointers.heldBy(holder) ?? typeHeldBy(holder)) : holder.type;
  return type.kind === "integer" && cx.analysis.magnitudes.small.has(holder)
    ? { ...type, alias: undefined, small: true }
    : type;
}

export function heldAnnotation(cx: Context, holder: Holder): TsType {
  if (cx.analysis.messages.formats.has(holder)) return ts.named(cx.shared.output.runtime("libc", "Format"));
  if (cx.analysis.stringPointers.has(holder)) return stringAnnotation(cx, holder);
  if (cx.analysis.fixedTexts?.has(holder)) return ts.keyword("string");
  return cx.analysis.texts.has(holder) ? cx.runtimeType("CText") : annotationOf(cx, heldType(cx, holder));
}

export function lengthOf(cx: Context, type: ArrayType): TsExpr {
  return type.lengthExpr ? lowerOffset(cx, type.lengthExpr) : ts.literal(type.length ?? 0);
}

export function reportPrecision(cx: Context, type: CType, place: Place): void {
  if (type.kind === "array") reportPrecision(cx, type.element, place);
  else if (type.kind === "float" && type.size === 16)
    cx.report(longDouble, place, "a long double is computed as a double");
}

/** The run-time object for a type. With `lazily`, structs behind pointers are named only when first needed. */
export function descriptorOf(cx: Context, type: CType, lazily = false): TsExpr {
  if (isStdString(type)) return cx.runtime("stdString", "internal");
  switch (type.kind) {
    case "void":
    case "function":
      return cx.runtime("char");
    case "integer":
    case "float":
      return cx.runtime(scalarName(type));
    case "array":
      return cx.call("array", descriptorOf(cx, type.element, lazily), lengthOf(cx, type));
    case "record":
      return isOpaque(type) ? cx.runtime("char") : recordDescriptor(cx, type.record);
    case "pointer": {
      const { target } = type;
      if (target.kind === "function") {
        return { kind: "call", callee: cx.runtime("functionPtr"), typeArgs: [annotationOf(cx, type)], args: [] };
      }
      if (isOpaque(target)) return cx.runtime("voidPtr");
      if (isPlain(cx, target)) {
        const held = annotationOf(cx, heldInBytes(cx, { kind: "pointer", target }));
        return { kind: "call", callee: cx.runtime("objectPtr"), typeArgs: [held], args: [] };
      }
      const inner = descriptorOf(cx, target, lazily);
      return cx.call("ptr", lazily && (target.kind === "record" || target.kind === "array") ? ts.thunk(inner) : inner);
    }
  }
}

/** The TypeScript type of a value. An array is the pointer to its first element. */
export function annotationOf(cx: Context, type: CType): TsType {
  if (isStdString(type)) return ts.keyword("string");
  const { alias } = type;
  if (alias && !alias.place.file.bundled && type.kind !== "record" && type.kind !== "void") return aliasOf(cx, alias);
  switch (type.kind) {
    case "void":
      return ts.keyword("void");
    case "integer":
    case "float":
      return isTruth(type) ? ts.keyword("boolean") : cx.runtimeType(scalarName(type));
    case "record":
      return isOpaque(type) ? cx.runtimeType("Pointer") : recordAnnotation(cx, type.record);
    case "function":
      return signatureOf(cx, type);
    case "array":
    case "pointer": {
      const target = type.kind === "array" ? type.element : type.target;
      if (isOpaque(target)) return cx.runtimeType("Pointer");
      if (isArrayForm(type)) return { kind: "list", element: annotationOf(cx, target) };
      if (target.kind === "record" || target.kind === "function") return annotationOf(cx, target);
      return isCharacter(target)
        ? cx.runtimeType("CString")
        : cx.runtimeType("Ptr", annotationOf(cx, heldInBytes(cx, target)));
    }
  }
}

function aliasOf(cx: Context, { name, type, place, trivia }: Typedef): TsType {
  const { shared } = cx;
  const key = `typedef ${place.file.path}:${place.line}:${name}:${cx.analysis.keys.of(type)}`;
  const binding = shared.once(key, name, (declared) => {
    const statement = {
      kind: "type",
      binding: declared,
      type: annotationOf(new Context(shared), type),
      notes: notesOf(trivia),
      place,
    } as const;
    shared.output.declare(shared.output.ofFile(place.file), place.line, [statement], true);
  });
  return ts.named(binding);
}

export const restType = (cx: Context): TsType => ({ kind: "list", element: cx.runtimeType("VarArg") });

export function parametersOf(cx: Context, type: FunctionType): TsParameter[] {
  const fixed = isOpen(type) ? [] : type.parameters;
  const parameters = fixed.map((parameter, at) => ({
    binding: ts.local(`arg${at + 1}`),
    type: cx.analysis.pointerTexts.has(type, at) ? cx.runtimeType("CText") : annotationOf(cx, parameter),
  }));
  return isOpen(type) || type.variadic
    ? [...parameters, { binding: ts.local("args"), type: restType(cx), rest: true }]
    : parameters;
}

/** Whether a pointer to this type of function can lead to one that returns a string. */
export const givesStrings = ({ analysis: { readOnly, texts } }: Context, type: FunctionType): boolean =>
  readOnly.pools.ofType(type).some((fn) => texts.has(fn));

export function signatureOf(
  cx: Context,
  type: FunctionType,
  waits = cx.analysis.calls.mayHoldWaiting(type),
): Extract<TsType, { kind: "function" }> {
  const result = givesStrings(cx, type) ? cx.runtimeType("CText") : annotationOf(cx, type.result);
  const eventual: TsType =
    type.result.kind === "void"
      ? ts.keyword("unknown")
      : { kind: "union", options: [result, ts.named("Promise", result)] };
  return { kind: "function", parameters: parametersOf(cx, type), result: waits ? eventual : result };
}
