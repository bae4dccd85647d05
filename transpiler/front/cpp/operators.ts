import type { Place } from "../../../rules/place.ts";
import { addressOf, asPlace, castTo, pointee } from "../../ir/compose.ts";
import { integerLiteral } from "../../ir/literals.ts";
import { unary as unaryInC } from "../../ir/operators.ts";
import type { Expr } from "../../ir/tree.ts";
import { BOOL, CHAR_POINTER, decayed, pointerTo } from "../../ir/type-facts.ts";
import type { CType } from "../../ir/types.ts";
import { hasEffects } from "../../ir/walk.ts";
import * as typing from "../c/typing.ts";
import { callChosen, callPointer } from "./calls.ts";
import {
  asBase,
  asTest,
  conversion,
  conversionFunctionsOf,
  copied,
  isNull,
  passed,
  RANK,
  scalar,
} from "./conversions.ts";
import { functionValue, selectByType } from "./function-values.ts";
import { enclosingNamespace, find, findByArguments, findMember, overloadsOf } from "./lookup.ts";
import type { Operand } from "./model.ts";
import { after, temporary } from "./objects.ts";
import { held, lvalue, rvalue } from "./operands.ts";
import { bestOf, type Candidate, noMatch, viable } from "./overloads.ts";
import { beyond, mistake, type Session } from "./session.ts";
import {
  isClassLike,
  isConst,
  isEnum,
  isNumber,
  isObjectType,
  isPointer,
  isSame,
  keyOf,
  kinship,
  referred,
  withConst,
} from "./types.ts";

const ONLY_METHODS = new Set(["=", "[]", "->"]);
const TESTS = new Set(["==", "!=", "<", "<=", ">", ">=", "&&", "||"]);

/** Whether the built-in operator, after a conversion function, fits better than a candidate that converts the other operand. */
function prefersBuiltIn(session: Session, sign: string, operands: readonly Operand[], best: Candidate): boolean {
  const convertsToNumber = (operand: Operand): boolean =>
    isNumber(operand.type) ||
    conversionFunctionsOf(session, operand).some(({ type }) => isNumber(referred(type.result)));
  const isWorse = (operand: Operand, at: number): boolean =>
    isClassLike(operand.type)
      ? best.conversions[at]?.rank === RANK.user
      : (best.conversions[at]?.rank ?? 0) >= RANK.conversion;
  return !ONLY_METHODS.has(sign) && operands.every(convertsToNumber) && operands.every(isWorse);
}

/** The call of an `operator` function, if one takes the operands. */
export function overloaded(
  session: Session,
  sign: string,
  operands: readonly Operand[],
  place: Place,
): Operand | undefined {
  if (!operands.some(({ type }) => isClassLike(type) || isEnum(type))) return undefined;
  const [object, ...args] = operands as [Operand, ...Operand[]];
  const name = `operator${sign}`;
  const info = session.completeClassOf(object.type);
  const methods = viable(session, { name, overloads: overloadsOf(info && findMember(info, name)), object }, args);
  const scope =
    session.here.kind === "block" && session.here.used.length > 0 ? session.here : enclosingNamespace(session.here);
  const visible = [session.here, scope].flatMap((from) =>
    overloadsOf(session.within(from, () => find(session, name, place))),
  );
  const found = [
    ...visible,
    ...findByArguments(
      session,
      name,
      operands.map(({ type }) => type),
    ),
  ];
  const free = ONLY_METHODS.has(sign) ? [] : [...new Set(found.filter(({ owner }) => !owner))];
  const candidates = [...methods, ...viable(session, { name, overloads: free }, operands)];
  if (candidates.length === 0) return undefined;
  const best = bestOf(session, candidates);
  if (!best) throw noMatch(session, name, operands, candidates.length, place);
  if (prefersBuiltIn(session, sign, operands, best)) return undefined;
  const startsLeft = ["<<", ">>", "[]"].includes(sign);
  const given = best.callable.owner ? { object, args } : { args: operands };
  return callChosen(session, best.callable, { ...given, startsLeft, startsRight: !startsLeft }, place);
}

/** What a pointer leads to must have a size, which makes a template's instance. */
function movable(session: Session, operand: Operand): Expr {
  const own = scalar(session, operand);
  if (isPointer(own.type)) session.completeClassOf(own.type.target);
  return own.expr;
}

export function binary(session: Session, sign: string, left: Operand, right: Operand, place: Place): Operand {
  const call = overloaded(session, sign, [left, right], place);
  if (call) return call;
  if (sign === ",") return { ...right, expr: after([left.expr], right.expr), fresh: undefined };
  const operandOf = (operand: Operand): Expr =>
    sign === "&&" || sign === "||" ? asTest(session, operand) : movable(session, operand);
  const expr = typing.binary(session, sign, operandOf(left), operandOf(right), place);
  return rvalue(expr, TESTS.has(sign) ? BOOL : expr.type);
}

