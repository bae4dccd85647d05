import type { CFunction, Variable } from "../ir/tree.ts";
import { isTruth } from "../ir/type-facts.ts";
import * as ts from "../print/build.ts";
import type { Binding, TsExpr, TsType } from "../print/tree.ts";
import { Context } from "./context.ts";
import { heldAnnotation, heldType } from "./types.ts";
import { isBig } from "./value.ts";

const together = (values: readonly TsExpr[]): TsExpr => (values.length === 1 && values[0]) || ts.array(values);

export const returnedBy = ({ definition }: CFunction): Variable[] =>
  definition?.parameters.filter(({ returned }) => returned) ?? [];

/** The function's own result, and after it the parameters that it returns. */
export function resultAnnotation(cx: Context, fn: CFunction): TsType {
  const returned = returnedBy(fn);
  const holders = fn.type.result.kind === "void" && returned.length > 0 ? returned : [fn, ...returned];
  const elements = holders.map((holder) => heldAnnotation(cx, holder));
  return (elements.length === 1 && elements[0]) || { kind: "tuple", elements };
}

/** What a `return` gives. */
export function withReturned(cx: Context, result: TsExpr | undefined): TsExpr | undefined {
  const values = returnedBy(cx.function!).map((parameter) => ts.name(cx.shared.bindingOf(parameter)));
  return values.length > 0 ? together([...(result ? [result] : []), ...values]) : result;
}

/** Whether a function gives several values. */
export const givesTuple = (fn: CFunction): boolean =>
  returnedBy(fn).length + Number(fn.type.result.kind !== "void") > 1;

/** A result is used as soon as it is taken, so the calls of one function can share a variable for each type. */
function resultHolder(cx: Context, callee: CFunction): Binding {
  const type = heldType(cx, callee);
  const key = type.kind !== "integer" ? callee : isTruth(type) ? "boolean" : isBig(type) ? "bigint" : "number";
  let holder = cx.results.get(key);
  if (!holder)
    cx.results.set(key, (holder = cx.temporary(key === "boolean" ? "ok" : "result", heldAnnotation(cx, callee))));
  return holder;
}

/** `[texts, result, returned] = call`, and then the function's own result. `texts` are the strings that it has filled. */
export function takeResults(
  cx: Context,
  call: TsExpr,
  callee: CFunction,
  texts: readonly TsExpr[],
  returned: readonly TsExpr[],
): TsExpr[] {
  const isVoid = callee.type.result.kind === "void";
  const result = isVoid ? [] : [ts.name(resultHolder(cx, callee))];
  const targets = [...texts, ...result, ...returned];
  return [
    ts.binary(texts.length > 0 ? ts.array(targets) : together(targets), "=", call),
    result[0] ?? ts.literal("undefined"),
  ];
}
