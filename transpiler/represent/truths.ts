import type { Facts } from "../analyse/analysis.ts";
import type { Holder } from "../analyse/flows.ts";
import { type MemberFlows, memberValuesIn } from "../analyse/member-flows.ts";
import { integerOf } from "../ir/constants.ts";
import { discardedIn, testedIn } from "../ir/operand-uses.ts";
import type { CFunction, Expr, ExprOf, Initializer, Stmt, Variable } from "../ir/tree.ts";
import type { CType } from "../ir/types.ts";
import {
  directCallee,
  expressionsOf,
  initializerValues,
  isLoop,
  operandsOf,
  resultOf,
  substatementsOf,
} from "../ir/walk.ts";
import { TruthGroups, type TruthHolder } from "./truth-groups.ts";

/** A constant that may stand for a truth: 0, 1, or a name TRUE or FALSE with that value. */
export function truthConstant(expression: Expr): { isTrue: boolean; isNamed: boolean } | undefined {
  if (expression.kind === "cast" && expression.type.kind === "integer") return truthConstant(expression.operand);
  const name =
    expression.kind === "named"
      ? expression.macro.name
      : expression.kind === "enumerator"
        ? expression.enumerator.name
        : undefined;
  if (name === undefined) {
    const isDigit = expression.kind === "integer" && /^[01]$/.test(expression.spelling);
    return isDigit ? { isTrue: expression.value === 1n, isNamed: false } : undefined;
  }
  const isTrue = name.toLowerCase() === "true";
  const agrees = (isTrue || name.toLowerCase() === "false") && integerOf(expression) === BigInt(isTrue);
  return agrees ? { isTrue, isNamed: true } : undefined;
}

/** For `test ? TRUE : FALSE` and its opposite. */
export function truthChosen(value: Expr): { test: Expr; negated: boolean } | undefined {
  if (value.kind !== "conditional") return undefined;
  const [whenTrue, whenFalse] = [truthConstant(value.whenTrue), truthConstant(value.whenFalse)];
  return whenTrue && whenFalse && whenTrue.isTrue !== whenFalse.isTrue
    ? { test: value.test, negated: whenFalse.isTrue }
    : undefined;
}

const isCondition = (value: Expr): boolean =>
  value.kind === "compare" || value.kind === "logical" || (value.kind === "unary" && value.operator === "!");

const isInteger = (type: CType): boolean => type.kind === "integer";

function isBool(holder: TruthHolder): boolean {
  const declared = "type" in holder ? holder.type : undefined;
  const type = declared?.kind === "function" ? declared.result : declared;
  return type?.kind === "integer" && type.name === "bool";
}

/** Follows the values of integer variables, parameters and results, to see which are only ever truths. */
class TruthUses {
  readonly groups = new TruthGroups();
  readonly counted = new Set<Expr>();
  readonly #facts: Facts;
  readonly #members: MemberFlows;
  #function: CFunction | undefined;
  /** In a loop, TypeScript cannot infer a type from a `boolean` that may depend on it. */
  #isInferred = false;

  constructor(facts: Facts, members: MemberFlows) {
    this.#facts = facts;
    this.#members = members;
    for (const item of facts.units.flatMap(({ items }) => items)) {
      this.#function = item.kind === "function" ? item.function : undefined;
      const body = this.#function?.definition?.body;
      if (body) this.#statement(body, false);
      else if (item.kind === "statement") this.#statement(item.statement, false);
      else if (item.kind === "variable") this.#declare(item.variable);
    }
  }

