import type { Place } from "../../../rules/place.ts";
import { useOf } from "../../ir/build.ts";
import { addressOf, asPlace, assigned, called, castTo, isFixed, pointee } from "../../ir/compose.ts";
import { isCreation, isStdString } from "../../ir/cpp.ts";
import type { Expr } from "../../ir/tree.ts";
import { functionOf, ULONG } from "../../ir/type-facts.ts";
import type { CType, FunctionType } from "../../ir/types.ts";
import { directCallee, hasEffects } from "../../ir/walk.ts";
import { entryOf } from "../../library/table.ts";
import * as typing from "../c/typing.ts";
import { asBase, passed, scalar } from "./conversions.ts";
import { parseAssignment } from "./expressions.ts";
import { callableOf, findByArguments, findMember, overloadsOf } from "./lookup.ts";
import type { Callable, Operand, OverloadSet } from "./model.ts";
import { after, temporary } from "./objects.ts";
import { held, lvalue, rvalue, stable } from "./operands.ts";
import { choose } from "./overloads.ts";
import { beyond, mistake, type Session } from "./session.ts";
import { copyOf } from "./specifiers.ts";
import { isClassLike, isNumber, isObjectType, isReference, keyOf, kinship, referred } from "./types.ts";

export interface Call {
  readonly object?: Operand | undefined;
  readonly args: readonly Operand[];
  /** A virtual function is called by name. */
  readonly isQualified?: boolean | undefined;
  /** As for `<<`, whose left side g++ evaluates first. */
  readonly startsLeft?: boolean;
  /** As for `a + b` by a method, where the object is an argument like the other. */
  readonly startsRight?: boolean;
}

function resultOf(session: Session, call: Expr, type: CType): Operand {
  if (isReference(type)) return lvalue(pointee(call), referred(type));
  if (type.cpp?.kind === "copy") return temporary(session, { create: call }, referred(type));
  return rvalue(call, type);
}

function variadicArgument(session: Session, operand: Operand): Expr {
  if (isStdString(operand.type) || isObjectType(operand.type))
    throw beyond(operand.expr.place, `passing a ${keyOf(session, operand.type)} through "..."`);
  return (operand.functions ? scalar(session, operand) : operand).expr;
}

const passAll = (session: Session, type: FunctionType, args: readonly Operand[]): Expr[] =>
  args.map((arg, at) =>
    type.prototyped && type.parameters[at] ? passed(session, arg, type.parameters[at]) : variadicArgument(session, arg),
  );

function withDefaults(session: Session, { type, defaults }: Callable, args: readonly Operand[]): Operand[] {
  const missing = defaults.slice(args.length, type.parameters.length).flatMap((fallback) => fallback ?? []);
  const parse = ({ scope, text }: (typeof missing)[number]): Operand =>
    session.nested(text.place, () => session.within(scope, () => parseAssignment(session, copyOf(text))));
  return [...args, ...missing.map(parse)];
}

/** A call whose first argument is evaluated before the others, which still go from right to left. */
function firstArgumentFirst(session: Session, call: Expr): Expr {
  if (call.kind !== "call" || !call.args[0] || !hasEffects(call.args[0])) return call;
  const [object, ...rest] = call.args;
  if (rest.filter((arg) => !isFixed(arg)).length <= 1) return { ...call, inOrder: true };
  if (isCreation(object)) return call;
  const first: Expr[] = [];
  const args = [held(session, object, "object", first), ...rest];
  return after(first, { ...call, args });
}

/** The object of a method that is called with none. */
function implicitObject(session: Session, callable: Callable, place: Place): Operand {
  const self = session.frame?.self;
  const object = self && (isStdString(self.type) ? lvalue(useOf(self, place)) : lvalue(pointee(useOf(self, place))));
  if (object && callable.owner && kinship(session, object.type, callable.owner.type) !== undefined) return object;
  throw mistake(place, `${callable.name} is called with no object`);
}

/** A string never changes in the output, so a method that changes one gives the new text, which is assigned. */
function callChanging(session: Session, callable: Callable, call: Call, object: Operand, args: Expr[]): Operand {
  const { symbol } = callable;
  const { place } = object.expr;
  const reads = !symbol.attributes.has("replaces");
  const [forTarget, forArguments]: [Expr[], Expr[]] = [[], []];
  // The old text is read after the arguments, which may change it.
  const isEarly = (arg: Expr): boolean => (reads || hasEffects(object.expr)) && !isPureText(arg);
  const steady = args.toReversed().map((arg) => (isEarly(arg) ? held(session, arg, "part", forArguments) : arg));
  const target = stable(session, asPlace(object.expr), forTarget);
  const first = call.startsRight ? [...forArguments, ...forTarget] : [...forTarget, ...forArguments];
  const value = reads || !steady[0] ? called(symbol, [target, ...steady.reverse()], place) : steady[0];
  if (!object.isLvalue) return rvalue(after(first, value), object.type);
  return lvalue(after(first, assigned(target, value)), object.type);
}

const isPureText = (value: Expr): boolean =>
  value.kind === "call"
    ? value.callee.kind === "function" && value.callee.function.attributes.has("pure") && value.args.every(isPureText)
    : !hasEffects(value);

function leadsIntoString(pointer: Expr): boolean {
  if (pointer.kind === "cast") return leadsIntoString(pointer.operand);
  if (pointer.kind === "arithmetic") return pointer.type.kind === "pointer" && leadsIntoString(pointer.left);
  const callee = pointer.kind === "call" ? directCallee(pointer) : undefined;
  return callee?.library !== undefined && callee.spelling === "c_str";
}

