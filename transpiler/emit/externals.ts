import { missingSymbol } from "../../rules/c/missing-symbol.ts";
import { unsupportedCall } from "../../rules/c/unsupported-call.ts";
import type { GlobalSymbol } from "../analyse/link.ts";
import type { CFunction } from "../ir/tree.ts";
import { isInCLibrary } from "../library/c-library.ts";
import { entryOf } from "../library/table.ts";
import * as ts from "../print/build.ts";
import type { Binding, TsStmt } from "../print/tree.ts";
import { takenByAll } from "../represent/text-parameters.ts";
import { Context, type Lowering } from "./context.ts";
import { onlyNotes } from "./notes.ts";
import { annotationOf, descriptorOf, parametersOf, signatureOf } from "./types.ts";

const MISSING_HEADING = [
  "// The legacy code uses these, but their source is not in its tree. Each throws until it is filled in:",
  "// give a function its body, and a variable its storage, such as `int.cell(5)` or `char.array(80)`.",
  "",
];

const isBuiltIn = (symbol: GlobalSymbol): boolean =>
  symbol.kind === "function" && entryOf(symbol)?.builtIn !== undefined;

const NUMBERS_HEADING = "// Numbers that are only read, such as the constants of a missing header. Put each value in.";

export const missingNumbersOf = (shared: Lowering): Binding => shared.once(shared.missing, "missing");

function missingNumbers(cx: Context): TsStmt[] {
  const keys = [...cx.shared.missing.gathered].map(({ name }) => name).sort();
  if (keys.length === 0) return [];
  const properties = keys.map((key) => ({ key, value: ts.literal("undefined") }));
  const values = cx.call("absentNumbers", { kind: "object", properties, tall: true });
  return [{ ...ts.constant(missingNumbersOf(cx.shared), values), notes: { before: ["", NUMBERS_HEADING] } }];
}

function missingDeclaration(cx: Context, symbol: GlobalSymbol): TsStmt {
  const binding = cx.shared.bindingOf(symbol);
  if (symbol.kind === "variable") {
    const element = symbol.type.kind === "array" ? symbol.type.element : symbol.type;
    return ts.constant(binding, cx.call("absent", descriptorOf(cx, element), ts.string(symbol.name)));
  }
  const body: TsStmt[] = [
    { kind: "return", value: cx.call("unsupported", ts.string(`${symbol.name}, which is still to be written`)) },
  ];
  const parameters = parametersOf(cx, symbol.type).map((parameter) => ({
    ...parameter,
    binding: ts.local(`_${parameter.binding.name}`),
  }));
  return { kind: "function", binding, async: false, parameters, result: annotationOf(cx, symbol.type.result), body };
}

/** Gathers what nothing defines in one module for the user to fill in. */
export function declareMissing(shared: Lowering): void {
  const { output } = shared;
  const { links, installed } = shared.analysis;
  const missing = [...links.missing].filter(([symbol]) => !isBuiltIn(symbol) && !installed.bound.has(symbol));
  if (missing.length === 0) return;
  const module = output.named("missing");
  output.declare(module, 0, onlyNotes(MISSING_HEADING));
  output.declare(module, 2, missingNumbers(new Context(shared)));
  for (const [symbol, places] of missing.sort(([a], [b]) => (a.name < b.name ? -1 : 1))) {
    const isGathered =
      symbol.kind === "variable" && shared.missing.gathered.has(symbol) && !shared.missing.cells.has(symbol);
    if (!isGathered) output.declare(module, 1, [missingDeclaration(new Context(shared), symbol)]);
    const details =
      symbol.kind === "function" ? { dependencies: [{ kind: "function", name: symbol.name } as const] } : {};
    if (symbol.kind === "function" && symbol.weak) continue;
    const { name } = symbol;
    const refusal = installed.refused.has(symbol) ? `; ${installed.refused.get(symbol)}` : "";
    for (const place of places) {
      if (!isInCLibrary(name))
        shared.report(missingSymbol, place, `${name} is not defined in the tree${refusal}`, details);
      else shared.report(unsupportedCall, place, `${name} is the C library's, and has no counterpart in the runtime`);
    }
  }
}

/** A stand-in for a function that each program supplies, when it starts, to a file that it shares with others. */
export function declareLate(shared: Lowering, standIn: CFunction): void {
  const cx = new Context(shared);
  const parameters = parametersOf(cx, standIn.type).map((parameter, at) => {
    const taken = takenByAll(standIn, at, cx.analysis);
    return taken ? { ...parameter, type: cx.runtimeType(taken === "text" ? "CText" : "Pointer") } : parameter;
  });
  const type = { ...signatureOf(cx, standIn.type, cx.analysis.calls.waits(standIn)), parameters };
  const init = {
    kind: "call",
    callee: cx.runtime("supplied"),
    typeArgs: [type],
    args: [ts.string(standIn.name)],
  } as const;
  shared.output.declare(shared.output.named("supplied"), 0, [ts.constant(shared.bindingOf(standIn), init)]);
}
