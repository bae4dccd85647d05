import type { Place } from "../../rules/place.ts";
import type { Report } from "../../rules/rule.ts";
import type { GlobalSymbol } from "../analyse/link.ts";
import { NamedCalls } from "../analyse/named-calls.ts";
import { statusChanges } from "../analyse/status-changes.ts";
import type { CFunction, Expr, Unit, Variable } from "../ir/tree.ts";
import { NULL_ARGUMENTS } from "../library/null-arguments.ts";
import { entryOf } from "../library/table.ts";
import * as ts from "../print/build.ts";
import type { Binding, TsExpr, TsModule, TsProperty, TsStmt, TsType } from "../print/tree.ts";
import type { Analysis } from "../represent/forms.ts";
import type { Jumps } from "./jumps.ts";
import { Output } from "./output.ts";

/** What lowering shares across the whole tree. */
export class Lowering {
  readonly analysis: Analysis;
  readonly report: Report;
  readonly output: Output;
  /** Some initialiser waits until all modules have loaded. */
  hasLateInitializers = false;
  /** The missing variables that are read as members of one object, and those that need a cell. */
  readonly missing = { gathered: new Set<Variable>(), cells: new Set<Variable>() };
  /** The members of each module's state. */
  readonly states = new Map<TsModule, { properties: TsProperty[]; keys: Map<Variable, string>; taken: Set<string> }>();
  #changesStatus: ((part: Expr) => boolean) | undefined;
  readonly #bindings = new Map<unknown, Binding>();

  constructor(analysis: Analysis, report: Report) {
    this.analysis = analysis;
    this.report = report;
    this.output = new Output(analysis.units);
  }

  /** Whether an expression itself can change `sqlcode`. */
  readonly changesStatus = (part: Expr): boolean =>
    (this.#changesStatus ??= statusChanges(this.analysis, new NamedCalls(this.analysis)))(part);

  /** The binding for `key`. The first call makes it, and has `declare` emit its declaration. */
  once(key: unknown, name: string, declare?: (binding: Binding) => void, qualifier?: string): Binding {
    let binding = this.#bindings.get(key);
    if (!binding) {
      this.#bindings.set(key, (binding = { ...ts.local(name), qualifier }));
      declare?.(binding);
    }
    return binding;
  }

  /** The binding of a resolved variable or function. */
  bindingOf(symbol: GlobalSymbol): Binding {
    const name = symbol.spelling ?? symbol.name;
    if (symbol.library === undefined) return this.once(symbol, name);
    if (symbol.kind === "variable") return this.output.runtime(symbol.library, name);
    const call = entryOf(symbol)?.pure ? "reads" : undefined;
    return this.output.runtime(symbol.library, name, {
      call,
      stops: symbol.attributes.has("noreturn"),
      takesNull: NULL_ARGUMENTS.get(symbol.name),
    });
  }
}

/** The state of lowering one function or one top-level declaration. */
export class Context {
  readonly shared: Lowering;
  readonly analysis: Analysis;
  readonly report: Report;
  /** Undefined for a declaration that several units share. */
  readonly unit: Unit | undefined;
  readonly function: CFunction | undefined;
  /** Temporaries that are still to be declared. */
  readonly temporaries = new Map<Binding, TsType>();
  /** The temporaries that take results out of tuples. */
  readonly results = new Map<CFunction | string, Binding>();
  /** Locals that are declared ahead of their place, as a jump passes it. */
  readonly hoisted = new Set<Variable>();
  /** `p++` that is carried out after its statement. */
  readonly postponed = new Set<Expr>();
  /** The tests that are `boolean` by the type of what they read. */
  readonly booleans = new Set<TsExpr>();
  /** For each `pointer.plus(count)`, its parts. */
  readonly steps = new Map<TsExpr, { readonly pointer: TsExpr; readonly count: TsExpr }>();
  /** The unsupported calls whose arguments no comment keeps yet. */
  readonly lostCalls: Place[] = [];
  /** The locals that each query may start as blank. */
  freshTargets: ReadonlySet<Variable> = new Set();
  jumps: Jumps | undefined;
  /** The `...` of this function. */
  rest: Binding | undefined;

  /** In a tight loop, or called from one. */
  hot = false;

  constructor(shared: Lowering, unit?: Unit, fn?: CFunction) {
    this.shared = shared;
    this.analysis = shared.analysis;
    this.report = shared.report;
    this.unit = unit;
    this.function = fn;
  }

  runtime(name: string, subpath = ""): TsExpr {
    return ts.name(this.shared.output.runtime(subpath, name));
  }

  runtimeType(name: string, ...args: TsType[]): TsType {
    return ts.named(this.shared.output.runtime("", name), ...args);
  }

  /** A call to the runtime's main module. */
  call(name: string, ...args: TsExpr[]): TsExpr {
    return ts.call(this.runtime(name), ...args);
  }

  temporary(name: string, type: TsType): Binding {
    const binding = ts.local(name);
    this.temporaries.set(binding, type);
    return binding;
  }

  declareTemporaries(): TsStmt[] {
    return [...this.temporaries].map(([binding, type]) => ({
      kind: "variable",
      keyword: "let",
      binding,
      type,
      init: undefined,
    }));
  }
}
