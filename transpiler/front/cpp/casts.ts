import type { Place } from "../../../rules/place.ts";
import { addressOf, castTo, pointee } from "../../ir/compose.ts";
import { pointerTo } from "../../ir/type-facts.ts";
import type { CType } from "../../ir/types.ts";
import type { Cursor } from "../c/cursor.ts";
import * as typing from "../c/typing.ts";
import { bound, conversion, passed, scalar } from "./conversions.ts";
import { parseTypeName } from "./declarators.ts";
import { parseExpression } from "./expressions.ts";
import type { Operand } from "./model.ts";
import { constructed } from "./objects.ts";
import { lvalue, rvalue } from "./operands.ts";
import { callPrelude, callWithClass } from "./runtime.ts";
import { beyond, type Session } from "./session.ts";
import { isClassLike, isObjectType, isPointer, isReference, isSame, kinship, referred } from "./types.ts";

const retyped = (session: Session, object: Operand, type: CType): Operand =>
  lvalue(
    isSame(session, object.type, type) ? object.expr : pointee(castTo(addressOf(object.expr), pointerTo(type))),
    type,
  );

/** A cast in C's form, which may do what any of the named ones but `dynamic_cast` does. */
export function explicitCast(session: Session, operand: Operand, type: CType, place: Place): Operand {
  if (type.kind === "void") return rvalue(castTo(operand.fresh ? addressOf(operand.expr) : operand.expr, type));
  if (isReference(type))
    return conversion(session, operand, type)
      ? { ...bound(session, operand, type), type: referred(type), isLvalue: true, fresh: undefined }
      : retyped(session, operand, referred(type));
  if (isClassLike(type)) return constructed(session, type, [operand], place);
  const isConverted = (isClassLike(operand.type) || operand.functions) && conversion(session, operand, type);
  const value = isConverted ? passed(session, operand, type) : scalar(session, operand).expr;
  return rvalue(typing.cast(value, type, place), type);
}

function dynamicCast(session: Session, operand: Operand, type: CType, place: Place): Operand {
  const from = isReference(type) ? operand.type : isPointer(operand.type) ? operand.type.target : undefined;
  const to = type.kind === "pointer" ? type.target : undefined;
  if (from && to && kinship(session, from, to) !== undefined) return explicitCast(session, operand, type, place);
  if (!to || !isObjectType(to)) throw beyond(place, "a dynamic_cast to something other than a class");
  session.completeClassOf(to);
  const found = callWithClass(
    session,
    "dynamicCast",
    to,
    [isReference(type) ? addressOf(operand.expr) : operand.expr],
    place,
  );
  if (!isReference(type)) return rvalue(found, type);
  return lvalue(pointee(castTo(callPrelude(session, "orBadCast", [found], place), pointerTo(to))), to);
}

export function parseNamedCast(session: Session, cursor: Cursor): Operand {
  const place = cursor.next();
  cursor.expect("<");
  const type = parseTypeName(session, cursor);
  cursor.expect(">");
  const operand = parseExpression(session, cursor.group("("));
  if (place.text === "dynamic_cast") return dynamicCast(session, operand, type, place);
  const keepsBytes = place.text !== "static_cast" && isReference(type);
  return keepsBytes ? retyped(session, operand, referred(type)) : explicitCast(session, operand, type, place);
}
