import { asExpression, castTo, isFixed, nothingAt, pointee, when } from "../../ir/compose.ts";
import type { Expr } from "../../ir/tree.ts";
import { INT, pointerTo, VOID_POINTER } from "../../ir/type-facts.ts";
import { innermost } from "../../ir/type-keys.ts";
import type { CType } from "../../ir/types.ts";
import type { Token } from "../../source/token.ts";
import type { Cursor } from "../c/cursor.ts";
import { requireInteger } from "../c/typing.ts";
import { passed, scalar } from "./conversions.ts";
import { parseConversionType, requireComplete } from "./declarators.ts";
import { parseArguments, parseConstant, parseExpression, parseUnary, takeTypeInBrackets } from "./expressions.ts";
import type { Operand } from "./model.ts";
import {
  after,
  constructed,
  constructElements,
  construction,
  destroyElements,
  destruction,
  needsDestructor,
  sizeOfType,
} from "./objects.ts";
import { held, rvalue } from "./operands.ts";
import { reusable } from "./operators.ts";
import { callPrelude, callWithClass } from "./runtime.ts";
import { mistake, type Session } from "./session.ts";
import { isObjectType, isPointer, unqualified } from "./types.ts";

function parseElementType(session: Session, cursor: Cursor, element: CType): CType {
  if (cursor.text() !== "[") return element;
  const length = Number(requireInteger(parseConstant(session, cursor.group("[")).expr));
  return {
    kind: "array",
    length,
    element: session.nested(cursor.place, () => parseElementType(session, cursor, element)),
  };
}

function newArray(session: Session, type: CType, length: Expr, place: Token): Operand {
  const first: Expr[] = [];
  const hasObjects = isObjectType(innermost(type));
  const count = hasObjects && !isFixed(length) ? held(session, castTo(length, INT), "count", first) : length;
  const storage = castTo(
    callPrelude(session, hasObjects ? "newElements" : "calloc", [count, sizeOfType(type, place)], place),
    pointerTo(type),
  );
  if (!hasObjects) return rvalue(storage);
  const elements = held(session, storage, "elements", first);
  return rvalue(after([...first, constructElements(session, elements, count)], elements));
}

function newObject(
  session: Session,
  type: CType,
  args: readonly Operand[] | undefined,
  at: Expr | undefined,
  place: Token,
): Expr {
  const { fresh } = isObjectType(type) && !at ? constructed(session, type, args ?? [], place) : { fresh: undefined };
  if (fresh) return fresh.create;
  const size = sizeOfType(type, place);
  const bytes = at ? callPrelude(session, "cleared", [at, size], place) : callPrelude(session, "malloc", [size], place);
  const storage =
    at && isObjectType(type) ? callWithClass(session, "renew", type, [at], place) : castTo(bytes, pointerTo(type));
  const first: Expr[] = [];
  const address = held(session, storage, "object", first);
  const effect = construction(session, pointee(address), args);
  return effect ? after([...first, effect], address) : storage;
}

export function parseNew(session: Session, cursor: Cursor): Operand {
  const place = cursor.next();
  let bracketed = takeTypeInBrackets(session, cursor, false);
  const [where] = !bracketed && cursor.text() === "(" ? parseArguments(session, cursor.group("(")) : [];
  bracketed ??= takeTypeInBrackets(session, cursor, false);
  const written = bracketed ?? parseConversionType(session, cursor);
  const named = unqualified(written);
  const length = cursor.text() === "[" ? scalar(session, parseExpression(session, cursor.group("["))).expr : undefined;
  const type = length ? parseElementType(session, cursor, named) : named;
  requireComplete(session, type, place);
  const args = cursor.text() === "(" ? parseArguments(session, cursor.group("(")) : undefined;
  // `std::nothrow` is an enumerator here.
  const at =
    where && isPointer(where.type.kind === "array" ? VOID_POINTER : where.type)
      ? passed(session, where, VOID_POINTER)
      : undefined;
  if (type.kind === "array" && !length) throw mistake(place, "an array's length must follow its type");
  if (length && at) throw mistake(place, "an array cannot be made at a given address");
  return length
    ? newArray(session, type, length, place)
    : rvalue(newObject(session, type, args, at, place), pointerTo(written));
}

export function parseDelete(session: Session, cursor: Cursor): Operand {
  const place = cursor.next();
  const isArray = cursor.text() === "[" && cursor.group("[") !== undefined;
  const { expr, type } = scalar(session, parseUnary(session, cursor));
  const target = isPointer(type) ? type.target : undefined;
  if (!target || !needsDestructor(session, target)) {
    const isCollected = target !== undefined && isObjectType(target);
    return rvalue(isCollected ? after([expr], nothingAt(place)) : callPrelude(session, "free", [expr], place));
  }
  const first: Expr[] = [];
  const pointer = reusable(session, expr, first);
  const count = callPrelude(session, "elementCount", [pointer, sizeOfType(target, place)], place);
  const calls = isArray ? destroyElements(session, pointer, count) : destruction(session, pointee(pointer));
  return rvalue(after(first, asExpression([when(pointer, calls)], place)));
}
