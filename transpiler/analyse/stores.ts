import type { CFunction, Expr, ExprOf, Stmt, Variable } from "../ir/tree.ts";
import { arrayIn, isAutomatic, rootOf } from "../ir/places.ts";
import { decayed, isCharacter } from "../ir/type-facts.ts";
import type { CType, Field } from "../ir/types.ts";
import { directCallee, functionsOf, visitExpression, visitStatement, visitUnit, type Visitor } from "../ir/walk.ts";
import { entryOf } from "../library/table.ts";
import type { Linked } from "./analysis.ts";
import { pointsIntoStatus } from "./status-pointers.ts";

/**
 * What a store can change: one variable, one member of any object, any scalar of a type that is `named` or
 * `pointed` at, the state of the library, or anything.
 */
export type Stored = Variable | Field | `${"named" | "pointed"} ${string}` | "library" | "anything";

/** What code may store to outside its own locals, by names and types alone. It is for the passes that run before points-to. */
export class Stores {
  readonly #linked: Linked;
  readonly #own = new Map<CFunction, { stored: Set<Stored>; callees: Set<CFunction> }>();
  readonly #overriders = new Map<CFunction, CFunction[]>();
  /** What an SQL statement changes besides its targets. */
  readonly #duringSql: Stored[] = ["library"];
  /** The types of the scalars that lie in a union, or in an object that a pointer of another type leads to. */
  readonly #punned = new Set<Stored>();

  constructor(linked: Linked) {
    this.#linked = linked;
    const { units, links } = linked;
    for (const fn of units.flatMap(functionsOf)) {
      const dispatcher = fn.member?.overrides && links.resolve(fn.member.overrides);
      if (dispatcher) this.#overriders.set(dispatcher, [...this.overridersOf(dispatcher), fn]);
    }
    let hasThreads = false;
    const expression = (use: Expr, parent: Expr | undefined): void => {
      hasThreads ||= use.kind === "function" && entryOf(links.resolve(use.function))?.starts === "thread";
      if (use.kind === "member" && liesInUnion(use)) this.#notePunned(use.object.type);
      const [from, to] = use.kind === "cast" ? [decayed(use.operand.type), use.type] : [];
      if (from?.kind !== "pointer" || to?.kind !== "pointer" || from.cpp?.kind === "string") return;
      // What the library does with a `void *` is known at its call.
      const isOfLibrary = parent?.kind === "call" && directCallee(parent)?.library !== undefined;
      const isAlike = this.keyOf("pointed", from.target) === this.keyOf("pointed", to.target);
      if (!isAlike && !(isOfLibrary && to.target.kind === "void")) this.#notePunned(from.target);
    };
    for (const unit of units) if (unit.source.isCpp) visitUnit(unit, { expression });
    if (hasThreads || pointsIntoStatus(units.filter(({ source }) => source.isCpp))) this.#duringSql.push("anything");
  }

