import type { Linked } from "../../analyse/analysis.ts";
import type { Uses } from "../../analyse/uses.ts";
import { newLocal, useOf } from "../../ir/build.ts";
import { constantOf, isNullConstant, literalText } from "../../ir/constants.ts";
import { operandType } from "../../ir/operators.ts";
import { isSame } from "../../ir/places.ts";
import { mapOperands } from "../../ir/rewrite.ts";
import type { CFunction, Expr, Stmt, Variable } from "../../ir/tree.ts";
import { decayed, functionOf, isArithmetic } from "../../ir/type-facts.ts";
import { directCallee, hasEffects, operandsOf, someExpression } from "../../ir/walk.ts";
import { builtInOf } from "../../library/table.ts";
import { type MacroUse, parameterBehind } from "./origins.ts";

/** What may have happened by the time that an expression is evaluated. */
interface Moment {
  readonly isAfterEffect: boolean;
  readonly mayBeSkipped: boolean;
  /** Nothing but constants is evaluated beside it. */
  readonly isAlone: boolean;
}

/** Each use of these is reported at its own line. */
const REPORTED = ["unsupported", "differs", "fallback"];
const UNMOVABLE = new Set<Expr["kind"]>(["statements", "compound literal", "va_arg"]);

const isLiteral = (part: Expr): boolean =>
  part.kind === "function" || constantOf(part) !== undefined || literalText(part) !== undefined;

const isOwn = (part: Expr): boolean => part.kind === "variable" && !/^(static|external)$/.test(part.variable.storage);

/** An operand of `sizeof` is not evaluated, but the output may name it. */
const namesOwn = (code: Expr): boolean =>
  someExpression(code, (part) => isOwn(part) || (part.kind === "sizeof" && !!part.operand && namesOwn(part.operand)));

const mayTrap = (code: Expr): boolean =>
  someExpression(
    code,
    (part) =>
      part.kind === "deref" ||
      part.kind === "index" ||
      part.kind === "macro call" ||
      (part.kind === "arithmetic" && "/%".includes(part.operator)),
  );

/**
 * The statements of one use of a macro, as the body of a function. What comes from the use becomes a parameter where
 * it can be evaluated before the call with the same result. The macro only suggests where to cut.
 */
export class Outline {
  readonly parameters: Variable[] = [];
  readonly args: Expr[] = [];
  /** The jumps that leave the statements. Each is now a `return` with no value. */
  readonly exits: Stmt[] = [];
  /** Something in it cannot move to another function. */
  isStuck = false;
  hasCall = false;
  readonly #use: MacroUse;
  readonly #caller: CFunction;
  readonly #uses: Uses;
  readonly #links: Linked["links"];
  #moment: Moment = { isAfterEffect: false, mayBeSkipped: false, isAlone: true };

  constructor(use: MacroUse, caller: CFunction, uses: Uses, { links }: Linked) {
    this.#use = use;
    this.#caller = caller;
    this.#uses = uses;
    this.#links = links;
  }

