import { inferredDeclaration } from "../../../rules/c/inferred-declaration.ts";
import type { Place } from "../../../rules/place.ts";
import { integerOf } from "../../ir/constants.ts";
import { decayed, LONG, pointerTo, sizeOf } from "../../ir/type-facts.ts";
import type { ArrayType, CRecord, CType } from "../../ir/types.ts";
import { someExpression } from "../../ir/walk.ts";
import type { Token } from "../../source/token.ts";
import type { Cursor } from "../c/cursor.ts";
import { requireComplete as requireCompleteInC } from "../c/declarators.ts";
import { GUESSED_LENGTH } from "../c/guesses.ts";
import { varyingRecord } from "../c/records.ts";
import { markAsClass } from "./classes.ts";
import { parseAssignment, parseConstant } from "./expressions.ts";
import { find } from "./lookup.ts";
import { type Deferred, Scope } from "./model.ts";
import { type Name, parseName, startsName } from "./names.ts";
import { beyond, mistake, type Session, tentatively } from "./session.ts";
import { copyOf, parseSpecifiers, type Specifiers, startsType } from "./specifiers.ts";
import { QUALIFIERS } from "./tokens.ts";
import { isObjectType, isReference, referenceTo, withConst } from "./types.ts";

export interface Parameter {
  readonly name: Token | undefined;
  readonly place: Token;
  /** As it is passed. */
  readonly type: CType;
  readonly written: CType;
  readonly fallback: Deferred | undefined;
}

export interface Declarator {
  name: Name | undefined;
  type: CType;
  /** Of the function that it declares. */
  parameters: readonly Parameter[];
  isConst: boolean;
  isVolatile?: boolean;
}

/** "named" is a variable or function, after whose name a bracket may hold arguments. */
type Kind = "named" | "member" | "parameter" | "abstract";
type Wrap = (type: CType) => CType;

const MAX_OBJECT_LENGTH = 2n ** 31n;

/** An object needs its size, which makes a template's instance. */
export function requireComplete(session: Session, type: CType, place: Place, within?: CRecord): void {
  if (type.kind === "array") return requireComplete(session, type.element, place, within);
  const broken = session.completeClassOf(type)?.broken;
  if (broken) throw beyond(place, `an object of a class with ${broken}`);
  requireCompleteInC(session, type, place, within);
}

/** A parameter or result. A class that is passed by value is passed as the address of a copy. */
export function asPassed(session: Session, type: CType): CType {
  const info = type.kind === "record" ? session.classOf(type) : undefined;
  if (info && info === session.classAround()) markAsClass(info);
  return isObjectType(type) ? { ...pointerTo(type), cpp: { kind: "copy" } } : decayed(type);
}

function takeConst(cursor: Cursor): boolean {
  let isConst = false;
  while (QUALIFIERS.has(cursor.text())) isConst = cursor.next().text.endsWith("const") || isConst;
  return isConst;
}

export function memberPointer(of: CRecord, type: CType): CType {
  if (type.kind !== "function") return { ...LONG, cpp: { kind: "offset", of, type } };
  const self = pointerTo({ kind: "record", record: of });
  return { ...pointerTo({ ...type, parameters: [self, ...type.parameters] }), cpp: { kind: "method", of } };
}

/** Takes `Class::*`, if that is next. */
function takeMemberPointer(session: Session, cursor: Cursor): CRecord | undefined {
  if (!startsName(cursor) || !["::", "<"].includes(cursor.text(1))) return undefined;
  const after = copyOf(cursor);
  const entity = tentatively(() => parseName(session, after))?.entity;
  if (entity?.kind !== "type" || entity.type.kind !== "record" || !after.accept("::")) return undefined;
  after.expect("*");
  cursor.at = after.at;
  return entity.type.record;
}

