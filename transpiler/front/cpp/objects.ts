import { relocatedObject } from "../../../rules/cpp/relocated-object.ts";
import type { Place } from "../../../rules/place.ts";
import { newLocal, useOf, zeroAt } from "../../ir/build.ts";
import { addressOf, asExpression, assigned, blockOf, declared, pointee, run, sequence } from "../../ir/compose.ts";
import { isStdString } from "../../ir/cpp.ts";
import { integerLiteral, textLiteral } from "../../ir/literals.ts";
import type { Expr, Stmt } from "../../ir/tree.ts";
import { INT, pointerTo, SIZE } from "../../ir/type-facts.ts";
import { innermost } from "../../ir/type-keys.ts";
import type { CType } from "../../ir/types.ts";
import { NO_TRIVIA } from "../c/cursor.ts";
import { callChosen, callMethod } from "./calls.ts";
import { fullEffect, guarded } from "./cleanups.ts";
import { passed } from "./conversions.ts";
import { requireComplete } from "./declarators.ts";
import type { Callable, ClassInfo, Fresh, Operand } from "./model.ts";
import { lvalue, rvalue } from "./operands.ts";
import { choose } from "./overloads.ts";
import { callPrelude, callWithClass } from "./runtime.ts";
import { beyond, mistake, type Session } from "./session.ts";
import { isConst, isObjectType, isReference, isSame, keyOf, referred, unqualified, withConst } from "./types.ts";

// Making, copying and destroying objects. New storage is all zeros, so what C++ leaves unset or sets to zero needs no code.

const objectClass = (session: Session, type: CType): ClassInfo | undefined =>
  isObjectType(innermost(type)) ? session.completeClassOf(innermost(type)) : undefined;

const partsOf = (info: ClassInfo): CType[] => [...info.bases, ...info.ownFields].map(({ type }) => type);
const isWritten = (one: ClassInfo["constructors"][number]): boolean => one.kind !== "function" || !one.implicit;

export function needsDestructor(session: Session, type: CType): boolean {
  session.completeClassOf(innermost(type));
  return objectClass(session, type)?.destructor !== undefined;
}

/** Whether zeros are all that its default constructor gives it. */
function startsAsZeros(session: Session, type: CType): boolean {
  const info = objectClass(session, type);
  if (!info) return true;
  if (info.constructors.some((one) => one.kind === "function" && one.symbol.attributes.has("zeros"))) return true;
  if (info.virtuals.length > 0 || info.constructors.some(isWritten)) return false;
  return partsOf(info).every((part) => startsAsZeros(session, part));
}

/** Whether a copy of its bytes is a copy of it. */
function copiesAsBytes(session: Session, type: CType): boolean {
  const info = objectClass(session, type);
  if (!info) return true;
  const copies = (one: ClassInfo["constructors"][number]): boolean =>
    one.kind === "function" &&
    one.type.parameters.some((own, at) => at === 0 && isSame(session, referred(own), info.type));
  const assignments = info.scope.names.get("operator=");
  const all = [...info.constructors, ...(assignments?.kind === "functions" ? assignments.overloads : [])];
  if (info.virtuals.length > 0 || info.record.library || all.some((one) => isWritten(one) && copies(one))) return false;
  return partsOf(info).every((part) => copiesAsBytes(session, part));
}

/** It can be a member of a struct of C's. */
export const isTrivial = (session: Session, type: CType): boolean =>
  !needsDestructor(session, type) && startsAsZeros(session, type) && copiesAsBytes(session, type);

export const sizeOfType = (of: CType, place: Place): Expr => ({
  kind: "sizeof",
  of,
  operand: undefined,
  type: SIZE,
  place,
});

export const copyBytes = (session: Session, target: Expr, source: Expr): Expr =>
  callPrelude(
    session,
    "memcpy",
    [addressOf(target), addressOf(source), sizeOfType(target.type, target.place)],
    target.place,
  );

export function elementOf(base: Expr, index: Expr): Expr {
  const type = base.type.kind === "array" ? base.type.element : base.type.kind === "pointer" ? base.type.target : INT;
  return { kind: "index", base, index, type, place: base.place };
}

