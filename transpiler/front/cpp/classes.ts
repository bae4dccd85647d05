import { cppConstruct } from "../../../rules/c/cpp-construct.ts";
import { cppClass } from "../../../rules/cpp/class.ts";
import { DYNAMIC_TYPE } from "../../ir/cpp.ts";
import { pointerTo, VOID_POINTER } from "../../ir/type-facts.ts";
import type { CType, Field } from "../../ir/types.ts";
import type { Token } from "../../source/token.ts";
import { askedAlignment, hasAttribute, typeAttributes } from "../c/attributes.ts";
import { type Cursor, NO_TRIVIA } from "../c/cursor.ts";
import { layOutRecord, newRecord } from "../c/records.ts";
import { requireComplete } from "./declarators.ts";
import { enclosingNamespace, findTag } from "./lookup.ts";
import { parseMembers } from "./members.ts";
import { type ClassInfo, Scope } from "./model.ts";
import { parseName, startsName } from "./names.ts";
import { runtimeName } from "./runtime.ts";
import { mistake, type Session } from "./session.ts";
import { addSpecialMembers } from "./special-members.ts";

const ACCESS = new Set(["public", "protected", "private"]);

const placeKey = ({ file, line, column }: Token): string => `${file.path}:${line}:${column}`;

export function newClass(session: Session, name: string, keyword: Token, around: Scope, key?: string): ClassInfo {
  const isLocal = name === "" || around.kind === "block";
  const ownKey = key ?? around.prefix + name + (isLocal ? `@${placeKey(keyword)}` : "");
  const outer = around.owner?.record.tag;
  const record = newRecord(
    name === "" ? undefined : outer ? `${outer}_${name}` : name,
    keyword.text === "union",
    keyword,
  );
  const scope = new Scope("class", around, `${ownKey}::`);
  const lists = { bases: [], ownFields: [], constructors: [], conversions: [], virtuals: [] };
  const absent = { destructor: undefined, instanceOf: undefined, complete: undefined, broken: undefined };
  const info: ClassInfo = { name, key: ownKey, record, type: { kind: "record", record }, scope, ...lists, ...absent };
  scope.owner = info;
  session.classes.set(record, info);
  if (keyword.text === "class") markAsClass(info);
  return info;
}

/** A struct stays one of C's until it has a method, a base, or a member that must be constructed. */
export function markAsClass(info: ClassInfo): void {
  info.record.class ??= { key: info.key, base: undefined };
}

const isInside = (scope: Scope | undefined, info: ClassInfo): boolean =>
  scope !== undefined && ((scope.owner === info && !info.record.fields) || isInside(scope.parent, info));

/** `class`, `struct` or `union`, with its name, its body, or both. */
export function parseClass(session: Session, cursor: Cursor, isFriend: boolean): CType {
  const start = cursor.at;
  const keyword = cursor.next();
  const name = startsName(cursor) ? parseName(session, cursor) : undefined;
  const hasBody = cursor.text() === "{" || cursor.text() === ":";
  if (!name && !hasBody) throw cursor.error("a name or a body was expected");
  const declares = hasBody || (cursor.text() === ";" && !isFriend);
  const scope = declares ? session.declaringScope : enclosingNamespace(session.here);
  const isResolved = name?.qualifier || cursor.tokens[cursor.at - 1]?.text === ">";
  const resolved = name?.entity?.kind === "type" ? name.entity.type : undefined;
  let type = isResolved ? resolved : name && (declares ? scope.tags.get(name.text) : findTag(session, name.text));
  if (name && !hasBody && scope === session.global) type ??= session.fileScope.tags.get(name.text);
  if (!declares) type ??= resolved && session.classOf(resolved) && resolved;
  if (isResolved && !type) throw mistake(keyword, `${name?.text} is no class`);
  let info = type && session.classOf(type);
  if (type && !hasBody) return type;
  if (info && isInside(session.here, info)) throw mistake(keyword, `${info.name} is defined inside itself`);
  if (!info || info.record.fields) {
    info = newClass(session, name?.text ?? "", keyword, scope);
    if (name) scope.tags.set(name.text, info.type);
  }
  // A specialisation stands in for what the template would give.
  info.complete = undefined;
  if (hasBody) defineClass(session, info, cursor, start);
  return info.type;
}

