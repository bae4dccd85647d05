import type { Place } from "../../../rules/place.ts";
import type { Linked } from "../../analyse/analysis.ts";
import { zeroAt } from "../../ir/build.ts";
import {
  addressOf,
  addressOfCopy,
  called,
  castTo,
  functionAt,
  newFunction,
  pointee,
  signature,
} from "../../ir/compose.ts";
import { isCreation, isStdString } from "../../ir/cpp.ts";
import { textLiteral } from "../../ir/literals.ts";
import type { CFunction, DefinedFunction, Expr } from "../../ir/tree.ts";
import { BOOL, CHAR, INT, pointerTo, TRUTH } from "../../ir/type-facts.ts";
import type { CType } from "../../ir/types.ts";
import { directCallee } from "../../ir/walk.ts";
import type { ElementCode } from "./element-code.ts";
import { type Family, hasPlainOrder, type Instance, isObject, passedAs, Unfit } from "./instances.ts";
import { callNative, created, newLambda } from "./natives.ts";

/** Whether nothing else leads to the object. */
export function isFresh(pointer: Expr): boolean {
  if (pointer.kind === "address") return pointer.operand.kind === "compound literal";
  const callee = pointer.kind === "call" ? directCallee(pointer) : undefined;
  if (pointer.kind !== "call" || !callee) return false;
  if (callee.member?.constructs) return isCreation(pointer.args[0]);
  return isCreation(pointer) || callee.type.result.cpp?.kind === "copy";
}

export function stringOf(text: Expr, type: CType): Expr {
  const fn = newFunction("stringOf", signature(type, [pointerTo({ ...CHAR, isConst: true })]), text.place, "external");
  return called(Object.assign(fn, { library: "internal", spelling: "stringOf" }), [text], text.place);
}

const SIGNS = new Map<string | undefined, "<" | ">">([
  ["less", "<"],
  ["greater", ">"],
]);

const compared = ([left, right]: [Expr, Expr], operator: "<" | ">"): Expr =>
  isStdString(left.type)
    ? callNative(operator, TRUTH, [left, right])
    : { kind: "compare", operator, left, right, type: INT, place: left.place };

/** Writes what makes, copies and compares elements, as the front end would. It is rewritten like any other code. */
export class Elements {
  /** The callbacks that have been made. */
  readonly lambdas: DefinedFunction[] = [];
  readonly #linked: Linked;
  readonly #code: ElementCode;
  readonly #orders = new Map<Instance, DefinedFunction>();

  constructor(linked: Linked, code: ElementCode) {
    this.#linked = linked;
    this.#code = code;
  }

  /** What a reference leads to, as the runtime takes it. */
  valueAt(pointer: Expr, type: CType): Expr {
    if (isObject(type)) return pointer;
    const place = pointee(pointer);
    if (place.kind !== "compound literal" || place.init.kind !== "value") return place;
    const { value } = place.init;
    return this.#linked.keys.same(value.type, type) ? value : castTo(value, type);
  }

  /** The same, for the container to keep. */
  ownAt(pointer: Expr, type: CType, family: Family): Expr {
    return isObject(type) && !isFresh(pointer) ? this.#copyOf(pointer, type, family) : this.valueAt(pointer, type);
  }

