import type { Expr, Initializer, Variable } from "../ir/tree.ts";
import type { ArrayType, Field } from "../ir/types.ts";
import { lengthGivenBy } from "../ir/walk.ts";
import * as ts from "../print/build.ts";
import type { TsExpr } from "../print/tree.ts";
import type { Context } from "./context.ts";
import { locationOf } from "./locations.ts";
import { initialString } from "./strings.ts";
import { lengthOf } from "./types.ts";
import type { Value } from "./value.ts";

// `char names[100][21]` as a `string[]`.

/** The number of elements, and the size of each. */
export function dimensionsOf(cx: Context, array: Variable | Field): [length: TsExpr, size: TsExpr] {
  const type = array.type as ArrayType;
  return [lengthOf(cx, type), lengthOf(cx, type.element as ArrayType)];
}

export function initialStrings(cx: Context, init: Initializer | undefined): TsExpr[] {
  if (init?.kind !== "elements") return [];
  const texts = Array.from({ length: lengthGivenBy(init) }, (_, at) => initialString(cx, init.elements.get(at)));
  return texts.slice(0, texts.findLastIndex((text) => text.kind !== "string" || text.value !== "") + 1);
}

export function newStringArray(cx: Context, array: Variable | Field, init?: Initializer): TsExpr {
  const texts = initialStrings(cx, init);
  const maker = cx.runtime("storage" in array ? "textArray" : "memberTextArray", "internal");
  return ts.call(maker, ...dimensionsOf(cx, array), ...(texts.length > 0 ? [ts.array(texts)] : []));
}

export const clearStrings = (cx: Context, array: Expr): Value => ({
  ts: ts.method(locationOf(cx, array).target, "fill", ts.string("")),
  type: { kind: "void" },
});

/** As a host array. */
export function lendStrings(cx: Context, array: Expr, marks: TsExpr | undefined): TsExpr {
  const { target } = locationOf(cx, array);
  return marks ? ts.call(cx.runtime("lendTexts", "internal"), target, marks) : target;
}
