import { newFunction, run } from "../../ir/compose.ts";
import { isStdString } from "../../ir/cpp.ts";
import { pointerTo, TRUTH, VOID } from "../../ir/type-facts.ts";
import type { CFunction } from "../../ir/tree.ts";
import type { CType, FunctionType, Trivia } from "../../ir/types.ts";
import type { Token } from "../../source/token.ts";
import type { Attribute } from "../c/attribute-syntax.ts";
import { declaredAttributes, markFunction } from "../c/attributes.ts";
import { Cursor } from "../c/cursor.ts";
import { declareFunction } from "../c/symbols.ts";
import { defineFunction, defineWith } from "./bodies.ts";
import { markAsClass } from "./classes.ts";
import { type Declarator, scopeAfter } from "./declarators.ts";
import { addOverload, callableOf, enclosingNamespace, findIn, overloadsOf } from "./lookup.ts";
import type { Callable, ClassInfo, Overload, Scope } from "./model.ts";
import type { Name } from "./names.ts";
import { attributeText, callPrelude, runtimeName } from "./runtime.ts";
import { beyond, mistake, type Session } from "./session.ts";
import type { Specifiers } from "./specifiers.ts";
import { spellingOf } from "./spellings.ts";
import { isBool, isReference, referred, signatureKey, withConst } from "./types.ts";

/** A function's declaration, up to its body. */
export interface Head {
  readonly specifiers: Specifiers;
  readonly declarator: Declarator;
  readonly name: Name;
  readonly type: FunctionType;
  readonly bounds: { readonly start: number; readonly afterSpecifiers: number; readonly declarator: number };
}

export type Traits = Omit<Callable, "kind" | "symbol" | "defaults">;

export const isInternal = (scope: Scope): boolean => scope.prefix.includes("@");

/** The function as C sees it. A constructor gives back its object, and a string is passed to its methods by value. */
function loweredType({ type, owner, special, isStatic, isConst }: Traits): FunctionType {
  if (!owner || isStatic) return type;
  const isString = owner.type.kind === "pointer";
  if (isString && special === "constructor") return { ...type, result: owner.type };
  const self = isString && isConst ? owner.type : pointerTo(withConst(owner.type, isConst));
  const result = special === "constructor" ? self : special === "destructor" ? VOID : type.result;
  return { ...type, result, parameters: [self, ...type.parameters] };
}

export function newCallable(session: Session, traits: Traits, scope: Scope, place: Token, suffix = ""): Callable {
  const { name, owner, isStatic } = traits;
  const isOwn = isInternal(scope) || (isStatic && !owner);
  const linkName = scope.prefix + name + suffix + signatureKey(session, traits);
  const symbol = newFunction(linkName, loweredType(traits), place, isOwn ? "static" : "external");
  symbol.spelling = spellingOf(session, traits);
  if (owner?.type.kind === "record") {
    markAsClass(owner);
    symbol.member = {
      of: owner.record,
      role: isStatic ? "static" : "method",
      name,
      isImplicit: traits.implicit,
      constructs: traits.special === "constructor",
    };
  }
  return { kind: "function", ...traits, symbol, defaults: [] };
}

/** Each unit has its own definition, and they are made one when the units are linked. */
export function makeInline(symbol: CFunction): void {
  if (symbol.storage === "external") symbol.inline = true;
  symbol.storage = "static";
}

export function traitsOf({ specifiers, declarator, name, type: written }: Head, owner: ClassInfo | undefined): Traits {
  const type =
    owner && isStdString(owner.type) ? { ...written, parameters: written.parameters.map(stringByValue) } : written;
  const isConstructor = owner?.name === name.text && !specifiers.hasType;
  const isDestructor = name.text.startsWith("~");
  const special = isConstructor ? "constructor" : isDestructor ? "destructor" : name.converts && "conversion";
  if (special && !owner) throw mistake(name.token, `${name.text} stands outside its class`);
  if (/^operator (new|delete)/.test(name.text)) throw beyond(name.token, `a program's own ${name.text}`);
  return {
    name: isDestructor ? "~" : name.text,
    owner,
    special,
    type: isConstructor || isDestructor ? { ...type, result: VOID } : type,
    isConst: declarator.isConst,
    isVolatile: declarator.isVolatile,
    isStatic: specifiers.modifiers.has("static"),
    isExplicit: specifiers.modifiers.has("explicit"),
  };
}