  #variable(declared: Variable): Variable | undefined {
    const { links, storage } = this.#facts;
    const variable = links.resolve(declared);
    if (!isInteger(variable.type) || variable.library !== undefined || variable.returned) return undefined;
    if (storage.isBoxed(variable) || storage.filled.has(variable)) return undefined;
    if (variable.storage === "parameter") return this.#canChange(variable) ? variable : undefined;
    return variable.storage === "local" || storage.reassigned.has(variable) ? variable : undefined;
  }

  #result(fn: CFunction | undefined): CFunction | undefined {
    return fn && this.#canChange(fn) && isInteger(fn.type.result) ? fn : undefined;
  }

  /** All that uses this parameter or result is in sight, or will be written for the type that it gets. */
  #canChange(holder: Holder): boolean {
    const { sources, open, offered } = this.#facts.flows;
    return sources.has(holder) && (!open.has(holder) || offered.has(holder));
  }

  #placeOf(place: Expr): TruthHolder | undefined {
    return place.kind === "variable" ? this.#variable(place.variable) : this.#members.memberAt(place);
  }

  #callee(call: ExprOf<"call">): CFunction | undefined {
    const callee = directCallee(call);
    return callee && this.#facts.links.resolve(callee);
  }

  /** What an expression takes its value from. */
  #holderOf(expression: Expr): TruthHolder | undefined {
    if (expression.kind === "cast") return isInteger(expression.type) ? this.#holderOf(expression.operand) : undefined;
    if (expression.kind === "assign") return expression.operator ? undefined : this.#holderOf(expression.target);
    if (expression.kind === "call") return this.#result(this.#callee(expression));
    if (expression.kind === "macro call") return expression.macro.place;
    const holder = this.#placeOf(expression);
    if (this.#isInferred) this.groups.refuse(holder);
    return holder;
  }

  #number(expression: Expr): void {
    const holder = this.#holderOf(expression);
    this.groups.note(holder, "counted");
    if (holder) this.counted.add(expression);
    this.#effect(expression);
  }

  /** An expression whose own value is the caller's business. */
  #effect(expression: Expr): void {
    if (isCondition(expression)) return this.#test(expression);
    switch (expression.kind) {
      case "cast":
        return isInteger(expression.type) || expression.type.kind === "void"
          ? this.#effect(expression.operand)
          : this.#number(expression.operand);
      case "step":
        this.groups.refuse(this.#placeOf(expression.target));
        break;
      case "assign": {
        const holder = this.#placeOf(expression.target);
        if (expression.operator) this.groups.refuse(holder);
        if (expression.operator || !holder) break;
        this.#effect(expression.target);
        return this.#into(holder, expression.value);
      }
      case "compound literal":
        return this.#initialise(expression.init, expression.type);
      case "call": {
        const parameters = this.#callee(expression)?.definition?.parameters ?? [];
        this.#number(expression.callee);
        return expression.args.forEach((arg, at) => this.#into(parameters[at] && this.#variable(parameters[at]), arg));
      }
      case "macro call":
        if (!isInteger(expression.body.type)) this.groups.refuse(expression.macro.place);
        this.#into(expression.macro.place, expression.body);
        break;
      case "conditional":
        this.#test(expression.test);
        return [expression.whenTrue, expression.whenFalse].forEach((branch) => this.#number(branch));
      case "comma":
        this.#effect(expression.left);
        return this.#number(expression.right);
      case "statements": {
        const last = resultOf(expression);
        if (last) this.groups.refuse(this.#holderOf(last));
        return this.#statement(expression.body, true);
      }
      default:
    }
    for (const operand of operandsOf(expression)) this.#number(operand);
  }

  #test(test: Expr): void {
    if (test.kind === "logical" || (test.kind === "unary" && test.operator === "!"))
      return operandsOf(test).forEach((operand) => this.#test(operand));
    if (test.kind !== "compare") {
      this.groups.note(this.#holderOf(test), "tested");
      return this.#effect(test);
    }
    const constant = test.operator === "==" || test.operator === "!=" ? truthConstant(test.right) : undefined;
    const holder = constant && this.#holderOf(test.left);
    if (!constant || !holder) return operandsOf(test).forEach((operand) => this.#number(operand));
    this.groups.note(holder, constant.isNamed ? "named" : "compared");
    this.#effect(test.left);
  }

  #into(holder: TruthHolder | undefined, value: Expr): void {
    if (!holder) return this.#number(value);
    const constant = truthConstant(value);
    const isResult = "line" in holder || ("kind" in holder && holder.kind === "function");
    if (isBool(holder)) this.groups.note(holder, "named");
    if (constant) return this.groups.note(holder, constant.isNamed ? "named" : isResult ? "returned" : "set");
    const source = this.#holderOf(value);
    const test = isCondition(value) ? value : truthChosen(value)?.test;
    if (source) this.groups.pass(source, holder);
    else if (test) this.groups.note(holder, "computed");
    else this.groups.refuse(holder);
    return test ? this.#test(test) : this.#effect(value);
  }

  #declare(variable: Variable): void {
    const { init, type } = variable;
    if (type.kind === "array" && type.lengthExpr) this.#number(type.lengthExpr);
    if (init?.kind === "value") return this.#into(this.#variable(variable), init.value);
    this.groups.note(this.#variable(variable), "set");
    this.#initialise(init, type);
  }

  #initialise(init: Initializer | undefined, type: CType): void {
    const members = new Map(memberValuesIn(init, type, this.#facts.keys).map(([field, value]) => [value, field]));
    for (const value of initializerValues(init)) {
      const field = members.get(value);
      this.#into(field && this.#members.given.has(field) ? field : undefined, value);
    }
  }

  #statement(statement: Stmt, inLoop: boolean): void {
    if (statement.kind === "declare") {
      const { type } = statement.variable;
      this.#isInferred = inLoop && type.kind !== "pointer" && (!type.alias || type.alias.place.file.bundled);
      this.#declare(statement.variable);
      this.#isInferred = false;
    } else if (statement.kind === "return" && statement.value)
      this.#into(this.#result(this.#function), statement.value);
    else {
      const [tested, discarded] = [testedIn(statement), discardedIn(statement)];
      for (const own of expressionsOf(statement)) {
        if (tested.includes(own)) this.#test(own);
        else if (discarded.includes(own)) this.#effect(own);
        else this.#number(own);
      }
    }
    let repeats = inLoop || isLoop(statement);
    for (const inner of substatementsOf(statement)) {
      repeats ||= inner.kind === "label";
      this.#statement(inner, repeats);
    }
  }
}

/** The integers that only ever hold 0 or 1 and mean a truth by it, and the expressions that take one as a number. */
export function findTruths(facts: Facts, members: MemberFlows): { holders: Set<TruthHolder>; counted: Set<Expr> } {
  const { groups, counted } = new TruthUses(facts, members);
  return { holders: groups.accepted(), counted };
}