function takePointers(session: Session, cursor: Cursor): Wrap[] {
  const wraps: Wrap[] = [];
  for (;;) {
    if (cursor.accept("&")) {
      wraps.push(referenceTo);
      continue;
    }
    const of = takeMemberPointer(session, cursor);
    if (!of && !cursor.accept("*")) return wraps;
    const isConst = takeConst(cursor);
    wraps.push((type) => withConst(of ? memberPointer(of, type) : pointerTo(type), isConst));
  }
}

const wrapped = (type: CType, wraps: readonly Wrap[]): CType => wraps.reduce((inner, wrap) => wrap(inner), type);

/** The type in `operator const char *` and in `new char *[n]`. */
export const parseConversionType = (session: Session, cursor: Cursor): CType =>
  wrapped(parseSpecifiers(session, cursor, true).type, takePointers(session, cursor));

export const parseTypeName = (session: Session, cursor: Cursor): CType =>
  parseDeclarator(session, cursor, parseSpecifiers(session, cursor, true), "abstract").type;

/** Whether brackets after a name hold parameters, and not a constructor's arguments. */
function holdsParameters(session: Session, inside: Cursor): boolean {
  if (inside.done || inside.text() === "...") return true;
  if (!startsType(session, inside, true)) {
    const isUnknown = startsName(inside) && inside.text() !== "::" && !find(session, inside.text(), inside.place);
    return isUnknown && !session.frame && ["", ","].includes(inside.text(1));
  }
  return tentatively(() => parseParameters(session, inside)) !== undefined;
}

export function parseParameters(session: Session, inside: Cursor): { parameters: Parameter[]; variadic: boolean } {
  const parameters: Parameter[] = [];
  if (inside.text() === "void" && inside.text(1) === "") return { parameters, variadic: false };
  while (!inside.done) {
    if (inside.accept("...")) return { parameters, variadic: true };
    const place = inside.place;
    const { name, type } = parseDeclarator(session, inside, parseSpecifiers(session, inside, true), "parameter");
    const fallback = inside.accept("=") ? { text: takeDefault(session, inside), scope: session.here } : undefined;
    if (type.kind !== "void")
      parameters.push({ name: name?.token, place, type: asPassed(session, type), written: type, fallback });
    if (!inside.done && inside.text() !== "...") inside.expect(",");
  }
  return { parameters, variadic: false };
}

/** A default argument ends at a comma, unless that stands among a template's arguments. */
function takeDefault(session: Session, inside: Cursor): Cursor {
  const start = copyOf(inside);
  const text = inside.until(",");
  const hasAngle = text.tokens.slice(text.at, text.end).some((token) => token.text === "<");
  if (!hasAngle || inside.done) return text;
  inside.at = start.at;
  parseAssignment(session, inside);
  return start;
}

function arrayOf(session: Session, inside: Cursor): Omit<ArrayType, "element"> {
  if (inside.done) return { kind: "array", length: undefined };
  const parameter = startsName(inside) && inside.text(1) === "" && find(session, inside.text(), inside.place);
  if (parameter && parameter.kind === "constant" && parameter.parameter)
    return { kind: "array", length: 1, cpp: { kind: "dependent", parameter: parameter.parameter } };
  const lengthExpr = parseConstant(session, inside).expr;
  const length = integerOf(lengthExpr);
  if (length === undefined) {
    if (!someExpression(lengthExpr, (part) => part.kind === "variable" && part.variable.implicit))
      return { kind: "array", length, lengthExpr };
    const message = `the array's length comes from a missing header, and is taken as ${GUESSED_LENGTH}`;
    session.setup.report(inferredDeclaration, lengthExpr.place, message);
    return { kind: "array", length: GUESSED_LENGTH };
  }
  if (length < 0n || length >= MAX_OBJECT_LENGTH)
    throw mistake(lengthExpr.place, `an array cannot have ${length} elements`);
  return { kind: "array", length: Number(length), lengthExpr };
}

