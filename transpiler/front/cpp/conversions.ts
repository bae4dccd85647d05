import { addressOf, addressOfCopy, castTo, pointee } from "../../ir/compose.ts";
import { integerOf, literalText } from "../../ir/constants.ts";
import { isStdString } from "../../ir/cpp.ts";
import type { Expr } from "../../ir/tree.ts";
import { BOOL, decayed, functionOf, isCharacter, pointerTo, promoted } from "../../ir/type-facts.ts";
import type { CType, PointerType } from "../../ir/types.ts";
import { requireAssignable } from "../c/typing.ts";
import { callChosen } from "./calls.ts";
import { functionValue, selectByType } from "./function-values.ts";
import type { Callable, Operand } from "./model.ts";
import { constructed, constructedWith, isFreshOf } from "./objects.ts";
import { lvalue, rvalue } from "./operands.ts";
import { bestOf, viable } from "./overloads.ts";
import { beyond, mistake, type Session } from "./session.ts";
import {
  ancestorsOf,
  isBool,
  isClassLike,
  isConst,
  isEnum,
  isNumber,
  isObjectType,
  isPointer,
  isReference,
  isSame,
  keyOf,
  kinship,
  referred,
  unqualified,
} from "./types.ts";

export const RANK = { exact: 0, promotion: 1, conversion: 2, user: 3, ellipsis: 4 } as const;

/** A way to make an operand into a type. */
export interface Conversion {
  readonly rank: number;
  /** Decides between equal ranks: an added `const`, a farther base, a pointer made into `bool`. */
  readonly cost: number;
  /** What is left for C's own assignment to convert is not applied. */
  apply(): Operand;
}

const COST = { addedConst: 1, perBase: 10, toVoid: 10_000, toBool: 100_000, perRank: 1_000_000 } as const;

export const isCheaper = (a: Conversion, b: Conversion): boolean =>
  a.rank < b.rank || (a.rank === b.rank && a.cost < b.cost);

export function isNull({ expr, type }: Operand): boolean {
  const isMacro = expr.kind === "cast" && type.kind === "pointer" && type.target.kind === "void";
  return (isMacro || (type.kind === "integer" && !isEnum(type))) && integerOf(isMacro ? expr.operand : expr) === 0n;
}

function pointerConversion(session: Session, operand: Operand, from: PointerType, to: PointerType) {
  if (from.cpp?.kind === "method" || to.cpp?.kind === "method") {
    if (from.cpp?.kind !== to.cpp?.kind) return undefined;
    return { rank: isSame(session, from, to) ? RANK.exact : RANK.conversion, cost: 0 };
  }
  const losesConst = isConst(from.target) && !isConst(to.target);
  // C++98 still lets a literal be a `char *`.
  if (losesConst && !(isCharacter(to.target) && literalText(operand.expr) !== undefined)) return undefined;
  const cost = isConst(from.target) === isConst(to.target) ? 0 : COST.addedConst;
  const steps = kinship(session, from.target, to.target);
  if (steps !== undefined)
    return { rank: steps === 0 ? RANK.exact : RANK.conversion, cost: cost + steps * COST.perBase };
  if (to.target.kind === "void") return { rank: RANK.conversion, cost: cost + COST.toVoid };
  const bare = (type: CType): string => keyOf(session, type).replaceAll("const ", "");
  return bare(from) === bare(to) ? { rank: RANK.exact, cost: 2 * COST.addedConst } : undefined;
}

function standardConversion(session: Session, operand: Operand, to: CType): Omit<Conversion, "apply"> | undefined {
  const from = decayed(operand.type);
  const isGuessed = (type: CType): boolean => type.guess !== undefined || (isPointer(type) && isGuessed(type.target));
  if (isSame(session, from, to)) return { rank: RANK.exact, cost: 0 };
  const converts = { rank: RANK.conversion, cost: 0 };
  if ((isGuessed(operand.type) || isGuessed(to)) && !isClassLike(to) && !isClassLike(from)) return converts;
  if (isNull(operand) && (isPointer(to) || to.cpp?.kind === "offset" || (isNumber(to) && !isEnum(to)))) {
    if (isPointer(from) || !isNumber(to)) return converts;
  }
  if (isPointer(from) && isPointer(to)) return pointerConversion(session, operand, from, to);
  if (isBool(to) && (isPointer(from) || from.cpp?.kind === "offset")) return { ...converts, cost: COST.toBool };
  if (from.cpp?.kind === "offset" && to.cpp?.kind === "offset") return converts;
  if (!isNumber(from) || !isNumber(to) || isEnum(to)) return undefined;
  const widened =
    from.kind === "float"
      ? from.size === 4 && to.kind === "float" && to.size === 8
      : isSame(session, promoted(from), to);
  return widened ? { rank: RANK.promotion, cost: 0 } : converts;
}