function loop(start: Expr, test: (at: Expr) => Expr, body: (at: Expr) => Stmt[], operator: "++" | "--"): Stmt {
  const { place } = start;
  const variable = newLocal("at", INT, place);
  const at = useOf(variable, place);
  const step: Expr = { kind: "step", operator, prefix: false, target: at, type: INT, place };
  const parts = { init: [declared(variable, start)], test: test(at), step, body: blockOf(body(at), place) };
  return { kind: "for", ...parts, place, trivia: NO_TRIVIA };
}

const compared = (left: Expr, operator: "<" | ">=", right: Expr): Expr => ({
  kind: "compare",
  operator,
  left,
  right,
  type: INT,
  place: left.place,
});

export const eachUp = (count: Expr, body: (at: Expr) => Stmt[]): Stmt =>
  loop(zeroAt(count.place), (at) => compared(at, "<", count), body, "++");

/** Destroys the first `count` elements, from the last. */
export function destroyElements(session: Session, array: Expr, count: Expr): Stmt[] {
  const { place } = array;
  if (!needsDestructor(session, elementOf(array, count).type)) return [];
  const right = integerLiteral(1, place);
  const last: Expr = { kind: "arithmetic", operator: "-", left: count, right, type: INT, place };
  return [
    loop(
      last,
      (at) => compared(at, ">=", zeroAt(place)),
      (at) => destruction(session, elementOf(array, at)),
      "--",
    ),
  ];
}

/** Constructs each element. If one throws, those before it are destroyed. */
export function constructElements(session: Session, array: Expr, count: Expr, source?: Operand): Expr | undefined {
  const { place } = array;
  if (!source && startsAsZeros(session, elementOf(array, count).type)) return undefined;
  const body = (at: Expr): Stmt[] => {
    const from = source && elementOf(source.expr, at);
    const effect = construction(
      session,
      elementOf(array, at),
      from && [lvalue(from, withConst(from.type, isConst(source.type)))],
    );
    return effect ? guarded(session, [fullEffect(session, effect)], destroyElements(session, array, at), place) : [];
  };
  return asExpression([eachUp(count, body)], place);
}

const lengthOf = ({ type, place }: Expr): Expr => {
  if (type.kind !== "array" || type.length === undefined) throw beyond(place, "an array of objects of variable length");
  return integerLiteral(type.length, place);
};

/** With `isBase`, a virtual destructor is called by name. */
export function destruction(session: Session, object: Expr, isBase = false): Stmt[] {
  const destructor = objectClass(session, object.type)?.destructor;
  if (!destructor) return [];
  if (object.type.kind === "array") return destroyElements(session, object, lengthOf(object));
  const target = lvalue(object, unqualified(object.type));
  return [run(callChosen(session, destructor, { object: target, args: [], isQualified: isBase }, object.place).expr)];
}

function chooseConstructor(session: Session, info: ClassInfo, args: readonly Operand[], place: Place): Callable {
  requireComplete(session, info.type, place);
  return choose(session, { name: `a constructor of ${info.key}`, overloads: info.constructors }, args, place);
}

export function callConstructor(session: Session, chosen: Callable, address: Expr, args: readonly Operand[]): Expr {
  const object = lvalue(pointee(address), chosen.owner?.type);
  return callChosen(session, chosen, { object, args, isQualified: true }, address.place).expr;
}

/** A temporary that is not elided is held in a variable, by which it is destroyed. */
export function temporary(session: Session, fresh: Fresh, type: CType): Operand {
  const { place } = fresh.create;
  if (!needsDestructor(session, type)) return { expr: pointee(fresh.create), type, isLvalue: false, fresh };
  const variable = newLocal("temporary", pointerTo(unqualified(type)), place);
  session.temporaries.set(variable, session.classOf(type));
  return { expr: pointee(assigned(useOf(variable, place), fresh.create)), type, isLvalue: false, fresh };
}

export function constructedWith(session: Session, chosen: Callable, args: readonly Operand[], place: Place): Operand {
  const type = chosen.owner!.type;
  if (isStdString(type)) return rvalue(callChosen(session, chosen, { args, isQualified: true }, place).expr, type);
  const into = (address: Expr): Expr => callConstructor(session, chosen, address, args);
  return temporary(session, { create: into(callWithClass(session, "create", type, [], place)), into }, type);
}

