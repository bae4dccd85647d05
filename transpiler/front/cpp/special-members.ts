import { useOf } from "../../ir/build.ts";
import { addressOf, castTo, functionAt, pointee, run, signature } from "../../ir/compose.ts";
import type { Expr, Stmt } from "../../ir/tree.ts";
import { VOID } from "../../ir/type-facts.ts";
import { innermost } from "../../ir/type-keys.ts";
import type { CType, Field } from "../../ir/types.ts";
import type { Token } from "../../source/token.ts";
import { type Cursor, NO_TRIVIA } from "../c/cursor.ts";
import { defineWith } from "./bodies.ts";
import { callMethod } from "./calls.ts";
import { frameAt, fullEffect } from "./cleanups.ts";
import { parseArguments } from "./expressions.ts";
import { addToScope, makeInline, newCallable, settleVirtual, type Traits } from "./functions.ts";
import { overloadsOf } from "./lookup.ts";
import type { Callable, ClassInfo, Operand } from "./model.ts";
import { parseName } from "./names.ts";
import { assignment, construction, destruction, isTrivial, needsDestructor } from "./objects.ts";
import { lvalue } from "./operands.ts";
import { callWithClass } from "./runtime.ts";
import { mistake, type Session } from "./session.ts";
import { isReference, isSame, referenceTo, referred, withConst } from "./types.ts";

const takesOwnClass = (session: Session, info: ClassInfo, { type, defaults }: Callable): boolean =>
  type.parameters[0] !== undefined &&
  isSame(session, referred(type.parameters[0]), info.type) &&
  (type.parameters.length === 1 || defaults[1] !== undefined);

const partsOf = (info: ClassInfo): CType[] => [...info.bases.slice(0, 1), ...info.ownFields].map(({ type }) => type);

/** Declares the constructors, the destructor and the assignment that the compiler supplies. */
export function addSpecialMembers(session: Session, info: ClassInfo, place: Token): void {
  const parts = partsOf(info);
  const isPlain = parts.every((type) => !isReference(type) && isTrivial(session, type));
  if ((isPlain && !info.record.class) || (info.record.library && place.file.bundled)) {
    info.destructor ??= info.bases[0]?.destructor;
    return;
  }
  const own = referenceTo(withConst(info.type));
  const add = (name: string, special: Traits["special"], result: CType, parameters: CType[], build: Build): void => {
    const flags = { isConst: false, isStatic: false, isExplicit: false, implicit: true } as const;
    const traits = { name, special, owner: info, type: signature(result, parameters), ...flags };
    const callable = newCallable(session, traits, info.scope, place);
    makeInline(callable.symbol);
    addToScope(info.scope, callable, special);
    settleVirtual(session, callable, false);
    callable.define = () => defineWith(session, callable, (_, [other]) => build(other && pointee(useOf(other, place))));
  };
  const declares = (overloads: ClassInfo["constructors"]): boolean =>
    overloads.some((one) => one.kind === "function" && takesOwnClass(session, info, one));

  const hasCopy = declares(info.constructors);
  if (info.constructors.length === 0)
    add(info.name, "constructor", VOID, [], () => initialiseMembers(session, undefined, place));
  if (!hasCopy)
    add(info.name, "constructor", VOID, [own], (other) => initialiseMembers(session, undefined, place, other));
  if (!declares([...overloadsOf(info.scope.names.get("operator="))]))
    add("operator=", undefined, referenceTo(info.type), [own], (other) => assignMembers(session, info, other!, place));
  // The library's containers have nothing to free, and only need a destructor for their elements' sake.
  const onlyForElements = info.destructor?.symbol.attributes.has("only_elements");
  if (onlyForElements && !info.instanceOf?.args.some(({ type }) => needsDestructor(session, type)))
    info.destructor = undefined;
  const overridesOne = info.virtuals.some(({ special }) => special === "destructor");
  if (!info.destructor && (overridesOne || parts.some((type) => needsDestructor(session, type))))
    add("~", "destructor", VOID, [], () => beginDestructor(session, place));
}

type Build = (other: Expr | undefined) => Stmt[];

export const memberOf = (object: Expr, field: Field): Expr => ({
  kind: "member",
  object,
  field,
  type: field.type,
  place: object.place,
});

export function baseOf(object: Expr, base: ClassInfo): Expr {
  const address = addressOf(object);
  return pointee(castTo(address, { kind: "pointer", target: base.type }));
}