  #notePunned(type: CType): void {
    if (type.kind === "array") this.#notePunned(type.element);
    else if (type.kind === "record") for (const field of type.record.fields ?? []) this.#notePunned(field.type);
    else if (type.cpp?.kind !== "string") this.#punned.add(this.keyOf("pointed", type));
  }

  /** Whether a store through a pointer to some other type can change a scalar of this one. */
  mayPun(stored: ReadonlySet<Stored>, type: CType): boolean {
    const isPointed = (key: Stored): boolean => typeof key === "string" && /^pointed (integer|float)/.test(key);
    return this.#punned.has(this.keyOf("pointed", type)) && [...stored].some(isPointed);
  }

  overridersOf(dispatcher: CFunction): readonly CFunction[] {
    return this.#overriders.get(dispatcher) ?? [];
  }

  /** For parts of the function `within`, with all that they call. */
  during(code: readonly (Stmt | Expr)[], within: CFunction | undefined): Set<Stored> {
    const { stored, callees } = this.#scan(code, within);
    for (const callee of callees) {
      if (stored.has("anything")) break;
      const own = this.#of(callee);
      for (const key of own.stored) stored.add(key);
      for (const next of own.callees) callees.add(next);
    }
    return stored;
  }

  /** The variable or member that a place names, if it is no union's. */
  nameOf(place: Expr): Variable | Field | "library" | undefined {
    const { links, keys } = this.#linked;
    if (place.kind === "variable")
      return place.variable.library === undefined ? links.resolve(place.variable) : "library";
    if (place.kind !== "member" || place.object.type.kind !== "record") return undefined;
    const { record } = place.object.type;
    if (record.library !== undefined) return "library";
    return liesInUnion(place) ? undefined : keys.declaredField(record, place.field);
  }

  /** A signed and an unsigned number may be one object. */
  keyOf(how: "named" | "pointed", type: CType): Stored {
    if (type.kind === "integer" || type.kind === "float") return `${how} ${type.kind}${type.size}`;
    return `${how} ${type.cpp?.kind === "string" ? "string" : type.kind}`;
  }

  #of(fn: CFunction) {
    let own = this.#own.get(fn);
    if (own) return own;
    if (fn.member?.role === "dispatcher") own = { stored: new Set(), callees: new Set(this.overridersOf(fn)) };
    else
      own = fn.definition
        ? this.#scan([fn.definition.body], fn, true)
        : { stored: new Set(["anything"]), callees: new Set() };
    this.#own.set(fn, own);
    return own;
  }

  #scan(code: readonly (Stmt | Expr)[], within: CFunction | undefined, isCallee = false) {
    const stored = new Set<Stored>();
    const callees = new Set<CFunction>();
    const self = within?.member?.constructs ? within.definition?.parameters[0] : undefined;
    const store = (place: Expr): void => {
      if (liesBehind(place, self)) return;
      const root = rootOf(place)?.variable;
      if (root && isAutomatic(root) && isCallee) return;
      const name = this.nameOf(place);
      if (place.type.kind === "array") stored.add(this.keyOf("pointed", place.type.element));
      else if (place.type.kind === "record" || liesInUnion(place)) stored.add("anything");
      else if (name) stored.add(name).add(this.keyOf("named", place.type));
      else stored.add(this.keyOf("pointed", place.type));
      if (place.type.kind === "array" && place.type.element.kind === "record") stored.add("anything");
    };
    const visitor: Visitor = {
      statement: (use) => {
        if (use.kind !== "sql") return;
        use.statement.addressed.forEach(store);
        for (const key of this.#duringSql) stored.add(key);
      },
      expression: (use) => {
        if (use.kind === "assign" || use.kind === "step") store(use.target);
        else if (use.kind === "call") this.#call(use, store, stored, callees);
        else if (use.kind === "macro call") visitExpression(use.body, visitor);
      },
    };
    for (const part of code) {
      if ("type" in part) visitExpression(part, visitor);
      else visitStatement(part, visitor);
    }
    return { stored, callees };
  }

  #call(call: ExprOf<"call">, store: (place: Expr) => void, stored: Set<Stored>, callees: Set<CFunction>): void {
    const { links } = this.#linked;
    const named = directCallee(call);
    const callee = named && links.resolve(named);
    const entry = entryOf(callee);
    if (!callee) return void stored.add("anything");
    if (!entry) return links.bodiesOf(callee).forEach((body) => callees.add(body));
    if (callee.attributes.has("of_container")) {
      if (callee.attributes.has("rearranges")) stored.add("anything");
      // `map[key] = value`
      if (callee.spelling === ".set") stored.add("library").add(this.keyOf("named", call.type));
      for (const arg of call.args) if (arg.kind === "function") callees.add(arg.function);
      return;
    }
    if (entry.pure || entry.leaves || entry.idiom === "free" || callee.spelling === "becomes") return;
    stored.add(entry.waits || entry.blocks || entry.callback ? "anything" : "library");
    call.args.forEach((arg, at) => {
      const parameter = callee.type.parameters[at];
      const given = arrayIn(arg);
      const pointer = decayed(given.type);
      if (parameter ? parameter.kind !== "pointer" || parameter.target.isConst : entry.format === "printf") return;
      if (pointer.kind !== "pointer" || pointer.cpp?.kind === "string") return;
      const { target } = pointer;
      if (target.kind === "function" || (target.kind === "record" && target.record.library !== undefined)) return;
      if (isCharacter(target) || (given.kind !== "address" && target.kind !== "record" && target.kind !== "void"))
        stored.add(this.keyOf("pointed", target));
      else if (given.kind === "address") store(given.operand);
      else stored.add("anything");
    });
  }
}

const liesInUnion = (place: Expr): boolean =>
  place.kind === "member" &&
  place.object.type.kind === "record" &&
  (place.object.type.record.union || liesInUnion(place.object));

/** Nothing can refer yet to a member of the object that a constructor makes. */
function liesBehind(place: Expr, self: Variable | undefined): boolean {
  if (place.kind === "member") return liesBehind(place.object, self);
  return place.kind === "deref" && place.operand.kind === "variable" && place.operand.variable === self;
}
