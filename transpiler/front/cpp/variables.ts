import { newLocal, useOf } from "../../ir/build.ts";
import {
  addressOf,
  assigned,
  castTo,
  declared,
  functionAt,
  negated,
  pointee,
  run,
  signature,
  when,
} from "../../ir/compose.ts";
import { integerOf, literalText } from "../../ir/constants.ts";
import { isStdString } from "../../ir/cpp.ts";
import { integerLiteral } from "../../ir/literals.ts";
import { rewriteExpression } from "../../ir/rewrite.ts";
import type { Expr, Initializer, Stmt, Variable } from "../../ir/tree.ts";
import { INT, pointerTo, VOID, wrapInteger } from "../../ir/type-facts.ts";
import { innermost } from "../../ir/type-keys.ts";
import type { CType, Enumerator } from "../../ir/types.ts";
import { directCallee, initializerValues, operandsOf } from "../../ir/walk.ts";
import type { Token } from "../../source/token.ts";
import { type Cursor, NO_TRIVIA } from "../c/cursor.ts";
import { declareGlobal, newVariable } from "../c/symbols.ts";
import { asEffects, asInitializer, isOfC, type Listed, parseListed, type PartMade } from "./aggregates.ts";
import { defineWith } from "./bodies.ts";
import { frameAt, fullEffect, fullList, fullSteps, fullValue, guarded } from "./cleanups.ts";
import { bound, copied, passed } from "./conversions.ts";
import { requireComplete } from "./declarators.ts";
import { parseArguments, parseAssignment, parseConstant } from "./expressions.ts";
import { isInternal, newCallable } from "./functions.ts";
import { type Callable, type ClassInfo, Frame, type ObjectEntity, type Operand, type Scope } from "./model.ts";
import { constructed, construction, destruction, needsDestructor } from "./objects.ts";
import { callPrelude } from "./runtime.ts";
import { mistake, type Session } from "./session.ts";
import { isConst, isObjectType, isReference, referred, unqualified } from "./types.ts";

/** What follows a declarator: `= value`, `(arguments)`, `= { list }`, or nothing. */
export type Given =
  | { readonly kind: "copy"; readonly value: Operand }
  | { readonly kind: "arguments"; readonly args: readonly Operand[] }
  | { readonly kind: "list"; readonly listed: Listed }
  | { readonly kind: "nothing" };

/** It is read after its variable is in scope. */
type Reader = Given | (() => Given);

export function parseGiven(session: Session, cursor: Cursor, type: CType): Given {
  if (cursor.text() === "(") return { kind: "arguments", args: parseArguments(session, cursor.group("(")) };
  if (!cursor.accept("=")) return { kind: "nothing" };
  if (cursor.text() === "{") return { kind: "list", listed: parseListed(session, cursor, type) };
  return { kind: "copy", value: parseAssignment(session, cursor) };
}

function listedIn(given: Given): Listed | undefined {
  if (given.kind === "list") return given.listed;
  return given.kind === "copy" ? { kind: "value", value: given.value } : undefined;
}

/** The type, with the length that an initialiser gives to `[]`. */
function sized(type: CType, given: Given): CType {
  const listed = listedIn(given);
  if (type.kind !== "array" || type.length !== undefined || type.lengthExpr || !listed) return type;
  const text = listed.kind === "value" ? listed.value.type : undefined;
  return { ...type, length: listed.kind === "parts" ? listed.parts.length : text?.kind === "array" ? text.length : 1 };
}

/** The value of an integer whose operands may be `const` variables. */
function folded(session: Session, value: Expr): bigint | undefined {
  const replace = (part: Expr): Expr | undefined =>
    part.kind === "variable" ? session.constants.get(part.variable) : undefined;
  return integerOf(rewriteExpression(value, { replace }));
}

function noteConstant(session: Session, entity: ObjectEntity, value: Expr | undefined): void {
  const { variable } = entity;
  const { type, place } = variable;
  const number = value && type.kind === "integer" && type.isConst ? folded(session, castTo(value, type)) : undefined;
  if (number === undefined || type.kind !== "integer") return;
  const own = wrapInteger(number, type);
  const name = variable.spelling ?? variable.name;
  const enumerator: Enumerator = { kind: "enumerator", name, value: own, place, trivia: variable.trivia };
  const isNamed = !variable.storage.endsWith("local") && BigInt.asIntN(32, own) === own;
  entity.constant = isNamed ? { kind: "enumerator", enumerator, type, place } : integerLiteral(own, place, type);
  session.constants.set(variable, entity.constant);
}

