import { assigned } from "../../ir/compose.ts";
import { literalText } from "../../ir/constants.ts";
import { integerLiteral } from "../../ir/literals.ts";
import type { Expr, Initializer } from "../../ir/tree.ts";
import { isCharArray } from "../../ir/type-facts.ts";
import type { CType, Field } from "../../ir/types.ts";
import type { Cursor } from "../c/cursor.ts";
import { copied, passed } from "./conversions.ts";
import { parseAssignment } from "./expressions.ts";
import type { Operand } from "./model.ts";
import { construction, elementOf, isTrivial, sizeOfType } from "./objects.ts";
import { callPrelude } from "./runtime.ts";
import { beyond, mistake, type Session } from "./session.ts";
import { memberOf } from "./special-members.ts";
import { isObjectType, isReference, isSame } from "./types.ts";

/** A list in braces, with left-out braces resolved. */
export type Listed =
  | { readonly kind: "value"; readonly value: Operand }
  | { readonly kind: "parts"; readonly parts: readonly Listed[] };

const fieldsOf = (type: CType): Field[] =>
  type.kind === "record"
    ? (type.record.fields ?? []).filter((field) => !field.anonymous || field.bits === undefined)
    : [];

function partType(type: CType, at: number): CType | undefined {
  if (type.kind === "array") return at < (type.length ?? Infinity) ? type.element : undefined;
  return type.kind === "record" && type.record.union && at > 0 ? undefined : fieldsOf(type)[at]?.type;
}

function isAggregate(session: Session, type: CType): boolean {
  if (type.kind !== "record") return type.kind === "array";
  const info = session.classOf(type);
  return (
    !info ||
    (info.bases.length + info.virtuals.length === 0 &&
      info.constructors.every((one) => one.kind === "function" && one.implicit))
  );
}

/** The items of one pair of braces. */
class Items {
  readonly #session: Session;
  readonly #text: Cursor;
  #ahead: Operand | undefined;

  constructor(session: Session, text: Cursor) {
    this.#session = session;
    this.#text = text;
  }

  get done(): boolean {
    return this.#text.done && !this.#ahead;
  }

  parts(type: CType): Listed {
    const parts: Listed[] = [];
    for (let part = partType(type, 0); part && !this.done; part = partType(type, parts.length))
      parts.push(this.one(part));
    return { kind: "parts", parts };
  }

  one(type: CType): Listed {
    const text = this.#text;
    if (!this.#ahead && text.text() === "{") {
      const inner = parseListed(this.#session, text, type);
      if (!text.done) text.expect(",");
      return inner;
    }
    if (!this.#ahead) {
      if (text.text() === "." || text.text() === "[") throw beyond(text.place, "a designator in C++");
      this.#ahead = parseAssignment(this.#session, text);
      if (!text.done) text.expect(",");
    }
    const value = this.#ahead;
    const fills = isCharArray(type) ? literalText(value.expr) !== undefined : isSame(this.#session, value.type, type);
    if (isAggregate(this.#session, type) && !fills && partType(type, 0)) return this.parts(type);
    this.#ahead = undefined;
    return { kind: "value", value };
  }
}

export function parseListed(session: Session, cursor: Cursor, type: CType): Listed {
  const place = cursor.place;
  const text = cursor.group("{");
  const items = new Items(session, text);
  const isOne = !isAggregate(session, type) || (isCharArray(type) && text.peek()?.kind === "string");
  const listed = session.nested(place, () => (isOne && !items.done ? items.one(type) : items.parts(type)));
  if (!items.done) throw mistake(place, "the list has too many values");
  return listed;
}

/** Whether C can initialise it, which takes no constructor. */
export const isOfC = (session: Session, type: CType, listed: Listed): boolean =>
  listed.kind === "value"
    ? !isObjectType(type)
    : isTrivial(session, type) && listed.parts.every((part, at) => isOfC(session, partType(type, at)!, part));

export function asInitializer(session: Session, type: CType, listed: Listed): Initializer {
  if (listed.kind === "value") {
    if (type.kind === "array" && literalText(listed.value.expr) === undefined)
      throw mistake(listed.value.expr.place, "an array needs a list in braces");
    return { kind: "value", value: type.kind === "array" ? listed.value.expr : passed(session, listed.value, type) };
  }
  const parts = listed.parts.map((part, at) => asInitializer(session, partType(type, at)!, part));
  if (type.kind === "array") return { kind: "elements", elements: new Map(parts.entries()) };
  return { kind: "fields", fields: new Map(parts.map((part, at) => [fieldsOf(type)[at]!, part])) };
}

const MAX_LISTED_OBJECTS = 10_000;

/** What initialises one part of an object, if anything has to. */
export interface PartMade {
  readonly part: Expr;
  readonly effect: Expr | undefined;
}

function effectOf(session: Session, target: Expr, value: Operand): Expr | undefined {
  const { type, place } = target;
  if (type.kind === "array")
    return callPrelude(session, "strncpy", [target, value.expr, sizeOfType(type, place)], place);
  if (!isObjectType(type) && !isReference(type)) return assigned(target, passed(session, value, type));
  return construction(session, target, [isReference(type) ? value : copied(session, value, type)]);
}

/** What initialises storage that is all zeros, part by part. */
export function asEffects(session: Session, target: Expr, listed: Listed): PartMade[] {
  const { type, place } = target;
  if (listed.kind === "value") return [{ part: target, effect: effectOf(session, target, listed.value) }];
  const all = type.kind === "array" ? (type.length ?? 0) : fieldsOf(type).length;
  const count = isTrivial(session, type) ? listed.parts.length : all;
  if (count > MAX_LISTED_OBJECTS) throw beyond(place, "a list for so many objects");
  return Array.from({ length: count }, (_, at) => {
    const part =
      type.kind === "array" ? elementOf(target, integerLiteral(at, place)) : memberOf(target, fieldsOf(type)[at]!);
    const own = listed.parts[at];
    return own ? asEffects(session, part, own) : { part, effect: construction(session, part, []) };
  }).flat();
}