/** The part of an object that is of a base's type. */
export function asBase(session: Session, operand: Operand, base: CType): Operand {
  if (isSame(session, operand.type, base)) return operand;
  return { expr: pointee(castTo(addressOf(operand.expr), pointerTo(base))), type: base, isLvalue: operand.isLvalue };
}

export function conversionFunctionsOf(session: Session, { type }: Operand): Callable[] {
  const info = session.completeClassOf(type);
  const all = info ? ancestorsOf(info).flatMap(({ conversions }) => conversions) : [];
  const usable = all.filter((fn) => fn.isConst || !type.isConst).sort((a, b) => Number(a.isConst) - Number(b.isConst));
  return usable.filter((fn, at) => usable.findIndex(({ name }) => name === fn.name) === at);
}

function byConversionFunction(session: Session, operand: Operand, to: CType): Conversion | undefined {
  let best: Conversion | undefined;
  for (const fn of conversionFunctionsOf(session, operand)) {
    const type = referred(fn.type.result);
    const stand = { expr: { ...operand.expr, type }, type, isLvalue: isReference(fn.type.result) };
    const second = conversion(session, stand, to, false);
    if (!second) continue;
    const apply = (): Operand => {
      const result = callChosen(session, fn, { object: operand, args: [] }, operand.expr.place);
      return conversion(session, result, to, false)?.apply() ?? result;
    };
    const way = { rank: RANK.user, cost: second.rank * COST.perRank + second.cost, apply };
    if (!best || isCheaper(way, best)) best = way;
  }
  return best;
}

function byConstructor(session: Session, operand: Operand, to: CType): Conversion | undefined {
  const converting = session.completeClassOf(to)?.constructors.filter(({ isExplicit }) => !isExplicit) ?? [];
  const set = { name: "a constructor", overloads: converting };
  const chosen = bestOf(session, viable(session, set, [operand], { allowsUser: false }))?.callable;
  return (
    chosen && { rank: RANK.user, cost: 0, apply: () => constructedWith(session, chosen, [operand], operand.expr.place) }
  );
}

function referenceBinding(
  session: Session,
  operand: Operand,
  target: CType,
  allowsUser: boolean,
): Conversion | undefined {
  const steps = operand.functions ? undefined : kinship(session, operand.type, target);
  if (steps === undefined) {
    if (isConst(target) || target.kind === "function") return conversion(session, operand, target, allowsUser);
    const isGuessed = operand.type.guess !== undefined || target.guess !== undefined;
    if (isGuessed && operand.isLvalue) return { rank: RANK.conversion, cost: 0, apply: () => operand };
    return allowsUser
      ? byConversionFunction(session, operand, { ...pointerTo(target), cpp: { kind: "reference" } })
      : undefined;
  }
  const isChangeable = (operand.isLvalue || operand.store !== undefined) && !isConst(operand.type);
  if (!isConst(target) && !isChangeable && target.kind !== "function") return undefined;
  const cost = steps * COST.perBase + (isConst(target) === isConst(operand.type) ? 0 : COST.addedConst);
  return { rank: steps === 0 ? RANK.exact : RANK.conversion, cost, apply: () => asBase(session, operand, target) };
}