/** What C's own initialiser can say, if it takes no constructor. */
function initializerOf(session: Session, type: CType, given: Given, place: Token): Initializer | undefined {
  if (isObjectType(type) && given.kind !== "list") return undefined;
  if (isStdString(type) && given.kind === "nothing")
    return { kind: "value", value: constructed(session, type, [], place).expr };
  if (given.kind === "arguments")
    return { kind: "value", value: constructed(session, unqualified(type), given.args, place).expr };
  const listed = listedIn(given);
  return listed && isOfC(session, type, listed) ? asInitializer(session, type, listed) : undefined;
}

/** Each `try` nests, so a longer list does without them. */
const MAX_GUARDED_PARTS = 100;

/** Initialises it part by part. If one throws, those before it are destroyed. */
function initialising(session: Session, target: Expr, given: Given): Stmt[] {
  const listed = listedIn(given);
  const args = given.kind === "arguments" ? given.args : undefined;
  const parts = listed
    ? asEffects(session, target, listed)
    : [{ part: target, effect: construction(session, target, args) }];
  const statementsOf = ({ effect }: PartMade): Stmt[] => (effect ? [run(effect)] : []);
  const before = (rest: Stmt[], made: PartMade): Stmt[] => [
    ...statementsOf(made),
    ...guarded(session, rest, destruction(session, made.part), target.place),
  ];
  const statements = parts.length > MAX_GUARDED_PARTS ? parts.flatMap(statementsOf) : parts.reduceRight(before, []);
  return fullList(
    session,
    parts.flatMap(({ effect }) => effect ?? []),
    statements,
    target.place,
  );
}

/** A reference keeps the temporary that it is bound to, which is then `owned`. */
function addressFor(
  session: Session,
  type: CType,
  given: Given,
  place: Token,
): { address: Expr; owned: CType | undefined } {
  const [only] = given.kind === "copy" ? [given.value] : given.kind === "arguments" ? given.args : [];
  if (isReference(type)) {
    if (!only) throw mistake(place, "a reference is bound to nothing");
    const isKept = only.fresh && isObjectType(referred(type)) && bound(session, only, type).expr.kind === "deref";
    const source =
      isKept && !session.completeClassOf(only.type)?.conversions.length ? only : bound(session, only, type);
    return source.fresh
      ? { address: source.fresh.create, owned: source.type }
      : { address: addressOf(source.expr), owned: undefined };
  }
  const args = given.kind === "arguments" ? given.args : [];
  const made =
    given.kind === "copy" ? copied(session, given.value, type) : constructed(session, unqualified(type), args, place);
  return { address: made.fresh!.create, owned: type };
}

function destroyAtExit(session: Session, object: Expr, after: Stmt | undefined, isResult = false): void {
  if (!needsDestructor(session, object.type)) return;
  const due = { when: isResult ? "exception" : "always", after } as const;
  frameAt(session, object.place).cleanups.push({ ...due, run: () => destruction(session, object) });
}

function addLocal({ here }: Session, name: Token, entity: ObjectEntity): void {
  if (here.names.get(name.text)?.kind === "object") throw mistake(name, `${name.text} is declared twice`);
  here.names.set(name.text, entity);
}