function storeThrough(session: Session, sign: string, target: Operand, value: Operand, place: Place): Operand {
  if (!target.store) throw mistake(place, "this cannot be assigned to");
  if (sign === "=") return target.store(value);
  if (target.expr.kind === "call" && target.expr.args.some((arg) => arg.kind === "step" || arg.kind === "assign"))
    throw beyond(place, `"${sign}" on a character of a string whose subscript has effects`);
  return target.store(binary(session, sign.slice(0, -1), rvalue(target.expr), value, place));
}

const choosesBitField = (target: Expr): boolean =>
  target.kind === "conditional" &&
  [target.whenTrue, target.whenFalse].some((branch) =>
    branch.kind === "member" ? branch.field.bits !== undefined : choosesBitField(branch),
  );

/** `this` is a variable in the IR, and no lvalue. */
function refuseThis({ expr, isLvalue }: Operand, place: Place): void {
  if (!isLvalue && expr.kind === "variable") throw mistake(place, "this cannot be assigned to");
}

export function assign(session: Session, sign: string, target: Operand, value: Operand, place: Place): Operand {
  if (target.store) return storeThrough(session, sign, target, value, place);
  const call = overloaded(session, sign, [target, value], place);
  if (call) return call;
  if (isObjectType(target.type)) throw noMatch(session, `operator${sign}`, [target, value], 0, place);
  refuseThis(target, place);
  if (choosesBitField(target.expr)) throw beyond(place, 'an assignment to a bit-field that "?:" chooses');
  const isGuessed = target.type.guess !== undefined;
  const stored = sign === "=" && !isGuessed ? passed(session, value, target.type) : scalarOrStruct(session, value);
  const first: Expr[] = [];
  const right = sign === "=" && hasEffects(target.expr) ? computedFirst(session, stored, target.type, first) : stored;
  return lvalue(after(first, typing.assignment(session, sign, asPlace(target.expr), right, place)), target.type);
}

/** g++ computes the right side of `=` before the left. Only a call whose result needs no conversion waits. */
function computedFirst(session: Session, value: Expr, type: CType, first: Expr[]): Expr {
  if (!hasEffects(value)) return value;
  if (value.kind !== "call" || !isSame(session, value.type, type)) return held(session, value, "value", first);
  if (value.inOrder) return value;
  const args = value.args.toReversed().map((arg) => (hasEffects(arg) ? held(session, arg, "argument", first) : arg));
  return { ...value, args: args.reverse() };
}

const scalarOrStruct = (session: Session, operand: Operand): Expr =>
  operand.type.kind === "record" && !isObjectType(operand.type) ? operand.expr : scalar(session, operand).expr;

export function step(session: Session, sign: "++" | "--", isPrefix: boolean, target: Operand, place: Place): Operand {
  const one = rvalue(integerLiteral(1, place));
  if (target.store && isPrefix) return storeThrough(session, `${sign[0]}=`, target, one, place);
  if (target.store) throw beyond(place, `"${sign}" after a character of a string`);
  const call = overloaded(session, sign, isPrefix ? [target] : [target, rvalue(integerLiteral(0, place))], place);
  if (call) return call;
  // A vector's iterator is a pointer here, and `--items.end()` is allowed.
  if (!target.isLvalue && isPointer(target.type) && isPrefix) return binary(session, sign[0]!, target, one, place);
  refuseThis(target, place);
  const expr = typing.step(sign, isPrefix, asPlace(movable(session, target)), place);
  return { expr, type: target.type, isLvalue: isPrefix };
}

function address(session: Session, operand: Operand): Operand {
  const { functions, expr, type } = operand;
  if (operand.store) throw beyond(expr.place, "the address of a character of a string");
  if (!functions) return rvalue(addressOf(expr), pointerTo(type));
  const only = functions.overloads.length === 1 && selectByType(session, functions, undefined);
  return only && only.owner && !only.isStatic ? functionValue(session, only, expr.place) : operand;
}

export function dereference(session: Session, operand: Operand, place: Place): Operand {
  const own = scalar(session, operand);
  const type = decayed(own.type);
  const expr = typing.deref(session, own.expr, place);
  return lvalue(own.expr.kind === "address" ? pointee(own.expr) : expr, isPointer(type) ? type.target : expr.type);
}

