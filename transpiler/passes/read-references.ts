import type { Linked } from "../analyse/analysis.ts";
import { Keeping } from "../analyse/keeping.ts";
import { type Stored, Stores } from "../analyse/stores.ts";
import { isAutomatic, isUseOf } from "../ir/places.ts";
import type { CFunction, DefinedFunction, Expr, ExprOf, Stmt, Variable } from "../ir/tree.ts";
import { isArithmetic } from "../ir/type-facts.ts";
import type { CType } from "../ir/types.ts";
import { directCallee, effectOf, functionsOf, someExpression, visitStatement, visitUnit } from "../ir/walk.ts";

/** A function, or a virtual function with all its overriders, which must keep one signature. */
export interface Family {
  readonly functions: readonly DefinedFunction[];
  readonly calls: { readonly call: ExprOf<"call">; readonly caller: DefinedFunction }[];
  /** The positions of the references that can be values. */
  readonly values: Set<number | "result">;
}

const refersToScalar = (type: CType | undefined): boolean =>
  type?.kind === "pointer" &&
  type.cpp?.kind === "reference" &&
  (isArithmetic(type.target) || type.target.kind === "pointer");

const hasCode = ({ member }: CFunction): boolean => member?.role !== "dispatcher";

function mentions(statement: Stmt, variable: Variable): boolean {
  let found = false;
  visitStatement(statement, { expression: (use) => void (found ||= isUseOf(use, variable)) });
  return found;
}

/** Finds the references to numbers, strings and pointers through which code only reads something that stays the same. */
export class ReadReferences {
  readonly families = new Map<CFunction, Family>();
  readonly #linked: Linked;
  readonly #stores: Stores;
  readonly #keeping: Keeping;
  readonly #parameters = new Map<Variable, { family: Family; at: number }>();
  readonly #stored = new Map<Variable, Set<Stored>>();
  /** The variables and members that a pointer may lead to, other than a reference that can be a value. */
  #pointedAt = new Set<unknown>();