function parseBases(session: Session, info: ClassInfo, cursor: Cursor): void {
  const refuse = (place: Token, what: string): void => {
    session.setup.report(cppConstruct, place, `${what} is not translated`);
    info.broken = what;
  };
  do {
    while (ACCESS.has(cursor.text()) || cursor.text() === "virtual") {
      const word = cursor.next();
      if (word.text === "virtual") refuse(word, "a virtual base");
    }
    const { entity, token } = parseName(session, cursor);
    const base = entity?.kind === "type" ? entity.type : undefined;
    const known = base && session.completeClassOf(base);
    if (!known?.record.fields || known.type.kind !== "record")
      refuse(token, `a base, ${token.text}, that no header of the tree defines as a class`);
    else {
      if (info.bases.length > 0 && !token.file.bundled) refuse(token, "more than one base");
      info.broken ??= known.broken;
      info.bases.push(known);
    }
  } while (cursor.accept(","));
  markAsClass(info);
  info.virtuals.push(...(info.bases[0]?.virtuals ?? []));
}

export const newField = (name: string, type: CType): Field => ({
  name,
  type,
  anonymous: false,
  bits: undefined,
  trivia: NO_TRIVIA,
  bitOffset: 0,
});

function layOutClass(info: ClassInfo): void {
  const { record, ownFields, bases } = info;
  const base = bases[0]?.record;
  const inherited = [...(base?.fields ?? [])];
  const isFirstPolymorphic = info.virtuals.length > 0 && !inherited.some(({ name }) => name === DYNAMIC_TYPE);
  const own = [...(isFirstPolymorphic ? [newField(DYNAMIC_TYPE, VOID_POINTER)] : []), ...ownFields];
  // A struct of C's is copied with its padding, so nothing may lie in that.
  if (base && !base.class && own[0]) Object.assign(own[0], { aligned: base.align });
  record.fields = [...inherited, ...own];
  if (record.fields.length === 0) markAsClass(info);
  layOutRecord(record);
  record.size = Math.max(record.size, 1);
  if (record.class) record.class.base = base?.class && base;
}

/** The library's streams are one class of the runtime's, and its `string` is JavaScript's. */
function bindToRuntime(info: ClassInfo, name: string): void {
  if (name === "string") info.type = { ...pointerTo(info.type), cpp: { kind: "string" } };
  Object.assign(info.record, { library: "internal", typedefName: name, class: { key: name, base: undefined } });
  if (info.bases.length === 0) info.ownFields.push(newField("state$", VOID_POINTER));
}

/** Two programs may each have a `Row`, and so a `vector<Row>`. */
function identityOf(type: CType): string {
  if (type.kind === "array") return identityOf(type.element);
  if (type.kind === "pointer") return "";
  return type.kind === "record" ? (type.record.class?.key ?? placeKey(type.record.place as Token)) : "";
}

/** Parses the bases and the body. `keywordAt` is where `class` stands. */
export function defineClass(session: Session, info: ClassInfo, cursor: Cursor, keywordAt: number): void {
  const { record } = info;
  const keyword = cursor.tokens[keywordAt]!;
  const outerBodies = session.classBodies;
  const bodies = outerBodies ?? [];
  if (cursor.accept(":")) session.within(info.scope, () => parseBases(session, info, cursor));
  const body = cursor.group("{");
  const attributes = typeAttributes(session, cursor, keywordAt);
  const inheritedName = keyword.file.bundled && info.bases[0]?.record.library && info.bases[0].record.typedefName;
  const inRuntime = runtimeName(attributes, keyword) ?? inheritedName;
  record.place = keyword;
  record.pack = hasAttribute(attributes, "packed") ? 1 : session.setup.extensions.packing.get(keyword);
  record.aligned = askedAlignment(session, attributes);
  if (keyword.text === "class") markAsClass(info);
  if (inRuntime) bindToRuntime(info, inRuntime);
  if (inRuntime === "string") info.scope.parent?.tags.set(info.name, info.type);
  if (info.name) info.scope.tags.set(info.name, info.type);

  session.classBodies = bodies;
  try {
    session.nested(keyword, () => session.within(info.scope, () => parseMembers(session, info, body)));
  } finally {
    session.classBodies = outerBodies;
  }
  for (const field of info.ownFields) requireComplete(session, field.type, keyword, record);
  addSpecialMembers(session, info, keyword);
  layOutClass(info);
  if (record.class && !inRuntime) {
    const around = [info, info.scope.parent?.owner].flatMap((owner) => owner?.instanceOf?.args ?? []);
    record.class.key = [info.key, placeKey(keyword), record.size, ...around.map(({ type }) => identityOf(type))].join(
      " ",
    );
    if (!keyword.file.bundled && !info.broken)
      session.setup.report(cppClass, keyword, `${info.name || "it"} becomes a class`);
  }
  if (!inRuntime) session.items.push({ kind: "record", record });
  if (!outerBodies) for (const parse of bodies) parse();
}