export function overloadsLike(scope: Scope, { owner, special, name }: Traits): readonly Overload[] {
  if (owner && special === "constructor") return owner.constructors;
  if (owner && special === "destructor") return owner.destructor ? [owner.destructor] : [];
  return overloadsOf(scope.names.get(name));
}

export function addToScope(scope: Scope, overload: Overload, special: Traits["special"]): void {
  const { owner } = overload;
  if (owner && special === "constructor") owner.constructors.push(overload);
  else if (owner && special === "destructor" && overload.kind === "function") owner.destructor = overload;
  else addOverload(scope, overload);
  if (special === "conversion" && overload.kind === "function") owner?.conversions.push(overload);
}

/** Makes a method virtual if it says so, or if it overrides one. */
export function settleVirtual(session: Session, method: Callable, saysVirtual: boolean): void {
  const { owner, symbol } = method;
  if (!owner || method.isStatic || method.special === "constructor") return;
  const key = signatureKey(session, method);
  const at = owner.virtuals.findIndex((other) => other.name === method.name && signatureKey(session, other) === key);
  if (at < 0 && !saysVirtual) return;
  const dispatcher = owner.virtuals[at]?.dispatcher ?? newDispatcher(session, method, owner);
  method.dispatcher = dispatcher;
  symbol.member = { ...symbol.member, of: owner.record, role: "method", overrides: dispatcher.symbol };
  owner.virtuals[at < 0 ? owner.virtuals.length : at] = method;
}

function newDispatcher(session: Session, method: Callable, owner: ClassInfo): Callable {
  const symbol = newFunction(`virtual ${method.symbol.name}`, method.symbol.type, method.symbol.place, "static");
  symbol.spelling = method.special === "destructor" ? "destroy" : method.symbol.spelling;
  symbol.member = { of: owner.record, role: "dispatcher", name: method.name };
  symbol.inline = true;
  const dispatcher: Callable = { ...method, symbol, dispatcher: undefined, special: undefined };
  dispatcher.define = () => defineWith(session, dispatcher, () => []);
  return dispatcher;
}

/** The library only needs the value of a `const string &`. */
const stringByValue = (type: CType): CType =>
  isReference(type) && isStdString(referred(type)) && referred(type).isConst ? referred(type) : type;

/** A function that the runtime has. Its `bool` is a `boolean`. */
function bindToRuntime(callable: Callable, name: string): void {
  callable.type = { ...callable.type, parameters: callable.type.parameters.map(stringByValue) };
  Object.assign(callable.symbol, { library: "internal", spelling: name, member: undefined, storage: "external" });
  const lowered = loweredType(callable);
  const isBare = callable.symbol.attributes.has("ignores_arguments");
  const type = isBare ? { ...lowered, parameters: lowered.parameters.slice(0, 1) } : lowered;
  callable.symbol.type = isBool(type.result) ? { ...type, result: TRUTH } : type;
}

function applyAttributes(session: Session, callable: Callable, attributes: readonly Attribute[], place: Token): void {
  markFunction(session, callable.symbol, attributes);
  const name = runtimeName(attributes, place);
  if (name) bindToRuntime(callable, name);
  callable.storedBy ??= attributeText(attributes, "stored_by", place);
}

function declareCFunction(session: Session, scope: Scope, { name, type, specifiers }: Head): Callable {
  const symbol = declareFunction(session, name.token, type, specifiers.modifiers.has("static"));
  const callable = callableOf(session, symbol);
  callable.type = symbol.type;
  if (scope !== session.global && !overloadsOf(scope.names.get(name.text)).includes(callable))
    addOverload(scope, callable);
  return callable;
}

