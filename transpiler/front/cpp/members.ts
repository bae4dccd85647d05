import { sizeOf } from "../../ir/type-facts.ts";
import type { CType, Field } from "../../ir/types.ts";
import type { Token } from "../../source/token.ts";
import { askedAlignment, declaredAttributes, hasAttribute } from "../c/attributes.ts";
import { type Cursor, NO_TRIVIA } from "../c/cursor.ts";
import { requireInteger } from "../c/typing.ts";
import { newField } from "./classes.ts";
import { declareTypedef, parseUsing } from "./declarations.ts";
import { parseDeclarator, requireComplete } from "./declarators.ts";
import { parseMemberSql } from "./embedded.ts";
import { parseConstant } from "./expressions.ts";
import { parseFunction } from "./functions.ts";
import { findMember } from "./lookup.ts";
import type { ClassInfo } from "./model.ts";
import { recovering } from "./recovery.ts";
import { beyond, mistake, type Session } from "./session.ts";
import { parseSpecifiers } from "./specifiers.ts";
import { parseTemplate } from "./templates.ts";
import { declareStaticMember } from "./variables.ts";

const ACCESS = new Set(["public", "protected", "private"]);

/** Access is not checked: the source is taken to have compiled. */
export function parseMembers(session: Session, info: ClassInfo, body: Cursor): void {
  while (!body.done) {
    if (body.accept(";")) continue;
    if (ACCESS.has(body.text()) && body.text(1) === ":") {
      body.at += 2;
      continue;
    }
    const line = body.place.line;
    const { length } = info.ownFields;
    const [failure] = recovering(session, body, () => (parseMember(session, info, body), []));
    if (!failure) continue;
    info.broken ??= `a member that is not translated (line ${line})`;
    // The name of a template that is not known may have been taken for a member.
    for (const { name } of info.ownFields.splice(length)) info.scope.names.delete(name);
  }
}

function addField(info: ClassInfo, name: string, field: Field, isMutable: boolean): void {
  info.ownFields.push(field);
  if (!field.anonymous) info.scope.names.set(name, { kind: "field", owner: info, path: [field], isMutable });
}

const fieldCount = ({ bases: [base], ownFields }: ClassInfo): number =>
  (base?.record.fields?.length ?? 0) + ownFields.length;

/** The members of an anonymous union are named as the class's own. */
function addAnonymous(session: Session, info: ClassInfo, type: CType): void {
  const inner = session.classOf(type);
  if (inner?.name !== "") return;
  const field = { ...newField(`part$${fieldCount(info)}`, type), anonymous: true };
  info.ownFields.push(field);
  for (const [name, entity] of inner.scope.names)
    if (entity.kind === "field") info.scope.names.set(name, { ...entity, owner: info, path: [field, ...entity.path] });
}

function parseWidth(session: Session, body: Cursor, type: CType, place: Token): number {
  const bits = Number(requireInteger(parseConstant(session, body).expr));
  if (type.kind === "integer" && bits >= 0 && bits <= type.size * 8) return bits;
  throw mistake(place, "a bit-field cannot have this width");
}

/** A bit-field of an enum with no negative value has no sign. */
const asBitField = (type: CType): CType =>
  type.kind === "integer" && type.enumeration?.members.every(({ value }) => value >= 0n)
    ? { ...type, signed: false }
    : type;

function parseMember(session: Session, info: ClassInfo, body: Cursor): void {
  if (body.place.kind === "sql") return parseMemberSql(session, body.next());
  if (body.text() === "using") return parseUsing(session, body);
  if (body.text() === "template") return parseTemplate(session, body);
  const start = body.at;
  const first = info.ownFields.length;
  const specifiers = parseSpecifiers(session, body);
  const { modifiers } = specifiers;
  const afterSpecifiers = body.at;
  if (body.text() === ";" && !modifiers.has("friend")) addAnonymous(session, info, specifiers.type);
  while (!body.done && body.text() !== ";") {
    const place = body.place;
    const bounds = { start, afterSpecifiers, declarator: body.at };
    const declarator = parseDeclarator(session, body, specifiers, "member");
    const { name, type } = declarator;
    if (modifiers.has("typedef") && name) declareTypedef(session, name.token, type);
    else if (type.kind === "function" && name) {
      if (parseFunction(session, body, { specifiers, declarator, name, type, bounds }).hasBody) return;
    } else if (modifiers.has("static") && name) declareStaticMember(session, info, name.token, type, body);
    else {
      const bits = body.accept(":") ? parseWidth(session, body, type, place) : undefined;
      if (!name && bits === undefined) throw body.error("a name was expected");
      requireComplete(session, type, place, info.record);
      if (sizeOf(type) === undefined) throw beyond(place, "a member of variable length");
      const attributes = declaredAttributes(session, body, bounds);
      const hidesOne = name && info.bases.some((base) => findMember(base, name.text)?.kind === "field");
      const ownName = !name ? `padding$${fieldCount(info)}` : hidesOne ? `${name.text}Of${info.name}` : name.text;
      const field = {
        ...newField(ownName, bits === undefined ? type : asBitField(type)),
        bits,
        anonymous: !name,
        aligned: askedAlignment(session, attributes),
        packed: hasAttribute(attributes, "packed"),
      };
      addField(info, name?.text ?? "", field, modifiers.has("mutable"));
    }
    if (!body.accept(",")) break;
  }
  if (!body.done) body.expect(";");
  Object.assign(info.ownFields[first] ?? {}, { trivia: info.ownFields[first] ? body.triviaFrom(start) : NO_TRIVIA });
}
