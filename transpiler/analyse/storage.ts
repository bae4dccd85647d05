import type { CFunction, Expr, Stmt, Unit, Variable } from "../ir/tree.ts";
import { isAggregate, isArithmetic } from "../ir/type-facts.ts";
import type { TypeKeys } from "../ir/type-keys.ts";
import type { CType } from "../ir/types.ts";
import { isLoop, someStatement, visitStatement, visitUnit } from "../ir/walk.ts";
import type { Links } from "./link.ts";
import { loansIn } from "./loans.ts";

/** Decides which scalars need a cell, and notes how each variable is used. All sets hold resolved variables. */
export class Storage {
  /** Scalars that live in bytes: their address is taken, or, without lifting, another module assigns them. */
  readonly boxed = new Set<Variable>();
  readonly reassigned = new Set<Variable>();
  /** Numbers that SQL, or the end of a call, assigns. */
  readonly filled = new Set<Variable>();
  /** For those that SQL assigns, a power of 2 that the values stay within. */
  readonly fetchedBits = new Map<Variable, number>();
  /** How often each is tested for equality, which makes TypeScript narrow its type. */
  readonly equalityTests = new Map<Variable, number>();
  readonly writers = new Map<Variable, Set<CFunction>>();
  readonly #assignedElsewhere = new Set<Variable>();
  readonly #assignedInLeafLoop = new Set<Variable>();
  readonly #ownerless: ReadonlySet<Variable>;
  readonly #links: Links;
  readonly #keys: TypeKeys;
  readonly #lends: boolean;

  /** With `lends`, SQL works on a copy of a number where it can, and the variable needs no cell. */
  constructor(units: readonly Unit[], links: Links, keys: TypeKeys, lends: boolean) {
    this.#lends = lends;
    this.#links = links;
    this.#keys = keys;
    this.#ownerless = new Set(links.shared);
    for (const variable of links.shared) this.#assignElsewhere(variable);
    for (const unit of units) {
      visitUnit(unit, {
        expression: (use) => this.#expression(use, unit),
        statement: (use) => this.#statement(use, unit),
      });
      for (const item of unit.items) {
        if (item.kind === "function") this.#noteWrites(item.function);
        else if (item.kind === "variable" && this.isDeclaredOtherwise(item.variable)) {
          this.boxed.add(links.resolve(item.variable));
        }
      }
    }
  }

  /** A unit declares it with another type than its definition has, and so sees the same bytes differently. */
  isDeclaredOtherwise(declared: Variable): boolean {
    const actual = this.#links.resolve(declared);
    if (actual === declared || isSameNumberKind(actual, declared)) return false;
    const outer = (type: CType): CType => (type.kind === "array" ? { ...type, length: undefined } : type);
    return !this.#keys.same(outer(actual.type), outer(declared.type));
  }

  isBoxed(variable: Variable): boolean {
    if (isAggregate(variable.type)) return false;
    if (variable.library !== undefined) return !variable.type.isConst;
    const isMissing = variable.storage === "external" && !this.#links.homes.has(variable);
    return this.boxed.has(variable) || (isMissing && !this.isOwnerless(variable));
  }

  /** Several files define it, and no one of them can own it. */
  isOwnerless(variable: Variable): boolean {
    return this.#ownerless.has(variable);
  }

  /** A scalar with no cell, which a module other than its own assigns. */
  isAssignedElsewhere(variable: Variable): boolean {
    return this.#assignedElsewhere.has(variable) && !isAggregate(variable.type) && !this.isBoxed(variable);
  }

  /** A module's number that can leave 32 signed bits, and that a loop with no calls assigns. */
  isRunningTotal(variable: Variable): boolean {
    const { type } = variable;
    const isWide = type.kind === "float" || (type.kind === "integer" && type.size === 4 && !type.signed);
    return (
      isWide && this.#assignedInLeafLoop.has(variable) && this.#links.homes.has(variable) && !this.isBoxed(variable)
    );
  }

  /** Nothing but its own function's code can see or change it. */
  isPrivate(variable: Variable): boolean {
    const isLocal = variable.storage === "local" || variable.storage === "parameter";
    return isLocal && !isAggregate(variable.type) && !this.boxed.has(variable);
  }

