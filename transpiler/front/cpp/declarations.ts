import { undeclaredName } from "../../../rules/c/undeclared-name.ts";
import type { Stmt } from "../../ir/tree.ts";
import type { CType, Trivia, Typedef } from "../../ir/types.ts";
import { SourceError } from "../../source/source-error.ts";
import type { Token } from "../../source/token.ts";
import { declaredAttributes } from "../c/attributes.ts";
import { type Cursor, NO_TRIVIA } from "../c/cursor.ts";
import { parseDeclaration as parseDeclarationInC } from "../c/declarations.ts";
import { parseDeclarator, scopeAfter } from "./declarators.ts";
import { parseFunction } from "./functions.ts";
import { addOverload, enclosingNamespace, overloadsOf } from "./lookup.ts";
import { type Name, parseName } from "./names.ts";
import { runtimeName } from "./runtime.ts";
import { beyond, mistake, type Session, tentatively } from "./session.ts";
import { copyOf, parseSpecifiers, type Specifiers, startsType } from "./specifiers.ts";
import { CLASS_KEYS, isOfCLibrary, MODIFIERS, QUALIFIERS } from "./tokens.ts";
import { isConst } from "./types.ts";
import { declareLocal, declareShared, declareStaticLocal, defineShared, type Given, parseGiven } from "./variables.ts";

/** Tells `Row(3).print()` and `int(x) + 1` from `int (*f)(int)` and `Row (x);`. */
export function startsDeclaration(session: Session, cursor: Cursor): boolean {
  const word = cursor.text();
  if (["using", "namespace", "enum"].includes(word) || [CLASS_KEYS, MODIFIERS, QUALIFIERS].some((set) => set.has(word)))
    return true;
  if (!startsType(session, cursor, true)) return false;
  const rest = copyOf(cursor);
  if (!tentatively(() => parseSpecifiers(session, rest)) || rest.text() !== "(") return true;
  const inside = rest.group("(");
  const isPointer = ["*", "&"].includes(inside.text()) || (inside.text(1) === "::" && inside.text(2) === "*");
  return isPointer
    ? ["(", "["].includes(rest.text())
    : inside.peek()?.kind === "name" && inside.text(1) === "" && rest.text() === ";";
}

export function declareTypedef(session: Session, name: Token, type: CType): Typedef {
  const typedef: Typedef = { kind: "typedef", name: name.text, type, place: name, trivia: NO_TRIVIA };
  const scope = session.declaringScope;
  const info = type.kind === "record" && !type.alias ? session.classOf(type) : undefined;
  if (
    info &&
    !info.instanceOf &&
    !info.record.library &&
    (!info.name || (!info.record.class && scope.kind === "namespace"))
  )
    info.record.typedefName ??= name.text;
  if (info?.name === "") {
    info.name = name.text;
    info.key = scope.prefix + name.text;
  }
  // A template's typedefs mean another type in each instance, and a class is known by its own name.
  const isNamed = scope.kind !== "class" && session.instanceDepth === 0 && !type.cpp && type.kind !== "record";
  scope.names.set(name.text, { kind: "type", type: { ...type, alias: isNamed ? typedef : type.alias } });
  if (isNamed && scope.kind === "namespace") session.items.push({ kind: "typedef", typedef });
  return typedef;
}

export function parseUsing(session: Session, cursor: Cursor): void {
  cursor.expect("using");
  const isDirective = cursor.accept("namespace");
  cursor.accept("typename");
  const { entity, text, token } = parseName(session, cursor);
  cursor.expect(";");
  const scope = session.declaringScope;
  if (!entity && session.lacksHeaders) return;
  if (!entity || isDirective !== (entity.kind === "namespace"))
    throw new SourceError(undeclaredName, token, `${text} is not declared`);
  if (entity.kind === "namespace") scope.used.push(entity.scope);
  else if (entity.kind !== "functions") scope.names.set(text, entity);
  else
    for (const one of entity.overloads) if (!overloadsOf(scope.names.get(text)).includes(one)) addOverload(scope, one);
}