export function unary(session: Session, sign: string, operand: Operand, place: Place): Operand {
  const call = overloaded(session, sign, [operand], place);
  if (call) return call;
  if (sign === "&") return address(session, operand);
  if (sign === "*") return dereference(session, operand, place);
  if (sign === "!") return rvalue(unaryInC("!", asTest(session, operand), place), BOOL);
  return rvalue(unaryInC(sign as "+" | "-" | "~", scalar(session, operand).expr, place));
}

export function subscript(session: Session, base: Operand, index: Operand, place: Place): Operand {
  const call = isClassLike(base.type) ? overloaded(session, "[]", [base, index], place) : undefined;
  if (call) return call;
  const expr = typing.subscript(session, movable(session, base), scalar(session, index).expr, place);
  const type = decayed(base.type);
  return lvalue(expr, isPointer(type) ? type.target : expr.type);
}

/** `object.*pointer`, and the call that follows if it points to a method. */
export function throughMember(
  session: Session,
  object: Operand,
  pointer: Operand,
  args: readonly Operand[] | undefined,
): Operand {
  const { cpp } = pointer.type;
  const { place } = object.expr;
  if (cpp?.kind !== "method" && cpp?.kind !== "offset") throw mistake(place, "this is no pointer to a member");
  const start = addressOf(asBase(session, object, { kind: "record", record: cpp.of }).expr);
  if (cpp.kind === "method") {
    if (!args) throw mistake(place, "a pointer to a method is not called");
    return callPointer(session, pointer, args, start);
  }
  const offset = typing.binary(session, "-", pointer.expr, integerLiteral(1, place), place);
  const bytes = typing.binary(session, "+", castTo(start, CHAR_POINTER), offset, place);
  const member = pointee(castTo(bytes, pointerTo(cpp.type)));
  return lvalue(member, isConst(object.type) ? withConst(member.type) : member.type);
}

/** The type that both branches take, where one is of a class. */
function commonClass(session: Session, yes: Operand, no: Operand, place: Place): CType {
  if (kinship(session, yes.type, no.type) !== undefined) return no.type;
  if (kinship(session, no.type, yes.type) !== undefined) return yes.type;
  if (conversion(session, yes, decayed(no.type))) return decayed(no.type);
  if (conversion(session, no, decayed(yes.type))) return decayed(yes.type);
  throw mistake(place, `${keyOf(session, yes.type)} does not match the other branch`);
}

function commonPointer(session: Session, yes: Operand, no: Operand): CType | undefined {
  const [a, b] = [decayed(yes.type), decayed(no.type)];
  if (!isPointer(a) || !isPointer(b) || isNull(yes) || isNull(no)) return undefined;
  const target =
    (kinship(session, a.target, b.target) ?? 0) > 0 ? b.target : b.target.kind === "void" ? b.target : a.target;
  return a.cpp ? a : pointerTo(withConst(target, isConst(a.target) || isConst(b.target)));
}

export function conditional(
  session: Session,
  subject: Operand,
  given: Operand,
  otherwise: Operand,
  place: Place,
): Operand {
  const test = asTest(session, subject);
  const [yes, no] = [given, otherwise].map((branch) => (branch.functions ? scalar(session, branch) : branch)) as [
    Operand,
    Operand,
  ];
  const choice = (whenTrue: Expr, whenFalse: Expr, type: CType): Expr => ({
    kind: "conditional",
    test,
    whenTrue,
    whenFalse,
    type,
    place,
  });
  if ((yes.type.kind === "void") !== (no.type.kind === "void")) throw beyond(place, 'a throw in a branch of "?:"');
  const isAlike = isSame(session, yes.type, no.type) && yes.type.kind !== "array" && yes.type.kind !== "function";
  const type = isConst(no.type) ? no.type : yes.type;
  if (isAlike && yes.isLvalue && no.isLvalue) {
    const value = choice(yes.expr, no.expr, type);
    return lvalue(isObjectType(type) ? pointee(addressOf(value)) : value, type);
  }
  if (isClassLike(yes.type) || isClassLike(no.type)) {
    const common = withConst(commonClass(session, yes, no, place), false);
    if (!isObjectType(common)) return rvalue(choice(passed(session, yes, common), passed(session, no, common), common));
    const made = (branch: Operand): Expr => copied(session, branch, common).fresh!.create;
    return temporary(session, { create: choice(made(yes), made(no), pointerTo(common)) }, common);
  }
  const pointer = commonPointer(session, yes, no);
  if (pointer) return rvalue(choice(yes.expr, no.expr, pointer));
  const expr = typing.conditional(test, yes.expr, no.expr, place);
  return rvalue(expr, isAlike ? type : expr.type);
}

/** A value that is tested and then used. */
export const reusable = (session: Session, value: Expr, first: Expr[]): Expr =>
  hasEffects(value) || value.kind !== "variable" ? held(session, value, "pointer", first) : value;
