import { SMALL_BITS } from "../analyse/magnitudes.ts";
import type { CType, IntegerType } from "../ir/types.ts";
import * as ts from "../print/build.ts";
import type { TsExpr } from "../print/tree.ts";

export type Range = readonly [low: bigint, high: bigint];

/** A lowered expression, with what is known of it. */
export interface Value {
  readonly ts: TsExpr;
  /** Never an array or function: those have decayed. */
  readonly type: CType;
  /** An integer held as a bigint. */
  readonly big?: boolean | undefined;
  /**
   * What an integer's expression can give. Where that exceeds its type, the C value is that modulo
   * 2^bits: wrapping waits until something needs it, so `a * 31 + b` wraps once.
   */
  readonly range?: Range | undefined;
  /** Signed arithmetic that is meant to wrap, as in a hash. */
  readonly wraps?: boolean | undefined;
  /** It leaves `int` only by a signed overflow, which C does not define. */
  readonly isSignedResult?: boolean | undefined;
  /** For a bigint's expression `of`, the same in doubles. That is exact up to 2^53, and huge wherever the bigint is. */
  readonly inDoubles?: { readonly of: TsExpr; readonly ts: TsExpr; readonly isUnsigned: boolean } | undefined;
  readonly negativeZero?: boolean | undefined;
  /** Known now, and free of effects. */
  readonly constant?: boolean | undefined;
  /** TypeScript gives it a literal type, and refuses to compare that with another. */
  readonly literalTyped?: boolean | undefined;
  /** A `char *` that may be a plain string. */
  readonly text?: boolean | undefined;
  /** A `char` array that is a string, and so has no bytes to point at. */
  readonly lifted?: boolean | undefined;
  /** A function by its name, whose own type TypeScript sees. */
  readonly isFunction?: boolean | undefined;
  readonly isNull?: boolean | undefined;
  /** The same pointer before it was cast. */
  readonly uncast?: Value | undefined;
}

/** Up to here a double holds integers, and divides them, exactly. */
export const SAFE: Range = [-(2n ** 52n), 2n ** 52n];
export const INT32: Range = [-(2n ** 31n), 2n ** 31n - 1n];

export const within = (inner: Range, outer: Range): boolean => inner[0] >= outer[0] && inner[1] <= outer[1];

export function spanning(...values: bigint[]): Range {
  return [values.reduce((a, b) => (a < b ? a : b)), values.reduce((a, b) => (a > b ? a : b))];
}

export function rangeOfBits(bits: number, signed: boolean): Range {
  return signed ? [-(1n << BigInt(bits - 1)), (1n << BigInt(bits - 1)) - 1n] : [0n, (1n << BigInt(bits)) - 1n];
}

export const rangeOfType = (type: IntegerType): Range =>
  rangeOfBits(type.name === "bool" ? 1 : type.size * 8, type.signed);

export const isBig = (type: CType): boolean => type.kind === "integer" && type.size === 8 && !type.small;

/** Whatever a variable of this type can hold. */
export function stored(expression: TsExpr, type: CType): Value {
  if (type.kind !== "integer") return { ts: expression, type };
  const range = type.small ? rangeOfBits(SMALL_BITS + Number(type.signed), type.signed) : rangeOfType(type);
  return { ts: expression, type, big: isBig(type), range };
}

export function integerConstant(value: bigint, type: CType, spelling = String(value)): Value {
  const big = !within([value, value], SAFE);
  return {
    ts: ts.literal(big ? `${spelling}n` : spelling),
    type,
    big,
    range: [value, value],
    constant: true,
    literalTyped: true,
  };
}

export function floatLiteral(value: number): TsExpr {
  return ts.literal(Object.is(value, -0) ? "-0" : value);
}

export const math = (name: string, ...args: TsExpr[]): TsExpr => ts.method(ts.literal("Math"), name, ...args);
export const toNumber = (expression: TsExpr): TsExpr => ts.call(ts.literal("Number"), expression);

export function sequence(first: readonly TsExpr[], last: TsExpr): TsExpr {
  return [...first, last].reduce((left, right) => ts.binary(left, ",", right));
}

/** The parts of `a, b, c`. */
export function partsOfSequence(expression: TsExpr): TsExpr[] {
  if (expression.kind !== "binary" || expression.operator !== ",") return [expression];
  return [...partsOfSequence(expression.left), ...partsOfSequence(expression.right)];
}