function ownObject(session: Session, place: Token): { info: ClassInfo; object: Expr } {
  const { callable, self } = frameAt(session, place);
  if (!callable.owner || !self) throw mistake(place, "there is no object here");
  return { info: callable.owner, object: pointee(useOf(self, place)) };
}

/** From here on, virtual calls go to this class's methods. Naming them has their files linked. */
function takeDynamicType(session: Session, info: ClassInfo, object: Expr): Stmt[] {
  if (info.virtuals.length === 0) return [];
  for (const method of info.virtuals) session.need(method);
  const elsewhere = info.virtuals.filter(({ owner, symbol }) => owner === info && symbol.storage === "external");
  return [
    ...elsewhere.map(({ symbol }) => run(castTo(functionAt(symbol, object.place), VOID))),
    run(callWithClass(session, "becomes", info.type, [addressOf(object)], object.place)),
  ];
}

/** The arguments that a constructor lists for its base and its members. */
function parseInitialisers(session: Session, info: ClassInfo, text: Cursor | undefined): Map<unknown, Operand[]> {
  const listed = new Map<unknown, Operand[]>();
  while (text && !text.done) {
    const { entity, token } = session.within(info.scope, () => parseName(session, text));
    const named =
      entity?.kind === "field" ? entity.path.at(-1) : entity?.kind === "type" && session.classOf(entity.type);
    const isOwn = named && (named === info.bases[0] || info.ownFields.includes(named as Field));
    if (!isOwn) throw mistake(token, `${token.text} is no base or direct member of ${info.name}`);
    listed.set(named, parseArguments(session, text.group("(")));
    if (!text.done) text.expect(",");
  }
  return listed;
}

const constPart = (part: Expr): Operand =>
  isReference(part.type) ? lvalue(pointee(part)) : lvalue(part, withConst(part.type));

/** Constructs the base and then the members, from what is `listed`, or as copies of those of `other`. */
export function initialiseMembers(session: Session, text: Cursor | undefined, place: Token, other?: Expr): Stmt[] {
  const { info, object } = ownObject(session, place);
  const { cleanups } = frameAt(session, place);
  const listed = parseInitialisers(session, info, text);
  const statements: Stmt[] = [];
  const make = (key: unknown, partOf: (whole: Expr) => Expr, isBase: boolean): void => {
    const args = other ? [constPart(partOf(other))] : listed.get(key);
    const effect = construction(session, partOf(object), args, { isBase });
    if (effect) statements.push(fullEffect(session, effect));
    if (!needsDestructor(session, partOf(object).type)) return;
    cleanups.push({
      when: "exception",
      after: statements.at(-1),
      run: () => destruction(session, partOf(object), isBase),
    });
  };
  const [base] = info.bases;
  if (base) make(base, (whole) => baseOf(whole, base), true);
  statements.push(...takeDynamicType(session, info, object));
  for (const field of info.ownFields) make(field, (whole) => memberOf(whole, field), false);
  return statements;
}

/** Makes the destruction of the members and the base due. */
export function beginDestructor(session: Session, place: Token): Stmt[] {
  const { info, object } = ownObject(session, place);
  const { cleanups } = frameAt(session, place);
  const statements = takeDynamicType(session, info, object).slice(-1);
  const [base] = info.bases;
  const parts = [...(base ? [baseOf(object, base)] : []), ...info.ownFields.map((field) => memberOf(object, field))];
  parts.forEach((part, at) => {
    const destroy = (): Stmt[] => destruction(session, part, base !== undefined && at === 0);
    if (needsDestructor(session, innermost(part.type)))
      cleanups.push({ when: "always", after: statements[0], run: destroy });
  });
  return statements;
}

function assignMembers(session: Session, info: ClassInfo, other: Expr, place: Token): Stmt[] {
  const { object } = ownObject(session, place);
  const [base] = info.bases;
  const effects = info.ownFields.map((field) =>
    assignment(session, memberOf(object, field), constPart(memberOf(other, field))),
  );
  if (base) {
    const [target, source] = [baseOf(object, base), constPart(baseOf(other, base))];
    const isClass = base.record.class !== undefined;
    effects.unshift(
      isClass
        ? callMethod(session, lvalue(target), "operator=", [source], true).expr
        : assignment(session, target, source),
    );
  }
  const result: Stmt = { kind: "return", value: addressOf(object), place, trivia: NO_TRIVIA };
  return [...effects.map((effect) => fullEffect(session, effect)), result];
}
