import type { Place } from "../../../rules/place.ts";
import { addressOf, asExpression, asPlace, castTo, nothingAt, pointee, sequence } from "../../ir/compose.ts";
import { integerLiteral } from "../../ir/literals.ts";
import type { Expr } from "../../ir/tree.ts";
import { LONG, VOID } from "../../ir/type-facts.ts";
import { hasEffects } from "../../ir/walk.ts";
import type { Cursor } from "../c/cursor.ts";
import * as typing from "../c/typing.ts";
import { asBase } from "./conversions.ts";
import { memberPointer } from "./declarators.ts";
import type { FieldEntity, Operand } from "./model.ts";
import { parseName, startsName } from "./names.ts";
import { destruction } from "./objects.ts";
import { lvalue, rvalue } from "./operands.ts";
import { dereference, overloaded } from "./operators.ts";
import { functionsAt, objectOf } from "./primaries.ts";
import { mistake, type Session, tentatively } from "./session.ts";
import { copyOf } from "./specifiers.ts";
import { isClassLike, isConst, isReference, keyOf, kinship, referred, withConst } from "./types.ts";

const MAX_ARROWS = 16;

export function fieldOf(
  session: Session,
  given: Operand,
  { owner, path, isMutable }: FieldEntity,
  place: Place,
): Operand {
  if (kinship(session, given.type, owner.type) === undefined)
    throw mistake(place, `a member of ${owner.key} is named with no object of that class`);
  // A class has its base's fields as its own.
  const hasField = given.expr.type.kind === "record" && given.expr.type.record.fields?.includes(path[0]!);
  const object = asPlace((hasField ? given : asBase(session, given, owner.type)).expr);
  const expr = path.reduce<Expr>(
    (outer, field) => ({ kind: "member", object: outer, field, type: field.type, place }),
    object,
  );
  if (isReference(expr.type)) return lvalue(pointee(expr), referred(expr.type));
  return lvalue(expr, isConst(given.type) && !isMutable ? withConst(expr.type) : expr.type);
}

function followArrows(session: Session, given: Operand, place: Place): Operand {
  let pointer = given;
  for (let count = 0; isClassLike(pointer.type); count++) {
    const next = count < MAX_ARROWS ? overloaded(session, "->", [pointer], place) : undefined;
    if (!next) throw mistake(place, `${keyOf(session, pointer.type)} is not a pointer`);
    pointer = next;
  }
  return pointer;
}

/** A static member needs no object, which is evaluated all the same. */
const afterEffectsOf = ({ expr }: Operand, member: Operand): Operand =>
  hasEffects(expr) ? { ...member, expr: asPlace(sequence([castTo(addressOf(expr), VOID), member.expr])) } : member;

/** `.name` or `->name`, after an operand. */
export function parseMemberAccess(session: Session, cursor: Cursor, operand: Operand): Operand {
  const isArrow = cursor.next().text === "->";
  const { place } = operand.expr;
  const pointer = isArrow ? followArrows(session, operand, place) : operand;
  const isGuessed = pointer.type.guess !== undefined;
  const object = isArrow && !isGuessed ? dereference(session, pointer, place) : pointer;
  const info = isGuessed ? undefined : session.completeClassOf(object.type);
  if (cursor.text() === "~") {
    parseName(session, cursor, info);
    const calls = (): Operand => {
      const statements = destruction(session, object.expr);
      return rvalue(statements.length > 0 ? asExpression(statements, place) : castTo(addressOf(object.expr), VOID));
    };
    return { ...rvalue(nothingAt(place)), calls };
  }
  if (!info || info.record.inferred || !info.record.fields) {
    if (!startsName(cursor)) throw cursor.error("a name was expected");
    const expr = typing.member(session, asPlace(object.expr), isArrow && isGuessed, cursor.next().text, place);
    return lvalue(expr, isConst(object.type) ? withConst(expr.type) : expr.type);
  }
  const { entity, text, args, qualifier, token } = parseName(session, cursor, info);
  switch (entity?.kind) {
    case "field":
      return fieldOf(session, object, entity, place);
    case "functions":
      return functionsAt({ name: text, overloads: entity.overloads, args, object, isQualified: !!qualifier }, place);
    case "object":
      return afterEffectsOf(object, objectOf(session, entity, place));
    case "constant":
      return afterEffectsOf(object, rvalue({ ...entity.value, place }));
    default:
      throw mistake(token, `${info.key} has no member ${text}${info.broken ? `, and has ${info.broken}` : ""}`);
  }
}

/** After `&`: takes `Class::field`, if that is next. */
export function parseMemberAddress(session: Session, cursor: Cursor): Operand | undefined {
  if (!startsName(cursor) || !["::", "<"].includes(cursor.text(1))) return undefined;
  const rest = copyOf(cursor);
  const name = tentatively(() => parseName(session, rest));
  if (name?.entity?.kind !== "field" || !name.qualifier || [".", "->", "["].includes(rest.text())) return undefined;
  cursor.at = rest.at;
  const { owner, path } = name.entity;
  const offset = path.reduce((sum, field) => sum + field.bitOffset / 8, 0);
  return rvalue(integerLiteral(offset + 1, name.token, LONG), memberPointer(owner.record, path.at(-1)!.type));
}