  #copyOf(pointer: Expr, type: CType, family: Family): Expr {
    if (type.kind !== "record" || !type.record.class) return addressOfCopy(pointee(pointer), type);
    const copy = this.#code.constructorOf(type.record, "copy");
    if (!copy) throw new Unfit(family);
    return { ...called(copy, [created(type, pointer.place), pointer], pointer.place), inOrder: true } as Expr;
  }

  /** No callback for a scalar. */
  copier(type: CType | undefined, family: Family, place: Place): Expr[] {
    if (!type || !isObject(type)) return [];
    const copy = (element: Expr): Expr => this.#copyOf(element, type, family);
    return [this.#named(newLambda({ element: pointerTo(type) }, pointerTo(type), place, copy))];
  }

  /** `T()`; for an object, a callback that makes it. */
  blank(type: CType, family: Family, place: Place): Expr {
    if (isStdString(type)) return stringOf(textLiteral("", place), type);
    if (type.kind !== "record") return zeroAt(place);
    const { record } = type;
    const init = this.#code.constructorOf(record, "default");
    const takesArguments = ({ member, type: own }: CFunction): boolean =>
      member?.constructs === true && !member.isImplicit && own.parameters.length > 1 && !record.place.file.bundled;
    // One whose arguments all have defaults may be the one that is meant.
    if (!init && (this.#code.methodsOf(record).some(takesArguments) || this.#hasMissingConstructor(record.class?.key)))
      throw new Unfit(family);
    const empty: Expr = { kind: "compound literal", init: { kind: "fields", fields: new Map() }, type, place };
    const make = (): Expr =>
      init ? called(init, [created(type, place)], place) : record.class ? created(type, place) : addressOf(empty);
    return this.#named(newLambda({}, pointerTo(type), place, make));
  }

  #hasMissingConstructor(key: string | undefined): boolean {
    return [...this.#linked.links.missing.keys()].some(
      (symbol) => symbol.kind === "function" && symbol.member?.constructs && symbol.member.of.class?.key === key,
    );
  }

  orderOf(instance: Instance): DefinedFunction | undefined {
    const { comparer, family, record } = instance;
    if (comparer && !this.#orders.has(instance)) this.#orders.set(instance, this.order(comparer, family, record.place));
    return this.#orders.get(instance);
  }

  /** The callback that compares two elements by a function, an operator, or a functor that has no state. */
  order(given: CFunction, family: Family, place: Place): DefinedFunction {
    const { element } = family;
    const compare = this.#forwardedBy(given) ?? given;
    const { parameters } = compare.type;
    const functor = parameters.length > 2 ? parameters[0] : undefined;
    const argument = (value: Expr, parameter: CType | undefined): Expr => {
      const isIndirect = parameter?.kind === "pointer" && (parameter.cpp?.kind === "reference" || isObject(element));
      const taken = isIndirect ? parameter.target : parameter;
      if (!taken || !this.#linked.keys.same(taken, element)) throw new Unfit(family);
      if (!isObject(element)) return isIndirect ? addressOfCopy(value, element) : value;
      if (parameter?.cpp?.kind === "copy") return this.#copyOf(value, element, family);
      return isIndirect ? value : pointee(value);
    };
    const lambda = newLambda({ a: passedAs(element), b: passedAs(element) }, BOOL, place, (...values) => {
      const sign = hasPlainOrder(element) && SIGNS.get(given.member?.of.class?.instance?.template);
      if (sign) return compared(values as [Expr, Expr], sign);
      const args = values.map((value, at) => argument(value, parameters.at(at - 2)));
      const self = functor?.kind === "pointer" ? [created({ ...functor.target, isConst: false }, place)] : [];
      return called(compare, [...self, ...args], place);
    });
    this.lambdas.push(lambda);
    return lambda;
  }

  /** The `operator<` that the library's `less` only passes its objects on to. */
  #forwardedBy({ place, definition }: CFunction): CFunction | undefined {
    const [only, next] = place.file.bundled && definition ? definition.body.body : [];
    const call = only?.kind === "return" && !next ? only.value : undefined;
    const callee = call?.kind === "call" ? directCallee(call) : undefined;
    if (call?.kind !== "call" || !callee || callee.library !== undefined) return undefined;
    const passesOn = call.args.every(
      (arg, at) => arg.kind === "variable" && arg.variable === definition?.parameters[at + 1],
    );
    return passesOn && call.args.length === 2 ? this.#linked.links.resolve(callee) : undefined;
  }

  #named(lambda: DefinedFunction): Expr {
    this.lambdas.push(lambda);
    return functionAt(lambda, lambda.place);
  }
}
