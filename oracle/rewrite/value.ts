import { NULL, type Type } from "../catalog/types.ts";
import { type Code, helper, joined, sql } from "../print/code.ts";

/** A translated expression. */
export interface Value {
  readonly code: Code;
  /** Its type as PostgreSQL holds it. */
  readonly type: Type;
  /** A literal's content. */
  readonly literal?: string;
  /** A bind or literal that takes its PostgreSQL type from where it stands. */
  readonly untyped?: boolean;
  /** Whatever its type turns out to be, it is no integer of under 64 bits. */
  readonly wide?: boolean;
  /** It may have all the digits that a NUMBER holds, so what is computed from it must be rounded as in Oracle. */
  readonly fullLength?: boolean;
  /** It needs parentheses to be an operand. */
  readonly compound?: boolean;
}

export const NULL_VALUE: Value = { code: "NULL", type: NULL, untyped: true };

export const operand = (value: Value): Code => (value.compound ? sql`(${value.code})` : value.code);
export const codesOf = (values: readonly Value[]): Code[] => values.map(({ code }) => code);

export function cast(value: Value, spelling: string, type: Type): Value {
  return { code: sql`${operand(value)}::${spelling}`, type, fullLength: value.fullLength };
}

export function callOf(name: Code, type: Type, ...args: readonly Value[]): Value {
  return { code: sql`${name}(${joined(codesOf(args))})`, type };
}

export const helped = (name: string, type: Type, ...args: readonly Value[]): Value =>
  callOf(helper(name), type, ...args);

/** A constant, as an argument. */
export const constant = (code: string | number | bigint | boolean): Value => ({ code: String(code), type: NULL });

/** For places where PostgreSQL cannot tell a bind's type. */
export function typed(value: Value): Value {
  if (!value.untyped || value.literal !== undefined) return value;
  return cast(value, value.type.family === "char" ? "bpchar" : "text", value.type);
}
