import type { Facts } from "../analyse/analysis.ts";
import type { Reach } from "../analyse/call-graph.ts";
import { arrayIn, isAutomatic, rootOf } from "../ir/places.ts";
import type { CFunction, DefinedFunction, Expr, Variable } from "../ir/tree.ts";
import { innermost } from "../ir/type-keys.ts";
import type { CRecord } from "../ir/types.ts";
import { functionsOf, visitExpression, type Visitor, visitStatement } from "../ir/walk.ts";
import type { Lifting } from "./lifting.ts";
import type { StructForms } from "./struct-forms.ts";
import { recordBehind } from "./struct-idioms.ts";

/**
 * C passes a struct as a copy. A function needs none if it only reads the struct, and nothing can change the original
 * while it runs.
 */
export class StructArguments {
  readonly #facts: Facts;
  readonly #lifting: Lifting;
  readonly #structs: StructForms;
  /** Those that may change a struct of each kind which is not their own local. */
  readonly #writers = new Map<CRecord, Set<CFunction>>();
  readonly #reaches = new Map<CRecord, Reach>();
  /** The locals and parameters that are changed, pointed at or returned. */
  readonly #owned = new Set<Variable>();

  constructor(facts: Facts, lifting: Lifting, structs: StructForms) {
    this.#facts = facts;
    this.#lifting = lifting;
    this.#structs = structs;
    const functions = facts.units.flatMap(functionsOf);
    if (functions.some((fn) => fn.definition.parameters.some(({ type }) => type.kind === "record")))
      for (const fn of functions) this.#scan(fn);
  }

  needsCopy(parameter: Variable, fn: CFunction): boolean {
    const { calls, keys } = this.#facts;
    if (parameter.type.kind !== "record" || this.#owned.has(parameter) || !fn.definition) return true;
    const record = keys.canonical(parameter.type.record);
    const family = this.#structs.namedFamilyOf(record);
    if (!family) return true;
    const writers = family.flatMap((own) => [...(this.#writers.get(own) ?? [])]);
    const reach = this.#reaches.get(record) ?? calls.reachOf(writers);
    this.#reaches.set(record, reach);
    let mayChange = writers.includes(fn) || (reach.runsUnseen && calls.waits(fn));
    const expression = (use: Expr): void => {
      if (use.kind === "macro call") visitExpression(use.body, { expression });
      mayChange ||= use.kind === "call" && reach.includes(use);
    };
    visitStatement(fn.definition.body, { expression });
    return mayChange;
  }

  #scan(fn: DefinedFunction): void {
    const lifting = this.#lifting;
    const own = (place: Expr): boolean => {
      const variable = rootOf(place)?.variable;
      if (variable && isAutomatic(variable)) this.#owned.add(variable);
      return variable !== undefined && isAutomatic(variable);
    };
    const write = (place: Expr): void => {
      if (place.kind === "arithmetic") return write(arrayIn(place.left));
      if (place.kind === "address") return write(place.operand);
      if (own(place)) return;
      const object = place.kind === "index" && place.base.type.kind === "array" ? place.base : place;
      const type = innermost(object.kind === "member" ? object.object.type : object.type);
      if (type.kind === "record") this.#addWriter(type.record, fn);
    };
    const writeThrough = (pointer: Expr): void => {
      const record = recordBehind(pointer.type)?.record;
      if (record && !(pointer.kind === "address" && own(pointer.operand))) this.#addWriter(record, fn);
    };
    const visitor: Visitor = {
      statement(use) {
        if (use.kind === "return" && use.value?.kind === "variable") own(use.value);
        if (use.kind !== "sql") return;
        const { addressed, loans } = use.statement;
        for (const host of addressed) if (!loans.some(({ expr, fills }) => expr === host && !fills)) write(host);
      },
      expression: (use, parent) => {
        const text = lifting.writeAt(use)?.target ?? lifting.clearedBy(use);
        if (text) write(text);
        else if (use.kind === "assign" || use.kind === "step") write(use.target);
        else if (use.kind === "returned") write(use.operand);
        else if (use.kind === "address" && !lifting.stringAt(arrayIn(use))) own(use.operand);
        else if (use.kind === "macro call") visitExpression(use.body, visitor);
        else if (use.type.kind === "array" && innermost(use.type).kind === "record" && parent?.kind !== "index")
          own(use);
        if (use.kind !== "call") return;
        const idiom = lifting.idiomAt(use);
        if (idiom && "target" in idiom && idiom.kind !== "free" && idiom.kind !== "search") writeThrough(idiom.target);
        for (const [at, arg] of use.args.entries()) {
          const asBytes = this.#structs.byteUseAt(arg);
          if (asBytes && asBytes.way !== "read") writeThrough(asBytes.pointer);
          if (lifting.isLent(arg) || this.#facts.flows.parameterFor(use, at)?.returned) write(arrayIn(arg));
        }
      },
    };
    visitStatement(fn.definition.body, visitor);
  }

  #addWriter(seen: CRecord, fn: CFunction): void {
    const record = this.#facts.keys.canonical(seen);
    this.#writers.set(record, (this.#writers.get(record) ?? new Set<CFunction>()).add(fn));
  }
}