/** Finds the function that a head declares again, or else declares it. */
function declare(session: Session, head: Head): Callable {
  const { name, specifiers } = head;
  const isMember = session.classAround() && !specifiers.modifiers.has("friend");
  const scope = name.qualifier ?? (isMember ? session.declaringScope : enclosingNamespace(session.here));
  const traits = traitsOf(head, scope.owner);
  const key = signatureKey(session, traits);
  const inC = scope === session.global ? overloadsOf(findIn(session, scope, name.text, name.token)) : [];
  const known = [...overloadsLike(scope, traits), ...inC].filter((other) => other.kind === "function");
  const same = known.find((other) => signatureKey(session, other) === key);
  const isC = session.cLinkage.has(name.token) || (scope === session.global && name.text === "main");
  if (!scope.owner && (same ? session.cFunctions.has(same.symbol) : isC)) return declareCFunction(session, scope, head);
  if (same) return same;
  if (name.qualifier && !isMember) throw mistake(name.token, `${name.text}${key} is not declared in ${scope.prefix}`);

  const callable = newCallable(session, traits, scope, name.token);
  if (scope === session.global) callable.symbol.nameInC = name.text;
  addToScope(scope, callable, traits.special);
  settleVirtual(session, callable, specifiers.modifiers.has("virtual"));
  session.symbols.set(callable.symbol.name, callable.symbol);
  return callable;
}

/** Takes the initialisers and the body, if they follow. */
export function takeBody(cursor: Cursor): Cursor | undefined {
  const start = cursor.at;
  if (cursor.text() === "try") throw beyond(cursor.place, "a try around a whole function");
  if (cursor.text() === ":") cursor.until("{");
  if (cursor.at === start && cursor.text() !== "{") return undefined;
  cursor.group("{");
  return new Cursor(cursor.tokens, start, cursor.at);
}

export function addDefaults(callable: Callable, { declarator }: Head): void {
  declarator.parameters.forEach(({ fallback }, at) => (callable.defaults[at] ??= fallback));
}

const isOfTemplate = (scope: Scope | undefined): boolean =>
  scope !== undefined && (scope.owner?.instanceOf !== undefined || isOfTemplate(scope.parent));

/** Declares a function, and takes its body if it has one. */
export function parseFunction(session: Session, cursor: Cursor, head: Head): { hasBody: boolean } {
  const { name, specifiers, declarator, bounds } = head;
  const attributes = declaredAttributes(session, cursor, bounds);
  const trivia: Trivia = cursor.triviaFrom(bounds.start);
  const isPure = cursor.text() === "=" && cursor.text(1) === "0";
  if (isPure) cursor.at += 2;
  const text = takeBody(cursor);
  // A friend that is a template's instance needs no declaration, as access is not checked.
  if (specifiers.modifiers.has("friend") && !text && (name.qualifier || name.args)) return { hasBody: false };
  const callable = declare(session, head);
  const { symbol } = callable;
  applyAttributes(session, callable, attributes, name.token);
  addDefaults(callable, head);
  if (specifiers.modifiers.has("inline") || (text && session.classBodies) || isOfTemplate(callable.owner?.scope))
    makeInline(symbol);
  if (isPure && callable.special !== "destructor") definePure(session, callable, name.token);
  if (!text) return { hasBody: false };
  if (session.frame && !session.classBodies) throw mistake(name.token, "a function is defined inside another");
  if (symbol.definition) throw mistake(name.token, `${name.text} is defined twice`);

  const body = { text, scope: scopeAfter(session, name), parameters: declarator.parameters, place: name.token, trivia };
  const define = (): void => defineFunction(session, callable, body);
  const isOnDemand = name.token.file.bundled || isOfTemplate(session.here) || isOfTemplate(callable.owner?.scope);
  if (isOnDemand) session.defineOnDemand(callable, define);
  else {
    callable.define = undefined;
    if (session.classBodies) session.classBodies.push(define);
    else define();
  }
  return { hasBody: true };
}

/** Every class has each of its methods in the output, so a pure one that no file defines stops the program. */
function definePure(session: Session, callable: Callable, place: Token): void {
  const stub = newFunction(`pure ${callable.symbol.name}`, callable.symbol.type, place, "static");
  Object.assign(stub, { inline: true, spelling: callable.symbol.spelling, member: callable.symbol.member });
  const standIn: Callable = { ...callable, symbol: stub };
  standIn.define = () => defineWith(session, standIn, () => [run(callPrelude(session, "pureVirtual", [], place))]);
  const virtuals = callable.owner?.virtuals ?? [];
  if (virtuals.includes(callable)) virtuals[virtuals.indexOf(callable)] = standIn;
  // A body that it is given all the same is only ever called by name.
  if (callable.symbol.member) callable.symbol.member = { ...callable.symbol.member, overrides: undefined };
}
