import type { Variable } from "../ir/tree.ts";
import * as ts from "../print/build.ts";
import { freeName, stemOf } from "../print/names.ts";
import type { TsExpr, TsModule, TsProperty } from "../print/tree.ts";
import type { Lowering } from "./context.ts";
import { notesOf } from "./notes.ts";
import { rowBinding } from "./target-rows.ts";

// No module can assign to what it imports, so the globals that several files assign are members of an object.
// So are running totals: V8 changes a member in place, but allocates each such number that a module's variable is given.

/** Where a variable lives that several files define and no one of them can own: in its header's module, if it has one. */
export function sharedHome({ output }: Lowering, { place }: Variable): TsModule {
  const home = output.ofFile(place.file);
  return output.codeModules.has(home) ? output.named("shared") : home;
}

export function isInState({ analysis: { storage, lifting } }: Lowering, variable: Variable): boolean {
  if (!lifting.strings.has(variable)) return storage.isAssignedElsewhere(variable) || storage.isRunningTotal(variable);
  return lifting.writtenElsewhere.has(variable) || storage.isOwnerless(variable);
}

function stateOf(shared: Lowering, variable: Variable): { object: TsExpr; key: string; properties: TsProperty[] } {
  const { analysis, output, states } = shared;
  const unit = analysis.links.homes.get(variable);
  const module = unit ? output.ofUnit(unit) : sharedHome(shared, variable);
  const state = states.get(module) ?? { properties: [], keys: new Map<Variable, string>(), taken: new Set<string>() };
  states.set(module, state);
  const { properties, keys, taken } = state;
  // Programs that share a header each have variables of their own.
  const key = keys.get(variable) ?? freeName(variable.name === "__proto__" ? "proto" : variable.name, taken);
  keys.set(variable, key);
  const binding = shared.once(properties, `${stemOf(module)}State`, (declared) => {
    const { place } = variable;
    const statement = { ...ts.constant(declared, { kind: "object", properties, tall: true }), place };
    output.declare(module, !unit || place.file === unit.source.file ? place.line : 0, [statement]);
  });
  return { object: ts.name(binding), key, properties };
}

/** How code names a resolved variable. */
export function nameOf(shared: Lowering, variable: Variable): TsExpr {
  const row = shared.analysis.targetRows.of(variable);
  if (row) return ts.member(ts.name(rowBinding(shared, row)), variable.name);
  if (!isInState(shared, variable)) return ts.name(shared.bindingOf(variable));
  const { object, key } = stateOf(shared, variable);
  return ts.member(object, key);
}

const LIBC_STATE = new Set(["errno", "optarg", "opterr", "optind", "optopt"]);

/** The C library's variables are members of an object too. */
export const libraryStateOf = ({ output }: Lowering, { library, name }: Variable): TsExpr | undefined =>
  library === "libc" && LIBC_STATE.has(name) ? ts.member(ts.name(output.runtime("libc", "libc")), name) : undefined;

export function addToState(shared: Lowering, variable: Variable, member: Pick<TsProperty, "value" | "type">): void {
  const { properties, key } = stateOf(shared, variable);
  properties.push({ ...member, key, notes: notesOf(variable.trivia) });
}
