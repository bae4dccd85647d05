import { constantOf, isNullConstant, literalText } from "../ir/constants.ts";
import type { Initializer, Variable } from "../ir/tree.ts";
import { CHAR_POINTER, isAggregate, sizeOf } from "../ir/type-facts.ts";
import { innermost } from "../ir/type-keys.ts";
import type { CType } from "../ir/types.ts";
import { lengthGivenBy } from "../ir/walk.ts";
import * as ts from "../print/build.ts";
import type { TsExpr } from "../print/tree.ts";
import type { Context } from "./context.ts";
import { convert, finished } from "./conversions.ts";
import { lowerValue } from "./expressions.ts";
import { heldInBytes, heldInMember, isNullable, isPlain } from "./plain-structs.ts";
import { memberName } from "./records.ts";
import { allocation } from "./runtime.ts";
import { initialStrings } from "./string-arrays.ts";
import { initialString } from "./strings.ts";
import { descriptorOf, lengthOf } from "./types.ts";

/** Whether it says no more than `{0}` does. */
function isBlank(init: Initializer): boolean {
  if (init.kind === "value") return init.value.kind !== "named" && constantOf(init.value) === 0n;
  const parts = [...(init.kind === "elements" ? init.elements : init.fields).values()];
  return parts.length <= 1 && parts.every(isBlank);
}

/** Bytes take a string for a `char *`; a plain struct must be given the pointer. */
function lowerInitializer(
  cx: Context,
  init: Initializer,
  type: CType,
  holder: "bytes" | "plain" | "nullable" = "bytes",
): TsExpr {
  if (init.kind === "value") {
    const value = convert(
      cx,
      lowerValue(cx, init.value),
      type.kind === "array" && literalText(init.value) !== undefined ? CHAR_POINTER : type,
    );
    if (value.isNull && holder === "nullable") return ts.literal("null");
    return (value.text && holder === "bytes" ? value : finished(cx, value)).ts;
  }
  if (init.kind === "elements" && type.kind === "array") {
    const elements = Array.from({ length: lengthGivenBy(init) }, (_, index) => init.elements.get(index));
    return ts.array(
      elements.map((element) =>
        element
          ? lowerInitializer(cx, element, heldInBytes(cx, type.element), holder === "bytes" ? holder : "plain")
          : ts.literal("undefined"),
      ),
    );
  }
  if (init.kind !== "fields" || type.kind !== "record") return ts.literal("undefined");
  const properties = [...init.fields].map(([seen, part]) => {
    const field = cx.analysis.keys.declaredField(type.record, seen);
    if (cx.analysis.lifting.stringsIn(field))
      return { key: memberName(field), value: ts.array(initialStrings(cx, part)) };
    return {
      key: memberName(field),
      value: cx.analysis.lifting.strings.has(field)
        ? initialString(cx, part)
        : part.kind === "value" && cx.analysis.fixedTexts?.has(field) && !isNullConstant(part.value)
          ? lowerInitializer(cx, part, field.type)
          : isPlain(cx, type) && (!isAggregate(field.type) || isPlain(cx, innermost(field.type)))
            ? lowerInitializer(cx, part, heldInMember(cx, field), isNullable(cx, field) ? "nullable" : "plain")
            : lowerInitializer(cx, part, heldInBytes(cx, field.type)),
    };
  });
  return { kind: "object", properties };
}

/** A table of texts, as an array of strings. */
export const lowerTable = (cx: Context, { init, type }: Variable): TsExpr => lowerInitializer(cx, init!, type);

/** The room that GNU C makes for an initialised flexible array member. */
function flexibleBytes(init: Initializer): TsExpr[] {
  return [...(init.kind === "fields" ? init.fields : [])].flatMap(([{ type }, part]) => {
    const isFlexible = type.kind === "array" && type.length === undefined;
    return isFlexible ? [ts.literal(lengthGivenBy(part) * (sizeOf(type.element) ?? 0))] : [];
  });
}

/** New bytes for an array, a struct, or a scalar whose address is taken. */
export function createObject(cx: Context, type: CType, init: Initializer | undefined): TsExpr {
  const initial = init && !isBlank(init) ? [lowerInitializer(cx, init, heldInBytes(cx, type))] : [];
  if (type.kind === "record")
    return allocation(
      descriptorOf(cx, type),
      "create",
      ...initial,
      ...(initial.length > 0 ? flexibleBytes(init!) : []),
    );
  if (type.kind !== "array") return allocation(descriptorOf(cx, type), "cell", ...initial);
  // A tentative `int a[];` has one element.
  const length = type.length === undefined && !type.lengthExpr ? ts.literal(1) : lengthOf(cx, type);
  return allocation(descriptorOf(cx, type.element), "array", length, ...initial);
}
