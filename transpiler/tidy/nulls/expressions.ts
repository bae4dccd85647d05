import * as ts from "../../print/build.ts";
import type { Binding, TsExpr, TsType } from "../../print/tree.ts";
import { traitsOf } from "../facts.ts";
import { type List, mapParts, someExpression } from "../tree-walk.ts";
import { isLiteral, targetsOf } from "../uses.ts";
import {
  forgetting,
  joined,
  narrowed,
  type Narrowing,
  NOTHING_KNOWN,
  NULL,
  Paths,
  testedIn,
  VALUE,
} from "./narrowing.ts";
import { comparedWithNull, isNull, type Nullable } from "./nullable.ts";

interface Typed {
  readonly expression: TsExpr;
  readonly bits: number;
}

interface Test {
  readonly expression: TsExpr;
  readonly whenTrue: Narrowing;
  readonly whenFalse: Narrowing;
}

type Binary = Extract<TsExpr, { kind: "binary" }>;

export const orNull = (type: TsType): TsType => ({ kind: "union", options: [type, ts.keyword("null")] });

const asserted = (operand: TsExpr): TsExpr => ({ kind: "postfix", operator: "!", operand });
const declaredAs = (operand: TsExpr, type: TsType): TsExpr => ({ kind: "postfix", operator: "as", operand, type });

/** Follows TypeScript's narrowing through expressions, and writes `null` and `!` as that allows and needs. */
export class NullExpressions {
  state: Narrowing = NOTHING_KNOWN;
  /** The states after each assignment, while a `try` is open. */
  history: Narrowing[] | undefined;
  /**
   * The references that were followed where TypeScript takes them to be null. It does not know that a call can change a
   * global, and makes `never` of a value that a second test finds after all.
   */
  readonly misjudged: TsExpr[] = [];
  /** The variables in loops whose inferred type depends on what is narrowed. */
  readonly #entangled = new Set<Binding>();
  /** Another variable has come to take `null`. */
  hasWidened = false;
  readonly #nullable: Nullable;
  readonly #paths: Paths;
  readonly #mended: ReadonlySet<TsExpr>;
  /** The paths of those. */
  readonly #distrusted: readonly string[];
  readonly #closure: (body: List) => List;
  #closures = 0;

  /** `mended` are the references that an earlier try has misjudged. */
  constructor(nullable: Nullable, paths: Paths, mended: ReadonlySet<TsExpr>, closure: (body: List) => List) {
    this.#nullable = nullable;
    this.#paths = paths;
    this.#mended = mended;
    this.#distrusted = [...mended].flatMap((reference) => paths.of(reference) ?? []);
    this.#closure = closure;
  }

  /** For a place that takes `null`. */
  loose(given: TsExpr): Typed {
    const before = this.misjudged.length;
    const typed = this.#loose(given);
    if (given.kind !== "member" && given.kind !== "index" && given.kind !== "call") return typed;
    // What is computed from `never` is `never`, and does not widen a loop's variable.
    return this.misjudged.length > before ? { ...typed, bits: 0 } : typed;
  }

