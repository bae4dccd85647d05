import type { Expr, ExprOf } from "../parse/tree.ts";
import { decayed } from "../parse/type-facts.ts";
import { someExpression } from "../parse/walk.ts";
import * as ts from "../print/build.ts";
import type { TsStmt } from "../print/tree.ts";
import { Context } from "./context.ts";
import { lowerAs, lowerValue } from "./expressions.ts";
import { notesOf } from "./notes.ts";
import { annotationOf } from "./types.ts";
import { stored, type Value } from "./value.ts";

/** Tells apart the bodies that one macro can have in different places. */
function shapeOf(cx: Context, body: Expr): string {
  const parts: string[] = [];
  const insideArguments = new Set<Expr>();
  someExpression(body, (part) => {
    if (insideArguments.has(part)) return false;
    if (part.kind === "macro argument") someExpression(part.value, (inner) => !insideArguments.add(inner));
    const detail =
      "operator" in part
        ? part.operator
        : "spelling" in part
          ? part.spelling
          : part.kind === "enumerator"
            ? part.enumerator.value
            : "";
    const name = part.kind === "member" ? part.field.name : part.kind === "macro argument" ? part.index : "";
    parts.push(`${part.kind}${detail}${name}${cx.analysis.keys.of(decayed(part.type))}`);
    return false;
  });
  return parts.join(" ");
}

/** A macro gets one function for each set of argument types that it is used with. */
export function lowerMacroCall(cx: Context, { macro, body, args }: ExprOf<"macro call">): Value {
  const { shared } = cx;
  const { place } = macro;
  const plain = (expression: Expr): Expr["type"] => ({ ...decayed(expression.type), alias: undefined });
  const binding = shared.once(`macro ${place.file.path}:${place.line}:${shapeOf(cx, body)}`, macro.name, (declared) => {
    const inner = new Context(shared);
    const parameters = args.map((arg, at) => ({
      binding: ts.local(macro.parameters![at]!),
      type: annotationOf(inner, plain(arg)),
    }));
    inner.macroParameters = parameters.map((parameter) => parameter.binding);
    inner.hot = true;
    const statement: TsStmt = {
      kind: "function",
      binding: declared,
      async: false,
      parameters,
      result: annotationOf(inner, plain(body)),
      body: [{ kind: "return", value: lowerAs(inner, body, plain(body)), place }],
      notes: notesOf(macro),
      place,
    };
    shared.output.declare(shared.output.ofFile(place.file), place.line, [statement], true);
  });
  return stored(ts.call(ts.name(binding), ...args.map((arg) => lowerAs(cx, arg, plain(arg)))), plain(body));
}

export function lowerMacroArgument(cx: Context, { index, value }: ExprOf<"macro argument">): Value {
  const parameter = cx.macroParameters?.[index];
  return parameter ? stored(ts.name(parameter), decayed(value.type)) : lowerValue(cx, value);
}
