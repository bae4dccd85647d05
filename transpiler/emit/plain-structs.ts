import { isAggregate, isArithmetic } from "../ir/type-facts.ts";
import type { CRecord, CType, Field } from "../ir/types.ts";
import * as ts from "../print/build.ts";
import type { Binding, TsExpr, TsStmt, TsType } from "../print/tree.ts";
import type { Context } from "./context.ts";
import { finished, zeroOf } from "./conversions.ts";
import { createObject } from "./initializers.ts";
import { notesOf } from "./notes.ts";
import { memberName } from "./records.ts";
import { dimensionsOf, newStringArray } from "./string-arrays.ts";
import { stringAnnotation } from "./strings.ts";
import { annotationOf, descriptorOf, heldType, lengthOf } from "./types.ts";

export const isPlain = (cx: Context, type: CType): boolean =>
  type.kind === "record" && cx.analysis.lifting.isPlain(type.record);
export const isPlainArray = (cx: Context, type: CType): boolean => type.kind === "array" && isPlain(cx, type.element);
export const pointsAtPlain = (cx: Context, type: CType): boolean => type.kind === "pointer" && isPlain(cx, type.target);

/** The type of a plain struct's member in the output. */
export const heldInMember = (cx: Context, field: Field): CType =>
  field.type.kind === "integer"
    ? heldType(cx, field)
    : (cx.analysis.lifting.structs?.pointers.inMember(field) ?? field.type);

/** The type of what lies in bytes, or behind a pointer. */
export const heldInBytes = (cx: Context, type: CType): CType =>
  cx.analysis.lifting.structs?.pointers.inBytes(type) ?? type;

export const isNullable = (cx: Context, field: Field): boolean =>
  field.type.kind === "pointer" && !cx.analysis.lifting.structs?.trusted.has(field);

/** A number among the members that has bytes of its own, as its address is needed. */
const isCell = (cx: Context, field: Field): boolean =>
  isArithmetic(field.type) && cx.analysis.lifting.structs?.open.has(field) === true;

/** The type of a member that is a pointer, without its `null`. */
export const pointerAnnotation = (cx: Context, field: Field): TsType =>
  cx.analysis.fixedTexts?.has(field) ? ts.keyword("string") : annotationOf(cx, heldInMember(cx, field));

function memberType(cx: Context, field: Field): TsType {
  if (cx.analysis.lifting.strings.has(field)) return stringAnnotation(cx, field);
  const elements = cx.analysis.lifting.stringsIn(field);
  if (elements) return { kind: "list", element: stringAnnotation(cx, elements) };
  const type = heldInMember(cx, field);
  if (type.kind === "pointer") {
    const pointer = pointerAnnotation(cx, field);
    return isNullable(cx, field) ? { kind: "union", options: [pointer, ts.keyword("null")] } : pointer;
  }
  return type.kind === "array" && isPlain(cx, type.element)
    ? { kind: "list", element: annotationOf(cx, type.element) }
    : annotationOf(cx, type);
}

function blankMember(cx: Context, field: Field): TsExpr {
  const type = heldInMember(cx, field);
  if (cx.analysis.lifting.strings.has(field)) return ts.string("");
  if (cx.analysis.lifting.stringsIn(field)) return newStringArray(cx, field);
  if (isNullable(cx, field)) return ts.literal("null");
  return isAggregate(type) ? createObject(cx, type, undefined) : finished(cx, zeroOf(cx, type)).ts;
}

/** What a shape needs to know of a member's C type. A string is given by its size. */
function describedMember(cx: Context, field: Field): TsExpr {
  const { type } = field;
  if (type.kind === "pointer") return ts.literal("null");
  if (type.kind !== "array") return descriptorOf(cx, type);
  if (cx.analysis.lifting.strings.has(field)) return lengthOf(cx, type);
  if (cx.analysis.lifting.stringsIn(field)) return ts.array(dimensionsOf(cx, field).toReversed());
  return isPlainArray(cx, type)
    ? ts.array([descriptorOf(cx, type.element), lengthOf(cx, type)])
    : descriptorOf(cx, type);
}

/** The way to make a blank struct; or its C types, if SQL takes it as a row or its text may overflow. */
function shapeOf(cx: Context, record: CRecord): [maker: TsExpr, ...args: TsExpr[]] {
  const { fields = [] } = record;
  const { lifting } = cx.analysis;
  const listed = (valueOf: typeof blankMember): TsExpr => ({
    kind: "object",
    properties: fields.map((field) => ({ key: memberName(field), value: valueOf(cx, field) })),
  });
  if (!lifting.structs?.laidOut.has(record)) {
    return lifting.structs?.isRow(record)
      ? [cx.runtime("rowShape"), listed(describedMember)]
      : [cx.runtime("shape"), ts.thunk(listed(blankMember))];
  }
  const { structs } = lifting;
  const names = (some: readonly Field[]): TsExpr => ts.array(some.map((field) => ts.string(memberName(field))));
  const checked = fields.filter((field) => structs.checked.has(field) && lifting.strings.has(field));
  const cells = fields.filter((field) => isCell(cx, field));
  const { textFits } = structs.assumptions;
  const isChecking =
    checked.length > 0 || (textFits && (structs.filled.has(record) || fields.some((field) => structs.open.has(field))));
  const given = {
    ...(isChecking && { [textFits ? "mustFit" : "mayOverflow"]: names(checked) }),
    ...(structs.filled.get(record) &&
      fields.some(({ type }) => isAggregate(type)) && { fixedWidth: ts.literal("true") }),
    ...(cells.length > 0 && { addressed: names(cells) }),
  };
  const options = Object.keys(given).length > 0 ? [ts.object(given)] : [];
  return [cx.runtime("textShape", "internal"), listed(describedMember), ...options];
}

/** An interface, and beside it its shape. */
export function declarePlain(cx: Context, record: CRecord, binding: Binding): TsStmt[] {
  const { fields = [], place } = record;
  const members = fields.map((field) => ({
    key: memberName(field),
    type: memberType(cx, field),
    notes: notesOf(field.trivia),
  }));
  const [callee, ...args] = shapeOf(cx, record);
  const shape: TsExpr = { kind: "call", callee, typeArgs: [ts.named(binding)], args };
  return [{ kind: "interface", binding, base: undefined, members, place }, ts.constant(binding, shape)];
}