function opensDeclarator(session: Session, cursor: Cursor, kind: Kind): boolean {
  if (cursor.text() !== "(") return false;
  const inside = copyOf(cursor).group("(");
  if (["*", "&"].includes(inside.text()) || takeMemberPointer(session, copyOf(inside))) return true;
  return kind !== "abstract" && startsName(inside) && !startsType(session, inside, true);
}

/** What follows the name of `Stock::next` is in the scope of that class, and still sees a template's parameters. */
export function scopeAfter(session: Session, name: Name | undefined): Scope {
  if (!name?.qualifier) return session.here;
  const scope = new Scope("template", name.qualifier);
  for (let around = session.here; around.kind === "template" && around.parent; around = around.parent)
    for (const [text, entity] of around.names) if (!scope.names.has(text)) scope.names.set(text, entity);
  return scope;
}

function takeSuffixes(session: Session, cursor: Cursor, kind: Kind, found: Declarator, followsName: boolean): Wrap[] {
  const wraps: Wrap[] = [];
  for (;;) {
    if (cursor.text() === "[") {
      const array = arrayOf(session, cursor.group("["));
      wraps.unshift((element) => ({ ...array, element }));
      continue;
    }
    const mayBeArguments = kind === "named" && followsName && wraps.length === 0;
    if (cursor.text() !== "(" || (mayBeArguments && !holdsParameters(session, copyOf(cursor).group("(")))) return wraps;
    const { parameters, variadic } = parseParameters(session, cursor.group("("));
    const isVolatile = QUALIFIERS.has(cursor.text()) && [cursor.text(), cursor.text(1)].includes("volatile");
    const isConst = takeConst(cursor);
    if (cursor.accept("throw")) cursor.group("(");
    wraps.unshift((result) => {
      Object.assign(found, { parameters, isConst, isVolatile });
      const types = parameters.map(({ type }) => type);
      return { kind: "function", result: asPassed(session, result), parameters: types, variadic, prototyped: true };
    });
  }
}

function takeWraps(session: Session, cursor: Cursor, kind: Kind, found: Declarator): Wrap[] {
  const pointers = takePointers(session, cursor);
  let inner: Wrap[] = [];
  const isNested = opensDeclarator(session, cursor, kind);
  if (isNested) {
    const inside = cursor.group("(");
    inner = session.nested(inside.place, () => takeWraps(session, inside, kind === "named" ? "member" : kind, found));
    if (!inside.done) throw inside.error('")" was expected');
  } else if (kind !== "abstract" && (startsName(cursor) || cursor.text() === "~"))
    found.name = parseName(session, cursor);
  const suffixes = session.within(scopeAfter(session, found.name), () =>
    takeSuffixes(session, cursor, kind, found, !isNested),
  );
  return [...pointers, ...suffixes, ...inner];
}

export function parseDeclarator(session: Session, cursor: Cursor, specifiers: Specifiers, kind: Kind): Declarator {
  const place = cursor.place;
  const found: Declarator = { name: undefined, type: specifiers.type, parameters: [], isConst: false };
  const wraps = takeWraps(session, cursor, kind, found);
  if (wraps.length > MAX_WRAPS) throw mistake(place, "this type is nested too deeply");
  let type = found.name?.converts ?? specifiers.type;
  if (specifiers.varying) {
    const first = wraps[0]?.(type);
    const text: ArrayType = first?.kind === "array" ? first : { kind: "array", element: type, length: 1 };
    if (first?.kind === "array") wraps.shift();
    if (sizeOf(text) === undefined) throw mistake(place, "a varchar has a variable length");
    const module = session.setup.source.settings.dialect === "proc" ? "proc" : "ecpg";
    type = varyingRecord({ kind: specifiers.varying, module }, text, place);
  }
  found.type = wrapped(type, wraps);
  if (found.type.kind === "array" && isReference(found.type.element)) throw mistake(place, "an array holds references");
  return found;
}

const MAX_WRAPS = 64;