/** A local of a class is the address of its object, which lets a function's result become the variable with no copy. */
export function declareLocal(
  session: Session,
  name: Token,
  declaredType: CType,
  reader: Reader,
  isListed = false,
): Stmt[] {
  const indirect = isReference(declaredType) || (isObjectType(declaredType) && !isListed);
  const variable = newVariable(name.text, indirect ? pointerTo(referred(declaredType)) : declaredType, name, "local");
  variable.declaredAs = isReference(declaredType) ? "reference" : indirect ? "object" : "value";
  const entity: ObjectEntity = { kind: "object", variable, indirect };
  if (!isReference(declaredType)) requireComplete(session, declaredType, name);
  addLocal(session, name, entity);
  const given = typeof reader === "function" ? reader() : reader;
  if (indirect) {
    const { address, owned } = addressFor(session, declaredType, given, name);
    const { steps, result } = fullSteps(session, address);
    const statement = declared(variable, result);
    const { namedResult } = frameAt(session, name);
    const isResult =
      namedResult?.name === name.text && session.here.parent === namedResult.scope && !isReference(declaredType);
    const isSameType =
      isResult &&
      session.classOf(referred(frameAt(session, name).callable.type.result)) === session.classOf(declaredType);
    if (isSameType) namedResult.variable = variable;
    const object =
      owned && pointee({ kind: "cast", operand: useOf(variable, name), type: pointerTo(owned), place: name });
    if (object)
      destroyAtExit(
        session,
        isReference(declaredType) ? object : pointee(useOf(variable, name)),
        statement,
        isSameType,
      );
    return [...steps, statement];
  }
  variable.type = sized(declaredType, given);
  const init = initializerOf(session, variable.type, given, name);
  if (init?.kind === "value" && variable.type.kind !== "array") {
    const { steps, result } = fullSteps(session, init.value);
    noteConstant(session, entity, result);
    return [...steps, declared(variable, result)];
  }
  variable.init = init && mapValues(init, (value) => fullValue(session, value));
  const statements = [declared(variable), ...(init ? [] : initialising(session, useOf(variable, name), given))];
  destroyAtExit(session, useOf(variable, name), statements.at(-1));
  return statements;
}

function mapValues(init: Initializer, change: (value: Expr) => Expr): Initializer {
  if (init.kind === "value") return { kind: "value", value: change(init.value) };
  const mapped = <Key>(parts: Map<Key, Initializer>) =>
    new Map([...parts].map(([key, part]) => [key, mapValues(part, change)]));
  return init.kind === "elements"
    ? { ...init, elements: mapped(init.elements) }
    : { ...init, fields: mapped(init.fields) };
}

/** Whether the linker can know it, or it is a `std::string` of a literal. */
function isStatic(value: Expr, isAddress = false): boolean {
  if (value.kind === "call" && directCallee(value)?.spelling === "stringOf" && directCallee(value)?.library)
    return literalText(value.args[0]!) !== undefined;
  if (["call", "assign", "step", "statements", "va_arg", "compound literal"].includes(value.kind)) return false;
  const isRead = !isAddress && value.type.kind !== "array";
  if (value.kind === "variable" && value.type.kind === "float" && isRead)
    return (
      value.variable.type.isConst === true && value.variable.storage === "static" && value.variable.init !== undefined
    );
  if (value.kind === "variable")
    return !isRead && !["local", "parameter"].includes(value.variable.storage) && !isObjectType(innermost(value.type));
  if (["member", "index", "deref"].includes(value.kind) && isRead) return false;
  return operandsOf(value).every((part) => isStatic(part, value.kind === "address" || value.kind === "member"));
}

/** A function of the unit's own that no source declares. */
export function helperFunction(session: Session, name: string, place: Token): Callable {
  const flags = { owner: undefined, special: undefined, isConst: false, isStatic: true, isExplicit: false };
  const suffix = session.symbols.has(`${name}()`) ? `@${session.items.length}` : "";
  return newCallable(session, { name, type: signature(VOID, []), ...flags }, session.global, place, suffix);
}

/** What must run to initialise a variable of static storage, after what its own initialiser can say. */
function initialiseStatic(session: Session, entity: ObjectEntity, type: CType, given: Given, place: Token): Stmt[] {
  const { variable, indirect } = entity;
  if (!indirect) variable.type = sized(type, given);
  let object = useOf(variable, place);
  let statements: Stmt[];
  if (indirect) {
    const { address, owned } = addressFor(session, type, given, place);
    statements = [fullEffect(session, assigned(object, address))];
    if (owned) object = pointee({ kind: "cast", operand: object, type: pointerTo(owned), place });
  } else {
    const init = given.kind === "nothing" ? undefined : initializerOf(session, variable.type, given, place);
    noteConstant(session, entity, init?.kind === "value" ? init.value : undefined);
    const known =
      entity.constant && init
        ? ({
            kind: "value",
            value: integerLiteral(integerOf(entity.constant)!, place, entity.constant.type as typeof INT),
          } as const)
        : init;
    const isKnown = known !== undefined && initializerValues(known).every((value) => isStatic(value));
    if (isKnown) variable.init = known;
    statements = isKnown ? [] : initialising(session, object, given);
  }
  if (!needsDestructor(session, object.type)) return statements;
  const destroy = helperFunction(session, `destroy_${variable.spelling ?? variable.name}`, place);
  defineWith(session, destroy, () => destruction(session, object));
  return [...statements, run(callPrelude(session, "atexit", [functionAt(destroy.symbol, place)], place))];
}