  constructor(linked: Linked) {
    this.#linked = linked;
    this.#stores = new Stores(linked);
    this.#keeping = new Keeping(linked.links);
    this.#findFamilies();
    const families = new Set(this.families.values());
    const count = (): number => [...families].reduce((sum, { values }) => sum + values.size, 0);
    const addresses = families.size > 0 ? this.#addresses() : [];
    for (let before = -1; before !== count();) {
      before = count();
      this.#pointedAt = new Set(
        addresses.flatMap(([address, fn]) =>
          fn && (this.#isOnlyRead(address, fn) || this.#isLent(address, fn))
            ? []
            : [this.#stores.nameOf(address.operand)],
        ),
      );
      for (const family of families)
        for (const at of family.values) if (!this.#holds(family, at)) family.values.delete(at);
    }
  }

  familyCalled(call: Expr): Family | undefined {
    const callee = call.kind === "call" ? directCallee(call) : undefined;
    return callee && this.families.get(this.#linked.links.resolve(callee));
  }

  #findFamilies(): void {
    const { units, links } = this.#linked;
    const cppUnits = units.filter(({ source }) => source.isCpp);
    for (const fn of cppUnits.flatMap(functionsOf)) {
      const { parameters, result } = fn.type;
      const values = new Set<number | "result">(parameters.flatMap((type, at) => (refersToScalar(type) ? [at] : [])));
      if (refersToScalar(result)) values.add("result");
      if (values.size === 0 || fn.member?.overrides) continue;
      const functions = [fn, ...this.#stores.overridersOf(fn)] as DefinedFunction[];
      const family = { functions, calls: [], values };
      for (const own of functions) {
        this.families.set(own, family);
        own.definition.parameters.forEach((parameter, at) => this.#parameters.set(parameter, { family, at }));
      }
    }
    const fix = (fn: CFunction | undefined): void => fn && this.families.get(links.resolve(fn))?.values.clear();
    for (const binding of links.late.values()) binding.forEach(fix);
    for (const missing of links.missing.keys()) if (missing.kind === "function") fix(missing.member?.overrides);
    let caller: DefinedFunction | undefined;
    const expression = (use: Expr, parent: Expr | undefined): void => {
      if (use.kind !== "function" || (parent?.kind === "cast" && parent.type.kind === "void")) return;
      if (parent?.kind !== "call" || parent.callee !== use || !caller) fix(use.function);
      else this.familyCalled(parent)?.calls.push({ call: parent, caller });
    };
    for (const unit of this.families.size > 0 ? units : []) {
      for (caller of functionsOf(unit).filter(hasCode)) visitStatement(caller.definition.body, { expression });
      caller = undefined;
      visitUnit({ ...unit, items: unit.items.filter(({ kind }) => kind !== "function") }, { expression });
    }
    for (const { functions, calls, values } of this.families.values()) {
      const { parameters, result } = functions[0]!.type;
      // Code outside the tree may be meant to write through it.
      for (const at of calls.length === 0 ? values : []) {
        const type = at === "result" ? result : parameters[at]!;
        if (type.kind === "pointer" && !type.target.isConst) values.delete(at);
      }
    }
  }

  #addresses(): [ExprOf<"address">, DefinedFunction | undefined][] {
    const found: [ExprOf<"address">, DefinedFunction | undefined][] = [];
    for (const unit of this.#linked.units) {
      for (const item of unit.items) {
        const fn = item.kind === "function" && unit.source.isCpp ? (item.function as DefinedFunction) : undefined;
        const expression = (use: Expr): void => void (use.kind === "address" && found.push([use, fn]));
        visitUnit({ ...unit, items: [item] }, { expression });
      }
    }
    return found;
  }

  /** A local's address that does not outlast the call that it is given to. */
  #isLent(address: ExprOf<"address">, fn: DefinedFunction): boolean {
    const { operand } = address;
    const user = this.#keeping.usesIn(fn).userOf(address);
    if (operand.kind !== "variable" || !isAutomatic(operand.variable) || user.kind !== "call") return false;
    const callee = directCallee(user);
    const isOfStream =
      callee?.library !== undefined && refersToScalar(callee.type.parameters[user.args.indexOf(address)]);
    return isOfStream || !this.#keeping.mayKeep(operand, fn);
  }

  #holds({ functions, calls }: Family, at: number | "result"): boolean {
    if (at === "result") return calls.every(({ call, caller }) => this.#isOnlyRead(call, caller));
    return functions.filter(hasCode).every((fn) => {
      const parameter = fn.definition.parameters[at]!;
      const uses = this.#keeping.usesIn(fn);
      if (!uses.isPrivate(parameter) || !uses.of(parameter).every((use) => this.#isOnlyRead(use, fn))) return false;
      return calls.every(({ call, caller }) => {
        const argument = call.args[at];
        if (!argument || !this.#linked.keys.same(argument.type, parameter.type)) return false;
        const others = call.args.toSpliced(at, 1);
        const isLent = (name: unknown): boolean =>
          others.some((other) =>
            someExpression(
              other,
              (part) =>
                part.kind === "address" &&
                this.#stores.nameOf(part.operand) === name &&
                !this.#isOnlyRead(part, caller),
            ),
          );
        const stores = [this.#stores.during(others, caller), this.#storedWhileRead(fn, parameter)];
        return stores.every((stored) => this.#stays(argument, stored, isLent));
      });
    });
  }

  /** Whether nothing is done with a pointer but to read through it at once, or to hand it to what takes the value. */
  #isOnlyRead(pointer: Expr, fn: DefinedFunction): boolean {
    const uses = this.#keeping.usesIn(fn);
    const user = uses.userOf(pointer);
    if (uses.statementOf(pointer).kind === "sql") return false;
    switch (user.kind) {
      case "deref":
        return !uses.isAddressed(user) && !uses.isStoredTo(user);
      case "conditional":
        return user.test !== pointer && this.#isOnlyRead(user, fn);
      case "comma":
        return user.left === pointer || this.#isOnlyRead(user, fn);
      case "call":
        return this.familyCalled(user)?.values.has(user.args.indexOf(pointer)) === true;
      case "return":
        return this.families.get(fn)?.values.has("result") === true;
      default:
        return uses.isDiscarded(pointer);
    }
  }

  /** What a function may store before its last use of a parameter. */
  #storedWhileRead(fn: DefinedFunction, parameter: Variable): Set<Stored> {
    let stored = this.#stored.get(parameter);
    if (stored) return stored;
    const { body } = fn.definition.body;
    let hasJumps = false;
    visitStatement(fn.definition.body, { statement: ({ kind }) => void (hasJumps ||= kind === "goto") });
    const last = body.findLastIndex((statement) => mentions(statement, parameter));
    const effect = effectOf(body[last]);
    const ending =
      effect?.kind === "assign" && effect.target.kind !== "index"
        ? [effect.target, effect.value]
        : body.slice(last, last + 1);
    const code = hasJumps ? body : [...body.slice(0, Math.max(last, 0)), ...ending];
    stored = this.#stores.during(code, fn);
    // Its own locals are not its caller's.
    for (const key of stored) if (typeof key === "object" && "storage" in key && isAutomatic(key)) stored.delete(key);
    this.#stored.set(parameter, stored);
    return stored;
  }

  /** Whether none of these stores can change what a pointer leads to. */
  #stays(pointer: Expr, stored: ReadonlySet<Stored>, isLent: (name: unknown) => boolean): boolean {
    if (pointer.kind === "comma") return this.#stays(pointer.right, stored, isLent);
    if (pointer.kind === "conditional")
      return [pointer.whenTrue, pointer.whenFalse].every((branch) => this.#stays(branch, stored, isLent));
    const parameter = pointer.kind === "variable" ? this.#parameters.get(pointer.variable) : undefined;
    if (parameter?.family.values.has(parameter.at) || pointer.type.kind !== "pointer") return true;
    const place = pointer.kind === "address" ? pointer.operand : this.#memberGivenBy(pointer);
    if (place?.kind === "compound literal" || (place?.kind === "variable" && place.variable.type.isConst)) return true;
    const name = place && this.#stores.nameOf(place);
    const isPointedAt = !name || this.#pointedAt.has(name) || name === "library" || isLent(name);
    const isPrivate = place?.kind === "variable" && isAutomatic(place.variable) && !isPointedAt;
    const { target } = pointer.type;
    if (stored.has(name ?? this.#stores.keyOf("named", target)) || (stored.has("anything") && !isPrivate)) return false;
    if (!isPrivate && this.#stores.mayPun(stored, target)) return false;
    return !isPointedAt || !stored.has(this.#stores.keyOf("pointed", target));
  }

  /** For the call of a function that only returns a member. */
  #memberGivenBy(call: Expr): Expr | undefined {
    const [only, other] = this.familyCalled(call)?.functions ?? [];
    const [statement, next] = other ? [] : (only?.definition.body.body ?? []);
    const value = statement?.kind === "return" && !next ? statement.value : undefined;
    return value?.kind === "address" && value.operand.kind === "member" ? value.operand : undefined;
  }
}
