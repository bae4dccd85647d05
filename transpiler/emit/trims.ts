import type { Trim } from "../analyse/trims.ts";
import * as ts from "../print/build.ts";
import type { TsExpr, TsStmt } from "../print/tree.ts";
import type { Context } from "./context.ts";

function without(cx: Context, trim: "trimStart" | "trimEnd", text: TsExpr, characters: string | undefined): TsExpr {
  return characters === undefined ? text : ts.call(cx.runtime(trim, "internal"), text, ts.string(characters));
}

/** A function that trims an array in place gets a twin for strings, declared beside it. */
export function lowerTrim(cx: Context, trim: Trim, given: TsExpr): TsExpr {
  const { shared } = cx;
  const { fn, left, right } = trim;
  const { place } = fn.definition!;
  const binding = shared.once(trim, `${fn.spelling ?? fn.name}Text`, (declared) => {
    const text = ts.local("text");
    const value = without(cx, "trimEnd", without(cx, "trimStart", ts.name(text), left), right);
    const twin: TsStmt = {
      kind: "function",
      binding: declared,
      async: false,
      parameters: [{ binding: text, type: ts.keyword("string") }],
      result: ts.keyword("string"),
      body: [{ kind: "return", value, place }],
      notes: { before: ["", `/** What ${fn.spelling ?? fn.name} leaves of a text. */`] },
      place,
    };
    const home = cx.analysis.links.homes.get(fn);
    const isThere = home?.source.file === place.file;
    shared.output.declare(
      home ? shared.output.ofUnit(home) : shared.output.ofFile(place.file),
      isThere ? place.line - 0.5 : 0,
      [twin],
    );
  });
  return { kind: "call", callee: ts.name(binding), args: [given], traits: { call: "computes", text: "gives" } };
}
