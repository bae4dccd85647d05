import type { Site } from "./operand-uses.ts";
import { outcomeTested } from "./outcomes.ts";
import { isAutomatic } from "./places.ts";
import { printExpression } from "./print.ts";
import { listsIn, regionsOf } from "./regions.ts";
import { sqlCode } from "./sql-operands.ts";
import type { CFunction, DefinedFunction, Expr, FunctionDefinition, Stmt, StmtOf, Variable } from "./tree.ts";
import { decayed } from "./type-facts.ts";
import { directCallee, expressionsOf, operandsOf, someStatement, substatementsOf, visitStatement } from "./walk.ts";

const PLACES = new Set<Expr["kind"]>(["variable", "deref", "index", "member", "compound literal"]);

const areSame = <Item>(a: readonly Item[], b: readonly Item[]): boolean =>
  a.length === b.length && a.every((item, at) => item === b[at]);

class Checker {
  readonly faults: string[] = [];
  readonly #declared: Set<Variable>;
  readonly #resolve: (callee: CFunction) => CFunction;
  /** The labels whose `try` is around the statement in hand, the nearest last. */
  readonly #catching: string[] = [];

  constructor({ parameters, body }: FunctionDefinition, resolve: (callee: CFunction) => CFunction) {
    this.#resolve = resolve;
    this.#declared = new Set(parameters);
    const declare = (part: Stmt): void => {
      if (part.kind === "each") this.#declared.add(part.item);
      if (part.kind === "declare") this.#declared.add(part.variable);
    };
    visitStatement(body, { statement: declare });
  }

  #require(holds: boolean, site: Site, what: string): void {
    if (holds) return;
    const text = "type" in site ? printExpression(site) : site.kind;
    this.faults.push(`${site.place.file.path}:${site.place.line}: ${what}: ${text}`);
  }

  statement(statement: Stmt, parent?: Stmt): void {
    if (statement.kind === "sql") this.#sql(statement);
    if (statement.kind === "rows") this.#require(statement.fetch.statement.verb === "fetch", statement, "no FETCH");
    // The index in `next` is the loop's own.
    const own = statement.kind === "each" ? [statement.array] : expressionsOf(statement);
    for (const expression of own) this.#expression(expression, undefined);
    if (statement.kind === "block") for (const list of listsIn(statement, parent)) this.#list(list);
    else for (const inner of substatementsOf(statement)) this.statement(inner, statement);
  }

  #list(list: readonly Stmt[]): void {
    const catches = (label: Stmt | undefined): boolean => label?.kind === "label" && label.catches !== undefined;
    const tries =
      (list.some(catches) && regionsOf(list)?.filter(({ kind, end }) => kind === "block" && catches(list[end]))) || [];
    list.forEach((statement, at) => {
      const depth = this.#catching.length;
      this.#catching.push(...tries.filter(({ start, end }) => start <= at && at < end).map(({ label }) => label));
      this.statement(statement);
      this.#catching.length = depth;
    });
  }

  #sql(sql: StmtOf<"sql">): void {
    const { code, read, addressed, loans, checks, status } = sql.statement;
    const listed = sqlCode(code);
    const agrees = areSame(read, listed.read) && areSame(addressed, listed.addressed) && areSame(loans, listed.loans);
    this.#require(agrees && loans.every(({ expr }) => addressed.includes(expr)), sql, "its lists are not its operands");
    for (const { outcome, guard, form } of checks) {
      this.#require(outcomeTested(guard.test, status) === outcome, guard.test, `no test for "${outcome}"`);
      if (form !== "exception") continue;
      const isCaught = someStatement(guard, (part) => part.kind === "goto" && part.label === this.#catching.at(-1));
      this.#require(isCaught, sql, "the nearest try is not its label's");
    }
  }

  #expression(expression: Expr, parent: Expr | undefined): void {
    const require = (holds: boolean, what: string): void => this.#require(holds, expression, what);
    const leadsTo = (pointer: Expr): boolean => {
      const type = decayed(pointer.type);
      return type.kind === "pointer" && type.target.kind === expression.type.kind;
    };
    switch (expression.kind) {
      case "variable": {
        const { variable, type } = expression;
        require(!isAutomatic(variable) || this.#declared.has(variable), "not declared in this function");
        require(!isAutomatic(variable) || type.kind === variable.type.kind, "not of its variable's type");
        break;
      }
      case "deref":
        require(leadsTo(expression.operand), "not what its operand points to");
        break;
      case "index":
        require(leadsTo(expression.base) && expression.index.type.kind === "integer", "not an element");
        break;
      case "member": {
        const { type } = expression.object;
        require(type.kind === "record" && type.record.fields?.includes(expression.field) === true, "not a member");
        break;
      }
      case "assign":
      case "step":
        require(PLACES.has(expression.target.kind), "no place to store to");
        require(expression.type.kind === expression.target.type.kind, "not of its target's type");
        break;
      case "returned":
        require(parent?.kind === "call" && expression.operand.kind === "variable", "not a variable given to a call");
        break;
      case "call": {
        const callee = directCallee(expression);
        const parameters = (callee && this.#resolve(callee).definition?.parameters) ?? [];
        const agrees = (at: number): boolean =>
          parameters[at]?.room !== undefined || !parameters[at]?.returned || expression.args[at]?.kind === "returned";
        require([...parameters.keys(), ...expression.args.keys()].every(
          agrees,
        ), "returns other values than its callee");
        break;
      }
      case "statements":
        this.statement(expression.body);
        break;
      default:
    }
    for (const operand of operandsOf(expression)) this.#expression(operand, expression);
  }
}

/** What is wrong with a function's IR, which is always the fault of the parser or a pass, and never of the source. */
export function faultsIn({ definition }: DefinedFunction, resolve: (callee: CFunction) => CFunction): string[] {
  const checker = new Checker(definition, resolve);
  checker.statement(definition.body);
  return checker.faults;
}