export function parseNamespaceAlias(session: Session, cursor: Cursor): void {
  cursor.expect("namespace");
  const name = cursor.next();
  cursor.expect("=");
  const { entity } = parseName(session, cursor);
  cursor.expect(";");
  if (entity?.kind !== "namespace") throw mistake(name, `${name.text} stands for no namespace`);
  session.here.names.set(name.text, entity);
}

function declareVariable(
  session: Session,
  cursor: Cursor,
  name: Name,
  type: CType,
  { modifiers }: Specifiers,
  inRuntime: string | undefined,
): Stmt[] {
  const read = (): Given => parseGiven(session, cursor, type);
  const isExtern = modifiers.has("extern");
  if (session.here.kind === "block" && !isExtern) {
    if (modifiers.has("static")) return declareStaticLocal(session, name.token, type, read);
    return declareLocal(session, name.token, type, read, cursor.text() === "=" && cursor.text(1) === "{");
  }
  const scope = name.qualifier ?? enclosingNamespace(session.here);
  if (name.qualifier && name.entity?.kind !== "object")
    throw mistake(name.token, `${scope.prefix}${name.text} is not declared`);
  const entity = declareShared(
    session,
    scope,
    name.token,
    type,
    modifiers.has("static") || (isConst(type) && !isExtern),
  );
  if (inRuntime) Object.assign(entity.variable, { library: "internal", spelling: inRuntime });
  if (session.here.kind === "block") session.here.names.set(name.text, entity);
  if (!isExtern || cursor.text() === "=")
    session.within(scopeAfter(session, name), () => defineShared(session, entity, name.token, type, read));
  return [];
}

/** A declaration or a function definition. The result holds its local variables, and its comments if nothing else does. */
export function parseDeclaration(session: Session, cursor: Cursor): Stmt[] {
  const start = cursor.at;
  const place = cursor.place;
  if (isOfCLibrary(place)) return parseDeclarationInC(session, cursor);
  if (place.text === "using") return (parseUsing(session, cursor), []);
  if (place.text === "namespace") return (parseNamespaceAlias(session, cursor), []);
  const firstItem = session.items.length;
  const specifiers = parseSpecifiers(session, cursor);
  const afterSpecifiers = cursor.at;
  const hasBody = cursor.tokens[afterSpecifiers - 1]?.text === "}" && afterSpecifiers > start;
  const record = hasBody && specifiers.type.kind === "record" ? specifiers.type.record : undefined;
  if (record?.union && record.tag === undefined && cursor.text() === ";")
    throw beyond(place, "a union with no name outside a class");
  const statements: Stmt[] = [];
  const typedefs: Typedef[] = [];

  while (cursor.text() !== ";") {
    const bounds = { start, afterSpecifiers, declarator: cursor.at };
    const isTypedef = specifiers.modifiers.has("typedef");
    const declarator = parseDeclarator(session, cursor, specifiers, isTypedef ? "member" : "named");
    const { name, type } = declarator;
    if (!name) throw cursor.error("a name was expected");
    if (isTypedef) typedefs.push(declareTypedef(session, name.token, type));
    else if (type.kind === "function") {
      if (parseFunction(session, cursor, { specifiers, declarator, name, type, bounds }).hasBody) return [];
    } else {
      if (!specifiers.hasType && specifiers.modifiers.size === 0)
        throw mistake(place, `${name.text} is no type that is declared here`);
      const inRuntime = runtimeName(declaredAttributes(session, cursor, bounds), place);
      statements.push(...declareVariable(session, cursor, name, type, specifiers, inRuntime));
    }
    if (!cursor.accept(",")) break;
  }
  cursor.expect(";");

  // Comments inside a body belong to its members.
  const trivia: Trivia = hasBody
    ? { ...cursor.triviaFrom(start, start + 1), trailing: cursor.triviaFrom(afterSpecifiers).trailing }
    : cursor.triviaFrom(start);
  const variable = session.items.slice(firstItem).find((item) => item.kind === "variable")?.variable;
  const holder = statements[0] ?? record ?? typedefs[0] ?? variable;
  if (!holder) return [{ kind: "empty", place, trivia: { ...trivia, trailing: undefined } }];
  // A cleanup knows its statement by identity.
  Object.assign(holder, { trivia });
  return statements;
}
