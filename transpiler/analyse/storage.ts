import type { CFunction, Expr, Stmt, Unit, Variable } from "../parse/tree.ts";
import { isAggregate } from "../parse/type-facts.ts";
import type { CType } from "../parse/types.ts";
import { visitStatement } from "../parse/walk.ts";
import type { Links } from "./link.ts";
import { visitUnit } from "./references.ts";
import type { TypeKeys } from "./type-keys.ts";

/** Decides which scalars need a cell, and notes how each variable is used. All sets hold resolved variables. */
export class Storage {
  /** Scalars that live in bytes: their address is taken, or another module assigns them. */
  readonly boxed = new Set<Variable>();
  readonly reassigned = new Set<Variable>();
  /** How often each is tested for equality, which makes TypeScript narrow its type. */
  readonly equalityTests = new Map<Variable, number>();
  readonly writers = new Map<Variable, Set<CFunction>>();
  readonly #links: Links;
  readonly #keys: TypeKeys;

  constructor(units: readonly Unit[], links: Links, keys: TypeKeys) {
    this.#links = links;
    this.#keys = keys;
    for (const unit of units) {
      visitUnit(unit, { expression: (use) => this.#expression(use, unit), statement: (use) => this.#statement(use) });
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
    return this.boxed.has(variable) || (variable.storage === "external" && !this.#links.homes.has(variable));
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
    else if (use.kind === "variable" && this.isDeclaredOtherwise(use.variable)) this.#box(use);
    else if (use.kind === "compare" && (use.operator === "==" || use.operator === "!=")) {
      this.#countTest(use.left);
      this.#countTest(use.right);
    } else if (use.kind === "assign" || use.kind === "step") {
      const variable = this.#variableOf(use.target);
      if (variable) this.reassigned.add(variable);
      if (variable?.storage === "external" && this.#links.homes.get(variable) !== unit) this.boxed.add(variable);
    }
  }

  #statement(use: Stmt): void {
    if (use.kind === "sql") for (const host of use.statement.addressed) this.#box(host);
    else if (use.kind === "switch") this.#countTest(use.subject);
  }

  #noteWrites(writer: CFunction): void {
    const expression = (use: Expr): void => {
      const variable = use.kind === "assign" || use.kind === "step" ? this.#variableOf(use.target) : undefined;
      if (variable && !this.isPrivate(variable))
        this.writers.set(variable, (this.writers.get(variable) ?? new Set<CFunction>()).add(writer));
    };
    visitStatement(writer.definition!.body, { expression });
  }
}

/** A library's count, held as a number, that the user declares as a plain `long`. */
function isSameNumberKind({ type: actual }: Variable, { type: declared }: Variable): boolean {
  return actual.kind === "integer" && declared.kind === "integer" && actual.small === true && declared.size === 8;
}