/** It is initialised when control first comes to it. */
export function declareStaticLocal(session: Session, name: Token, type: CType, read: () => Given): Stmt[] {
  const indirect = isReference(type);
  const variable = newVariable(name.text, indirect ? pointerTo(referred(type)) : type, name, "static local");
  const entity: ObjectEntity = { kind: "object", variable, indirect };
  if (!indirect) requireComplete(session, type, name);
  addLocal(session, name, entity);
  const statements = initialiseStatic(session, entity, type, read(), name);
  if (statements.length === 0) return [declared(variable)];
  const ready: Variable = { ...newLocal(`${name.text}IsReady`, INT, name), storage: "static local" };
  const done = run(assigned(useOf(ready, name), integerLiteral(1, name)));
  return [declared(variable), declared(ready), when(negated(useOf(ready, name)), [...statements, done])];
}

/** Finds the variable of a namespace or class that a declaration names again, or else declares it. */
export function declareShared(session: Session, scope: Scope, name: Token, type: CType, isOwn: boolean): ObjectEntity {
  const indirect = isReference(type);
  const held = indirect ? pointerTo(referred(type)) : type;
  const known = scope.names.get(name.text);
  if (known?.kind === "object") {
    if (held.kind !== "array" || held.length !== undefined) known.variable.type = held;
    return known;
  }
  const isNamedAsInC = scope === session.global || (session.cLinkage.has(name) && !scope.owner);
  const storage = isOwn || isInternal(scope) ? "static" : "external";
  const variable = isNamedAsInC
    ? declareGlobal(session, name, held, isOwn)
    : newVariable(scope.prefix + name.text, held, name, storage);
  if (!isNamedAsInC) {
    variable.defined = false;
    variable.spelling = scope.owner?.record.tag ? `${scope.owner.record.tag}_${name.text}` : name.text;
    session.symbols.set(variable.name, variable);
  }
  const entity: ObjectEntity = { kind: "object", variable, indirect };
  scope.names.set(name.text, entity);
  return entity;
}

/** Gives it storage. What cannot be known before the program runs is left to the unit's start-up function. */
export function defineShared(
  session: Session,
  entity: ObjectEntity,
  name: Token,
  type: CType,
  read: () => Given,
): void {
  const { variable } = entity;
  if (!isReference(type)) requireComplete(session, type, name);
  const frame = new Frame(helperFunction(session, "startUp", name), undefined);
  const wasConstant = entity.constant;
  const statements = session.apart(session.here, frame, () => {
    const given = read();
    const value = wasConstant && given.kind === "nothing" ? { expr: wasConstant, type, isLvalue: false } : undefined;
    return initialiseStatic(
      session,
      entity,
      entity.indirect ? type : variable.type,
      value ? { kind: "copy", value } : given,
      name,
    );
  });
  if (variable.library !== undefined && !variable.init && statements.length === 0) return;
  if (!session.definedVariables.has(variable)) session.items.push({ kind: "variable", variable });
  session.definedVariables.add(variable);
  Object.assign(variable, { defined: true, library: undefined, place: name });
  session.startUp.push(...statements);
}

export function declareStaticMember(session: Session, info: ClassInfo, name: Token, type: CType, cursor: Cursor): void {
  const entity = declareShared(session, info.scope, name, type, false);
  if (!cursor.accept("=")) return;
  if (!isConst(type)) throw mistake(name, `${name.text} is given a value inside its class`);
  const value = passed(session, parseConstant(session, cursor), type);
  entity.variable.trivia = NO_TRIVIA;
  noteConstant(session, entity, value);
  // g++ lets a constant of any number stand here.
  entity.constant ??= { kind: "cast", operand: value, type, place: name };
}