/** `c_str()` gives a copy, so the string would not get what the C library stores there. */
function refuseFillsOfStrings({ symbol }: Callable, args: readonly Expr[]): void {
  const roles = entryOf(symbol)?.args;
  const filled = args.find((arg, at) => /^(writes|appends)/.test(roles?.[at] ?? "") && leadsIntoString(arg));
  if (filled) throw beyond(filled.place, "writing to a std::string through its c_str() or data()");
}

export function callChosen(session: Session, callable: Callable, call: Call, place: Place): Operand {
  const { owner, isStatic, special, symbol, type } = callable;
  session.need(callable);
  const operands = withDefaults(session, callable, call.args);
  const args = symbol.attributes.has("ignores_arguments") ? [] : passAll(session, type, operands);
  refuseFillsOfStrings(callable, args);
  const isOfString = owner !== undefined && isStdString(owner.type);
  const takesObject = owner && !isStatic && !(isOfString && special === "constructor");
  const object = takesObject ? (call.object ?? implicitObject(session, callable, place)) : undefined;
  if (object && symbol.attributes.has("changes")) return callChanging(session, callable, call, object, args);
  if (object && owner) {
    const part = asBase(session, object, owner.type).expr;
    args.unshift(isOfString && callable.isConst ? part : addressOf(part));
  }
  const target = callable.dispatcher && !call.isQualified ? callable.dispatcher.symbol : symbol;
  if (symbol.attributes.has("identity") && args[0]) return rvalue(castTo(args[0], type.result), type.result);
  let expr = called(target, args, place);
  if (call.startsLeft || (object && !call.startsRight)) expr = firstArgumentFirst(session, expr);
  if (call.object && !object && hasEffects(call.object.expr)) expr = after([call.object.expr], expr);
  if (special === "constructor") return rvalue(expr);
  // The runtime gives -1 for `npos`, which does not fit a number.
  if (symbol.attributes.has("position")) return rvalue(castTo(expr, ULONG));
  if (target !== symbol && type.result.kind === "pointer" && keyOf(session, type.result) !== keyOf(session, expr.type))
    expr = castTo(expr, type.result);
  const result = resultOf(session, expr, type.result);
  const { storedBy } = callable;
  if (!storedBy || !object) return result;
  return { ...result, store: (value) => callMethod(session, object, storedBy, [...operands, value]) };
}

export function callMethod(
  session: Session,
  object: Operand,
  name: string,
  args: readonly Operand[],
  isQualified = false,
): Operand {
  const info = session.completeClassOf(object.type);
  const { place } = object.expr;
  const overloads = overloadsOf(info && findMember(info, name));
  const chosen = choose(session, { name: `${info?.key}::${name}`, overloads, object }, args, place);
  return callChosen(session, chosen, { object, args, isQualified }, place);
}

/** C++ overloads C's `abs` for all numbers, and its mathematics for `float`. */
function twinInC(session: Session, callable: Callable, args: readonly Operand[]): Callable {
  const { library, name, type } = callable.symbol;
  const [first] = args;
  if (library !== "libc" || !first || !args.every((arg) => isNumber(arg.type))) return callable;
  const isFloat = args.every((arg) => arg.type.kind === "float" && arg.type.size === 4);
  const base =
    name !== "abs"
      ? name
      : first.type.kind === "float"
        ? "fabs"
        : keyOf(session, first.type).includes("long")
          ? "labs"
          : name;
  const wanted = isFloat && (base === "fabs" || type.result.kind === "float") ? `${base}f` : base;
  const twin = wanted === name ? undefined : session.setup.library.get(wanted);
  return twin?.kind === "function" ? callableOf(session, twin) : callable;
}

export function callNamed(session: Session, set: OverloadSet, args: readonly Operand[], place: Place): Operand {
  const isFree = !set.object && !set.isQualified && set.overloads.every(({ owner }) => !owner);
  const more = isFree
    ? findByArguments(
        session,
        set.name,
        args.map(({ type }) => type),
      )
    : [];
  const overloads = [...new Set([...set.overloads, ...more])];
  const self = session.frame?.self;
  const object = set.object ?? (overloads[0]?.owner && self ? lvalue(pointee(useOf(self, place))) : undefined);
  const chosen = choose(session, { ...set, overloads, object }, args, place);
  return callChosen(
    session,
    twinInC(session, chosen, args),
    { object: set.object, args, isQualified: set.isQualified },
    place,
  );
}

/** A call through a pointer. For a pointer to a method, `object` is its first argument. */
export function callPointer(session: Session, pointer: Operand, args: readonly Operand[], object?: Expr): Operand {
  const { expr: callee } = pointer;
  const type = functionOf(pointer.type);
  if (!type)
    return rvalue(
      typing.call(
        session,
        callee,
        args.map((arg) => variadicArgument(session, arg)),
        callee.place,
      ),
    );
  const own = object ? { ...type, parameters: type.parameters.slice(1) } : type;
  const values = [...(object ? [object] : []), ...passAll(session, own, args)];
  return resultOf(session, { kind: "call", callee, args: values, type: type.result, place: callee.place }, type.result);
}

export function call(session: Session, callee: Operand, args: readonly Operand[], place: Place): Operand {
  if (callee.functions) return callNamed(session, callee.functions, args, place);
  const info = isClassLike(callee.type) ? session.completeClassOf(callee.type) : undefined;
  if (info && findMember(info, "operator()")) return callMethod(session, callee, "operator()", args);
  return callPointer(session, scalar(session, callee), args);
}
