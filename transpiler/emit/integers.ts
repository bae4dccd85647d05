import type { CFunction } from "../ir/tree.ts";
import { wrapInteger } from "../ir/type-facts.ts";
import type { IntegerType } from "../ir/types.ts";
import { entryOf } from "../library/table.ts";
import * as ts from "../print/build.ts";
import type { TsExpr } from "../print/tree.ts";
import type { Context } from "./context.ts";
import {
  integerConstant,
  isBig,
  type Range,
  rangeOfType,
  SAFE,
  stored,
  toNumber,
  type Value,
  within,
} from "./value.ts";

/** The runtime's `strlen` looks no further than 1 GiB, so `int n = strlen(text)` needs no wrap. */
export const LENGTH_RANGE: Range = [0n, 2n ** 30n - 1n];

export const lengthRange = (fn: CFunction): Range | undefined =>
  entryOf(fn)?.idiom === "length" ? LENGTH_RANGE : undefined;

/** The integer with exactly its C value. */
export function wrapped(cx: Context, value: Value): Value {
  const type = value.type as IntegerType;
  const range = rangeOfType(type);
  if (within(value.range!, range)) return value;
  if (value.constant && value.range![0] === value.range![1])
    return integerConstant(wrapInteger(value.range![0], type), type);
  const helper = `${type.signed ? "i" : "u"}${type.size * 8}`;
  const result = (expression: TsExpr): Value => ({
    ts: expression,
    type,
    range,
    big: type.size === 8,
    wraps: value.wraps,
  });
  if (type.size === 8) return result(cx.call(helper, value.ts));
  if (type.size < 4) return result(cx.call(helper, value.big ? cx.call("i32", value.ts) : value.ts));
  return result(value.big ? cx.call(helper, value.ts) : ts.binary(value.ts, type.signed ? "|" : ">>>", ts.literal(0)));
}

/** The same integer in another type. Wrapping to that type is left pending. */
export function retyped(cx: Context, value: Value, type: IntegerType): Value {
  const from = value.type as IntegerType;
  const exact = from.size < type.size ? wrapped(cx, value) : value;
  if (!exact.big || type.size === 8) return { ...exact, type };
  if (within(exact.range!, SAFE)) return { ...asNumber(exact), type };
  const low = wrapped(cx, { ...exact, type: { ...type, size: 4 } });
  return { ...low, type, wraps: false };
}

export function asBig(value: Value): Value {
  if (value.big) return value;
  const isSpelled = value.ts.kind === "literal" && /^-?\d/.test(value.ts.text);
  const expression =
    value.ts.kind === "literal" && isSpelled
      ? ts.literal(`${value.ts.text}n`)
      : ts.call(ts.literal("BigInt"), value.ts);
  return { ...value, ts: expression, big: true, negativeZero: false, literalTyped: isSpelled };
}

/** As `asBig`. `BigInt(n)` leaves optimised code, which a tight loop feels. */
export function toBig(cx: Context, value: Value): Value {
  const isQuick = cx.hot && !value.big && !value.constant && within(value.range!, SAFE);
  return isQuick ? { ...asBig(value), ts: cx.call("i64", value.ts) } : asBig(value);
}

export function asNumber(value: Value): Value {
  if (!value.big) return value;
  const { ts: expression } = value;
  const isConversion =
    expression.kind === "call" && expression.callee.kind === "literal" && expression.callee.text === "BigInt";
  return { ...value, ts: isConversion ? expression.args[0]! : toNumber(expression), big: false, literalTyped: false };
}

/** A sum or product of bigints, for a size or an offset, where anything over 2^53 is as bad as anything else. */
export const inDoubles = ({ ts: own, inDoubles: rough }: Value): TsExpr | undefined =>
  rough?.of === own ? rough.ts : undefined;

/** JavaScript's `-0` would print as "-0.00" once it became a double. */
export function withoutNegativeZero(value: Value): Value {
  if (!value.negativeZero) return value;
  const operator = (value.type as IntegerType).size <= 4 && value.range![1] < 2n ** 31n ? "|" : "+";
  return { ...value, ts: ts.binary(value.ts, operator, ts.literal(0)), negativeZero: false };
}

/** In the form that a variable of its type holds. */
export function storable(cx: Context, value: Value): Value {
  const type = value.type as IntegerType;
  const rough = type.small && !type.signed ? inDoubles(value) : undefined;
  if (rough) return stored(rough, type);
  // The library takes a negative size as the huge one that it stands for.
  const exact = type.small && !value.big ? value : wrapped(cx, value);
  if (isBig(type)) return toBig(cx, exact);
  const number = withoutNegativeZero(asNumber(exact));
  return within(number.range!, SAFE) ? number : { ...number, range: stored(number.ts, type).range };
}

/**
 * For a subscript or a count. A huge unsigned one and a negative one lead to the same address. `i * 2` is not
 * wrapped: if it overflows, the access stops the program.
 */
export function offsetOf(cx: Context, value: Value): Value {
  const type = value.type as IntegerType;
  if (type.size === 4 && type.signed && value.isSignedResult) return value;
  if (type.size < 8) return wrapped(cx, value);
  if (!value.big) return value;
  const rough = inDoubles(value);
  if (rough) return { ts: rough, type, range: SAFE };
  const mayBeNegative = !type.signed && (value.range![0] < 0n || value.constant);
  return asNumber(wrapped(cx, mayBeNegative ? { ...value, type: { ...type, signed: true } } : value));
}