  #variableOf(expression: Expr): Variable | undefined {
    return expression.kind === "variable" ? this.#links.resolve(expression.variable) : undefined;
  }

  #box(expression: Expr): void {
    const variable = this.#variableOf(expression);
    if (variable) this.boxed.add(variable);
  }

  #countTest(expression: Expr): void {
    const inner =
      expression.kind === "assign" ? expression.target : expression.kind === "cast" ? expression.operand : undefined;
    if (inner) return this.#countTest(inner);
    const variable = this.#variableOf(expression);
    if (variable) this.equalityTests.set(variable, (this.equalityTests.get(variable) ?? 0) + 1);
  }

  #expression(use: Expr, unit: Unit): void {
    if (use.kind === "address") this.#box(use.operand);
    else if (use.kind === "returned") this.#fill(this.#variableOf(use.operand), unit);
    else if (use.kind === "variable" && this.isDeclaredOtherwise(use.variable)) this.#box(use);
    else if (use.kind === "compare" && (use.operator === "==" || use.operator === "!=")) {
      this.#countTest(use.left);
      this.#countTest(use.right);
    } else if (use.kind === "assign" || use.kind === "step") this.#assign(this.#variableOf(use.target), unit);
  }

  #assign(variable: Variable | undefined, unit: Unit): void {
    if (variable) this.reassigned.add(variable);
    if (variable?.storage === "external" && this.#links.homes.get(variable) !== unit) this.#assignElsewhere(variable);
  }

  #assignElsewhere(variable: Variable): void {
    this.reassigned.add(variable);
    (this.#lends && variable.library === undefined ? this.#assignedElsewhere : this.boxed).add(variable);
  }

  #fill(variable: Variable | undefined, unit: Unit): void {
    if (variable) this.filled.add(variable);
    this.#assign(variable, unit);
  }

  #statement(use: Stmt, unit: Unit): void {
    if (use.kind === "switch") this.#countTest(use.subject);
    if (this.#lends && isLoop(use)) this.#noteLeafLoop(use);
    if (use.kind !== "sql") return;
    const loans = this.#lends ? loansIn(use.statement) : undefined;
    for (const host of use.statement.addressed) {
      const [variable, loan] = [this.#variableOf(host), loans?.get(host)];
      if (!variable || !loan || !isArithmetic(variable.type)) this.#box(host);
      else if (loan.fills) {
        this.#fill(variable, unit);
        const bits = Math.ceil((loan.digits ?? Infinity) * Math.log2(10));
        this.fetchedBits.set(variable, Math.max(bits, this.fetchedBits.get(variable) ?? 0));
      }
    }
  }

  #noteLeafLoop(loop: Stmt): void {
    if (someStatement(loop, (part) => part.kind === "sql" || (part !== loop && isLoop(part)))) return;
    const parts: Expr[] = [];
    visitStatement(loop, { expression: (part) => void parts.push(part) });
    if (parts.some(({ kind }) => kind === "call")) return;
    for (const part of parts) {
      const variable = part.kind === "assign" ? this.#variableOf(part.target) : undefined;
      if (variable) this.#assignedInLeafLoop.add(variable);
    }
  }

  #noteWrites(writer: CFunction): void {
    const note = (target: Expr): void => {
      const variable = this.#variableOf(target);
      if (variable && !this.isPrivate(variable))
        this.writers.set(variable, (this.writers.get(variable) ?? new Set<CFunction>()).add(writer));
    };
    visitStatement(writer.definition!.body, {
      expression(use) {
        if (use.kind === "assign" || use.kind === "step") note(use.target);
        else if (use.kind === "returned") note(use.operand);
      },
      statement: (use) => void (use.kind === "sql" && use.statement.addressed.forEach(note)),
    });
  }
}

/** A library's count, held as a number, that the user declares as a plain `long`. */
function isSameNumberKind({ type: actual }: Variable, { type: declared }: Variable): boolean {
  return actual.kind === "integer" && declared.kind === "integer" && actual.small === true && declared.size === 8;
}