  /** In the order in which they run. */
  statement(given: Stmt): Stmt {
    const head = { place: this.#use.macro.place, trivia: {} };
    switch (given.kind) {
      case "empty":
        return { kind: "empty", ...head };
      case "block":
        return { kind: "block", body: given.body.map((inner) => this.statement(inner)), ...head };
      case "expression":
        return { kind: "expression", expression: this.#whole(given.expression, true), ...head };
      case "if": {
        const test = this.#whole(given.test, false);
        this.#moment = { ...this.#moment, mayBeSkipped: true };
        const whenTrue = this.statement(given.whenTrue);
        return { kind: "if", test, whenTrue, whenFalse: given.whenFalse && this.statement(given.whenFalse), ...head };
      }
      case "return":
      case "goto":
      case "break":
      case "continue":
        this.exits.push(given);
        return { kind: "return", value: undefined, ...head };
      default:
        this.isStuck = true;
        return given;
    }
  }

  #whole(code: Expr, isDiscarded: boolean): Expr {
    const before = this.#moment;
    const result = isDiscarded ? this.#inParts(code, before) : this.#value(code, before);
    if (hasEffects(code)) this.#moment = { isAfterEffect: true, mayBeSkipped: true, isAlone: false };
    return result;
  }

  /** Nothing in the statements can change it, as none of them assigns a variable of the caller. */
  #isSteady(value: Expr): boolean {
    if (isLiteral(value) || (value.kind === "sizeof" && constantOf(value) !== undefined)) return true;
    if (value.type.kind === "array") return this.#staysPut(value);
    if (value.kind === "address") return this.#staysPut(value.operand);
    if (value.kind === "variable") return this.#uses.isPrivate(value.variable) && value.type.kind !== "record";
    const computes = ["unary", "cast", "arithmetic", "compare", "logical", "conditional"].includes(value.kind);
    return computes && operandsOf(value).every((operand) => this.#isSteady(operand));
  }

  #staysPut(place: Expr): boolean {
    if (place.kind === "member") return this.#staysPut(place.object);
    if (place.kind !== "deref" && place.kind !== "index") return place.kind === "variable";
    return operandsOf(place).every((operand) => this.#isSteady(operand));
  }

  #nameFor(value: Expr): string | undefined {
    if (value.kind === "integer" && value.value === BigInt(value.place.line)) return "line";
    if (value.kind === "string" && value.value === this.#caller.name) return "caller";
    if (value.kind === "sizeof")
      return namesOwn(value) || (value.operand && parameterBehind(value.operand, this.#use)) ? "size" : undefined;
    const root = (part: Expr): Expr => (part.kind === "member" ? root(part.object) : part);
    const named = value.kind === "address" ? value.operand : value;
    const own =
      isOwn(root(named)) &&
      (named.kind === "member" ? named.field.name : named.kind === "variable" && named.variable.name);
    return parameterBehind(value, this.#use) ?? (own || undefined);
  }

  #value(value: Expr, moment: Moment): Expr {
    const type = { ...operandType(value), alias: undefined };
    const name =
      isArithmetic(type) || (type.kind === "pointer" && !functionOf(type)) ? this.#nameFor(value) : undefined;
    if (name === undefined || value.type.guess !== undefined) return this.#inParts(value, moment);
    const isSteady = this.#isSteady(value);
    const known = isSteady || !moment.isAfterEffect ? this.#passed(value) : undefined;
    if (known) return useOf(known, value.place);
    const isSure = !moment.mayBeSkipped && !moment.isAfterEffect;
    const canPass = hasEffects(value)
      ? isSure && moment.isAlone && !someExpression(value, (part) => this.#cannotMove(part))
      : (isSteady || !moment.isAfterEffect) && (isSure || !mayTrap(value));
    if (!canPass) return this.#inParts(value, moment);
    const parameter: Variable = { ...newLocal(name, type, this.#use.macro.place), storage: "parameter" };
    // An argument that has fallen into pieces would make a function that is unlike its macro.
    this.isStuck ||= this.parameters.some((other) => other.name === name);
    const names = this.#use.macro.parameters ?? [];
    const rankOf = (own: string): number => (names.includes(own) ? names.indexOf(own) : names.length);
    const at = this.parameters.findLastIndex((other) => rankOf(other.name) <= rankOf(name)) + 1;
    this.parameters.splice(at, 0, parameter);
    this.args.splice(at, 0, value);
    return useOf(parameter, value.place);
  }

  #passed(value: Expr): Variable | undefined {
    const isAlike = (a: Expr, b: Expr): boolean =>
      a.kind === b.kind &&
      (isLiteral(a)
        ? parameterBehind(a, this.#use) === parameterBehind(b, this.#use) &&
          this.#nameFor(a) === this.#nameFor(b) &&
          constantOf(a) === constantOf(b) &&
          literalText(a) === literalText(b)
        : isSame(a, b));
    return this.parameters[this.args.findIndex((arg) => isAlike(arg, value))];
  }

  /** It needs its function's frame, or assigns one of that function's variables. */
  #cannotMove(part: Expr): boolean {
    const target = part.kind === "assign" || part.kind === "step" ? part.target : undefined;
    return (
      UNMOVABLE.has(part.kind) || (part.kind === "call" && builtInOf(part) !== undefined) || (!!target && isOwn(target))
    );
  }

  /** What is assigned, or has its address taken, is not read. */
  #place(place: Expr, moment: Moment): Expr {
    if (place.kind !== "member") return this.#inParts(place, moment);
    return { ...place, object: this.#place(place.object, moment) };
  }

  #inParts(code: Expr, moment: Moment): Expr {
    const callee = code.kind === "call" ? directCallee(code) : undefined;
    const isReported = callee && REPORTED.some((mark) => this.#links.resolve(callee).attributes.has(mark));
    this.isStuck ||=
      isOwn(code) || this.#cannotMove(code) || !!isReported || (code.kind === "sizeof" && namesOwn(code));
    this.hasCall ||= code.kind === "call";
    const operands = operandsOf(code);
    return mapOperands(code, (operand) => {
      const others = operands.filter((other) => other !== operand);
      const isChosen = (code.kind === "logical" || code.kind === "conditional") && operand !== operands[0];
      const inner: Moment = {
        isAfterEffect: moment.isAfterEffect || others.some(hasEffects),
        mayBeSkipped: moment.mayBeSkipped || isChosen,
        isAlone: moment.isAlone && others.every(isLiteral),
      };
      const isPlace =
        code.kind === "address" || code.kind === "member" || ("target" in code && code.target === operand);
      if (isPlace) return this.#place(operand, inner);
      return staysLiteral(operand, code) ? operand : this.#value(operand, inner);
    });
  }
}

/** A format, and a zero that may be a null pointer, mean less as variables. */
function staysLiteral(operand: Expr, user: Expr): boolean {
  const called = user.kind === "call" ? functionOf(user.callee.type) : undefined;
  const at = user.kind === "call" ? user.args.indexOf(operand) : -1;
  if (literalText(operand) !== undefined) return called?.variadic === true && at < called.parameters.length;
  const types = called ? [called.parameters[at] ?? operand.type] : [user, ...operandsOf(user)].map(({ type }) => type);
  return isNullConstant(operand) && types.some((type) => decayed(type).kind === "pointer");
}