/** C++'s implicit conversion. For a class, the result is an object to copy from, or a temporary to use as it is. */
export function conversion(
  session: Session,
  operand: Operand,
  wanted: CType,
  allowsUser = true,
): Conversion | undefined {
  const to = referred(wanted);
  if (isReference(wanted)) return referenceBinding(session, operand, to, allowsUser);
  if (operand.functions) {
    const chosen = selectByType(session, operand.functions, to);
    const apply = (): Operand => functionValue(session, chosen!, operand.expr.place);
    return chosen && { rank: functionOf(to) ? RANK.exact : RANK.conversion, cost: 0, apply };
  }
  if (isClassLike(to)) {
    const steps = kinship(session, operand.type, to);
    const rank = steps === 0 ? RANK.exact : RANK.conversion;
    if (steps !== undefined) return { rank, cost: steps * COST.perBase, apply: () => asBase(session, operand, to) };
    if (!allowsUser) return undefined;
    return byConstructor(session, operand, to) ?? byConversionFunction(session, operand, to);
  }
  if (isClassLike(operand.type)) return allowsUser ? byConversionFunction(session, operand, to) : undefined;
  const standard = standardConversion(session, operand, to);
  return (
    standard && {
      ...standard,
      apply: () => (standard.rank === RANK.exact ? operand : rvalue(operand.expr, operand.type)),
    }
  );
}

/** Old compilers let C's conversions pass, so where no overload is at stake, scalars are converted as in C. */
function converted(session: Session, operand: Operand, wanted: CType): Operand {
  const found = conversion(session, operand, wanted);
  if (found) return found.apply();
  const to = referred(wanted);
  if (isReference(wanted) && kinship(session, operand.type, to) !== undefined) return asBase(session, operand, to);
  const isGuessed = operand.type.guess !== undefined && !isStdString(to) && !isObjectType(to);
  if (!operand.functions && (isGuessed || (!isClassLike(to) && !isClassLike(operand.type))))
    return rvalue(operand.expr, operand.type);
  const from = operand.functions ? `the function ${operand.functions.name}` : keyOf(session, operand.type);
  throw mistake(operand.expr.place, `${from} cannot be converted to ${keyOf(session, wanted)}`);
}

/** An object of a class, initialised from an operand as by `=`. */
export function copied(session: Session, operand: Operand, type: CType): Operand {
  // A constructor may take the derived class itself.
  const source = kinship(session, operand.type, type) ? operand : converted(session, operand, type);
  return isFreshOf(session, source, type)
    ? source
    : constructed(session, unqualified(type), [source], operand.expr.place);
}

/** The object that a reference is bound to. */
export function bound(session: Session, operand: Operand, reference: CType): Operand {
  const target = referred(reference);
  const source = converted(session, operand, reference);
  if (source.store && !isConst(target)) throw beyond(source.expr.place, "a reference to a character of a string");
  const isObject = source.isLvalue || isObjectType(target) || target.kind === "array" || target.kind === "function";
  return isObject
    ? source
    : lvalue(pointee(addressOfCopy(requireAssignable(session, source.expr, target), unqualified(target))));
}

/** The value to store or pass for a parameter, result or variable of the type. */
export function passed(session: Session, operand: Operand, type: CType): Expr {
  if (isReference(type)) return addressOf(bound(session, operand, type).expr);
  if (type.cpp?.kind === "copy") return addressOf(copied(session, operand, referred(type)).expr);
  return requireAssignable(session, converted(session, operand, type).expr, type);
}

/** The operand as a number or pointer, by a conversion function if it is an object. */
export function scalar(session: Session, operand: Operand): Operand {
  if (operand.functions) {
    const only = selectByType(session, operand.functions, undefined);
    if (only) return functionValue(session, only, operand.expr.place);
    throw mistake(operand.expr.place, `nothing tells which ${operand.functions.name} is meant`);
  }
  if (!isClassLike(operand.type)) return operand;
  const [fn] = conversionFunctionsOf(session, operand).filter(({ type }) => !isClassLike(referred(type.result)));
  if (fn) return callChosen(session, fn, { object: operand, args: [] }, operand.expr.place);
  throw mistake(
    operand.expr.place,
    `${keyOf(session, operand.type)} is not a number or pointer, and has no such operator`,
  );
}

export const asTest = (session: Session, operand: Operand): Expr =>
  isClassLike(operand.type)
    ? passed(session, operand, BOOL)
    : requireAssignable(session, scalar(session, operand).expr, BOOL);