  #loose(given: TsExpr): Typed {
    if (isNull(given)) return { expression: ts.literal("null"), bits: NULL };
    switch (given.kind) {
      case "name":
        return { expression: given, bits: this.#bitsOf(given) };
      case "member":
      case "index":
        return { expression: this.#place(given), bits: this.#bitsOf(given) };
      case "conditional":
        return this.#conditional(given, (branch) => this.loose(branch));
      case "binary":
        return this.#binary(given);
      case "call":
        return { expression: this.#call(given), bits: this.#resultBits(given, false) };
      case "arrow":
        return { expression: this.#arrow(given), bits: VALUE };
      case "prefix":
        if (given.operator === "!") return this.#truth(given);
        return {
          expression: mapParts(given, (part) => this.loose(part).expression),
          bits: given.operator === "await" ? this.#resultBits(given.operand, true) : VALUE,
        };
      default:
        return { expression: mapParts(given, (part) => this.strict(part).expression), bits: VALUE };
    }
  }

  /** For a place that does not. With `needsType`, `never` will not do either. */
  strict(given: TsExpr, needsType = false): Typed {
    if (isNull(given)) return { expression: given, bits: 0 };
    if (given.kind === "conditional") return this.#conditional(given, (branch) => this.strict(branch, needsType));
    const { expression, bits } = this.loose(given);
    const retyped = needsType ? this.#retyped(given, { expression, bits }) : undefined;
    if (retyped) return { expression: retyped, bits: VALUE };
    return { expression: bits & NULL ? asserted(expression) : expression, bits: bits & VALUE };
  }

  test(given: TsExpr): Test {
    if (given.kind === "prefix" && given.operator === "!") {
      const { expression, whenTrue, whenFalse } = this.test(given.operand);
      return { expression: ts.prefix("!", expression), whenTrue: whenFalse, whenFalse: whenTrue };
    }
    if (given.kind === "binary" && (given.operator === "&&" || given.operator === "||")) return this.#logical(given);
    if (given.kind === "binary" && given.operator === ",") {
      const first = this.loose(given.left).expression;
      const last = this.test(given.right);
      return { ...last, expression: ts.binary(first, ",", last.expression) };
    }
    if (given.kind === "binary" && comparedWithNull(given)) return this.#nullTest(given);
    const { expression } = this.loose(given);
    return {
      expression,
      whenTrue: isLiteral(given, "false") ? undefined : this.state,
      whenFalse: isLiteral(given, "true") ? undefined : this.state,
    };
  }

  /** The value that a variable or member is given, which narrows it. */
  store(target: TsExpr, given: TsExpr, isInferred = false): Typed {
    const type = this.#typeOf(target);
    if (!type && target.kind === "name" && this.mayBeNull(given) && this.#nullable.widenLocal(target.binding))
      this.hasWidened = true;
    let value = type ? this.loose(given) : this.strict(given, isInferred);
    if (type && this.#isCircular(given))
      value = { expression: declaredAs(value.expression, orNull(type)), bits: NULL | VALUE };
    this.assigned(target, value.bits);
    return value;
  }

  assigned(target: TsExpr, bits = VALUE): void {
    const path = this.#paths.of(target);
    if (path === undefined) return;
    this.state = forgetting(this.state, path);
    if (this.#typeOf(target)) this.state = narrowed(this.state, path, bits);
    this.history?.push(this.state);
  }

  mayBeNull(value: TsExpr): boolean {
    if (value.kind === "conditional") return this.mayBeNull(value.whenTrue) || this.mayBeNull(value.whenFalse);
    if (value.kind === "binary") return ["=", ","].includes(value.operator) && this.mayBeNull(value.right);
    if (value.kind === "prefix") return Boolean(this.#resultBits(value.operand, true) & NULL);
    return (
      isNull(value) || Boolean((value.kind === "call" ? this.#resultBits(value, false) : this.#bitsOf(value)) & NULL)
    );
  }

  /** Notes a variable in a loop that takes its type from `value`. */
  infer(binding: Binding, value: TsExpr): void {
    const depends = (part: TsExpr): boolean =>
      this.#typeOf(part) !== undefined || (part.kind === "name" && this.#entangled.has(part.binding));
    if (!this.#ownCallee(value) && someExpression(value, depends)) this.#entangled.add(binding);
  }

  /** TypeScript would need the value's type to narrow the target, and the target's to infer the value's. */
  #isCircular(value: TsExpr): boolean {
    if (this.#entangled.size === 0 || this.#ownCallee(value)) return false;
    return someExpression(value, (part) => part.kind === "name" && this.#entangled.has(part.binding));
  }

  /** Such a call has its type without a look at its arguments. */
  #ownCallee(value: TsExpr): Binding | undefined {
    if (value.kind === "prefix" && value.operator === "await") return this.#ownCallee(value.operand);
    const callee = value.kind === "call" && value.callee.kind === "name" ? value.callee.binding : undefined;
    return callee && this.#nullable.functions.has(callee) ? callee : undefined;
  }

  #resultBits(call: TsExpr, isAwaited: boolean): number {
    const callee = call.kind === "call" ? this.#ownCallee(call) : undefined;
    const isResult = callee !== undefined && this.#nullable.functions.get(callee)?.async === isAwaited;
    return isResult && this.#nullable.typeOf(callee) ? NULL | VALUE : VALUE;
  }

  #typeOf(reference: TsExpr): TsType | undefined {
    if (reference.kind === "member" && reference.nullable) return reference.nullable;
    const variable = this.#nullable.variableAt(reference);
    return variable && this.#nullable.typeOf(variable);
  }

  #bitsOf(reference: TsExpr): number {
    const declared = this.#typeOf(reference) ? NULL | VALUE : VALUE;
    const path = this.state?.size ? this.#paths.of(reference) : undefined;
    const bits = path === undefined ? undefined : this.state?.get(path);
    if (path === undefined || bits === undefined) return declared;
    // TypeScript may not have narrowed these.
    const isUnsure =
      this.#closures > 0 || path.includes("[") || this.#distrusted.some((own) => own !== path && path.startsWith(own));
    return isUnsure ? bits | (declared & NULL) : bits;
  }

  /** For a place that takes `null`, but needs a type besides. */
  #typed(given: TsExpr): TsExpr {
    const typed = this.loose(given);
    return this.#retyped(given, typed) ?? typed.expression;
  }

  /** Undefined where TypeScript's own type will do. */
  #retyped(given: TsExpr, { expression, bits }: Typed): TsExpr | undefined {
    const type = this.#typeOf(given);
    if (this.#mended.has(given)) return type && declaredAs(asserted(expression), type);
    if (!(bits & VALUE)) this.misjudged.push(given);
    return undefined;
  }

  #place(place: TsExpr): TsExpr {
    if (place.kind === "array") return mapParts(place, (part) => this.#place(part));
    return mapParts(place, (part) => this.strict(part, "object" in place && part === place.object).expression);
  }

  #conditional(given: Extract<TsExpr, { kind: "conditional" }>, branch: (part: TsExpr) => Typed): Typed {
    const test = this.test(given.test);
    this.state = test.whenTrue;
    const whenTrue = branch(given.whenTrue);
    const after = this.state;
    this.state = test.whenFalse;
    const whenFalse = branch(given.whenFalse);
    this.state = joined(after, this.state);
    return {
      expression: ts.conditional(test.expression, whenTrue.expression, whenFalse.expression),
      bits: whenTrue.bits | whenFalse.bits,
    };
  }

  #truth(given: TsExpr): Typed {
    const { expression, whenTrue, whenFalse } = this.test(given);
    this.state = joined(whenTrue, whenFalse);
    return { expression, bits: VALUE };
  }

  #logical({ left, operator, right }: Binary): Test {
    const first = this.test(left);
    this.state = operator === "&&" ? first.whenTrue : first.whenFalse;
    const second = this.test(right);
    return {
      expression: ts.binary(first.expression, operator, second.expression),
      whenTrue: operator === "&&" ? second.whenTrue : joined(first.whenTrue, second.whenTrue),
      whenFalse: operator === "&&" ? joined(first.whenFalse, second.whenFalse) : second.whenFalse,
    };
  }

  #nullTest({ left, operator, right }: Binary): Test {
    const { expression } = this.loose(left);
    const reference = testedIn(left);
    const path = this.#paths.of(reference);
    // NULL itself narrows nothing.
    const keepsName = path !== undefined && !this.#typeOf(reference) && this.#distrusted.includes(path);
    const bits = this.#bitsOf(reference);
    const [absent, present] = [NULL, VALUE].map((kept) =>
      path === undefined || keepsName ? this.state : narrowed(this.state, path, bits & kept),
    );
    return {
      expression: ts.binary(expression, operator, keepsName ? right : ts.literal("null")),
      whenTrue: operator === "===" ? absent : present,
      whenFalse: operator === "===" ? present : absent,
    };
  }

  #binary(given: Binary): Typed {
    const { left, operator, right } = given;
    if (operator === "&&" || operator === "||" || comparedWithNull(given)) return this.#truth(given);
    if (operator === "=") {
      const target = this.#place(left);
      const { expression, bits } = left.kind === "array" ? this.strict(right) : this.store(left, right);
      if (left.kind === "array") for (const part of targetsOf(given)) this.assigned(part);
      return { expression: ts.binary(target, "=", expression), bits };
    }
    if (operator === ",") {
      const first = this.loose(left).expression;
      const { expression, bits } = this.loose(right);
      return { expression: ts.binary(first, ",", expression), bits };
    }
    const isEquality = operator === "===" || operator === "!==";
    const side = (part: TsExpr): TsExpr =>
      isEquality && !isNull(part) ? this.#typed(part) : this.strict(part).expression;
    return { expression: mapParts(given, side), bits: VALUE };
  }

  #call(call: Extract<TsExpr, { kind: "call" }>): TsExpr {
    const callee = this.strict(call.callee, true).expression;
    const own = this.#ownCallee(call);
    const parameters = own && this.#nullable.functions.get(own)?.parameters;
    const traits = traitsOf(call);
    const args = call.args.map((arg, at) => {
      const parameter = parameters?.[at]?.binding;
      const takesNull = parameter ? this.#nullable.typeOf(parameter) !== undefined : traits.takesNull?.includes(at);
      // The object of a C++ method will stand before its dot.
      if (at === 0 && parameter?.name === "self") return this.strict(arg, true).expression;
      // Such a function's result has the type of its argument.
      if (!traits.keepsType || at > 0) return (takesNull ? this.loose(arg) : this.strict(arg)).expression;
      return takesNull ? this.#typed(arg) : this.strict(arg, true).expression;
    });
    return { ...call, callee, args };
  }

  #arrow(arrow: Extract<TsExpr, { kind: "arrow" }>): TsExpr {
    const { state, history } = this;
    this.#closures++;
    this.history = undefined;
    const body = "kind" in arrow.body ? this.strict(arrow.body).expression : this.#closure(arrow.body);
    this.#closures--;
    this.state = state;
    this.history = history;
    return { ...arrow, body };
  }
}