export const isFreshOf = (session: Session, operand: Operand | undefined, type: CType): boolean =>
  operand?.fresh !== undefined && isSame(session, operand.type, type);

/** `Type(args)`, for any type. */
export function constructed(session: Session, type: CType, args: readonly Operand[], place: Place): Operand {
  const [only] = args.length === 1 ? args : [];
  if (only && isFreshOf(session, only, type)) return only;
  requireComplete(session, type, place);
  const info = isObjectType(type) || isStdString(type) ? session.classOf(type) : undefined;
  if (isStdString(type) && args.length === 0)
    return constructed(session, type, [rvalue(textLiteral("", place))], place);
  if (isStdString(type) && only && isStdString(only.type)) return rvalue(only.expr, type);
  if (info && args.length === 0 && startsAsZeros(session, type))
    return temporary(
      session,
      { create: callWithClass(session, "create", type, [], place), into: (address) => address },
      type,
    );
  // A constructor that takes its own class by value would call itself for ever.
  if (info)
    return session.nested(place, () =>
      constructedWith(session, chooseConstructor(session, info, args, place), args, place),
    );
  if (args.length > 1) throw mistake(place, `${keyOf(session, type)} is given ${args.length} values`);
  if (only) return rvalue(passed(session, only, type), type);
  if (type.kind === "record")
    return rvalue({ kind: "compound literal", init: { kind: "fields", fields: new Map() }, type, place });
  return rvalue({ kind: "cast", operand: zeroAt(place), type, place });
}

/** A function makes its result where it likes, so that is moved to a member or an element that it initialises. */
function moveInto(session: Session, target: Expr, { create, into }: Fresh): Expr {
  if (into) return into(addressOf(target));
  const info = session.classOf(target.type);
  if (
    info &&
    !copiesAsBytes(session, info.type) &&
    info.constructors.some(isWritten) &&
    !info.record.place.file.bundled
  )
    session.setup.report(
      relocatedObject,
      create.place,
      `this ${info.name} is constructed elsewhere, and then moved here`,
    );
  return copyBytes(session, target, pointee(create));
}

/** Initialises storage that is all zeros. With no `args`, not even brackets were written. Undefined if nothing is to do. */
export function construction(
  session: Session,
  target: Expr,
  args: readonly Operand[] | undefined,
  { isBase = false } = {},
): Expr | undefined {
  const { type, place } = target;
  const [first] = args ?? [];
  if (isReference(type)) return first && assigned(target, passed(session, first, type));
  if (type.kind === "array") {
    if (first && copiesAsBytes(session, type)) return copyBytes(session, target, first.expr);
    return objectClass(session, type) && constructElements(session, target, lengthOf(target), first);
  }
  const info = objectClass(session, type);
  if (!first && startsAsZeros(session, type)) return undefined;
  if (!info) return assigned(target, constructed(session, unqualified(type), args ?? [], place).expr);
  if (args?.length === 1 && first?.fresh && isFreshOf(session, first, type) && (!isBase || first.fresh.into))
    return moveInto(session, target, first.fresh);
  return callConstructor(session, chooseConstructor(session, info, args ?? [], place), addressOf(target), args ?? []);
}

/** `target = source` as the compiler's own `operator=` does it, for any type. */
export function assignment(session: Session, target: Expr, source: Operand): Expr {
  const { type, place } = target;
  if (isObjectType(type)) return callMethod(session, lvalue(target), "operator=", [source]).expr;
  if (type.kind !== "array") return assigned(target, source.expr);
  if (copiesAsBytes(session, type)) return copyBytes(session, target, source.expr);
  const body = (at: Expr): Stmt[] => {
    const from = elementOf(source.expr, at);
    return [run(assignment(session, elementOf(target, at), lvalue(from, withConst(from.type))))];
  };
  return asExpression([eachUp(lengthOf(target), body)], place);
}

/** Effects that may be none, and then a value. */
export const after = (effects: readonly (Expr | undefined)[], value: Expr): Expr =>
  sequence([...effects.filter((effect) => effect !== undefined), value]);
