import { toLong } from "../../arithmetic.ts";
import type { Ptr } from "../../memory/pointer.ts";
import { compose, decompose, divideToEven, DOUBLE, hasSignBit, stepBits } from "../binary-float.ts";
import { EDOM, ERANGE, failWith } from "../errno.ts";

// The functions whose result IEEE 754 fixes to the last bit.

export const fabs = (x: number): number => Math.abs(x);
export const floor = (x: number): number => Math.floor(x);
export const ceil = (x: number): number => Math.ceil(x);
export const trunc = (x: number): number => Math.trunc(x);
export const copysign = (x: number, sign: number): number => (hasSignBit(x) === hasSignBit(sign) ? x : -x);

/** Halves go away from zero. */
export const round = (x: number): number => (x < 0 ? -Math.round(-x) : Math.round(x));

/** Halves go to the even neighbour. */
export const rint = (x: number): number => (Math.abs(x % 1) === 0.5 ? 2 * round(x / 2) : round(x));

export const lround = (x: number): bigint => toLong(round(x));
export const lrint = (x: number): bigint => toLong(rint(x));
export const sqrt = (x: number): number => (x < 0 ? failWith(EDOM, Math.sqrt(x)) : Math.sqrt(x));
export const sqrtf = (x: number): number => Math.fround(sqrt(x));
export const fmod = (x: number, y: number): number => (y === 0 || isinf(x) ? failWith(EDOM, x % y) : x % y);
export const fmin = (x: number, y: number): number => (x < y || Number.isNaN(y) ? x : y);
export const fmax = (x: number, y: number): number => (x > y || Number.isNaN(y) ? x : y);
export const fdim = (x: number, y: number): number => (x <= y ? 0 : x - y);
export const nan = (_payload: unknown): number => Number.NaN;

export const isnan = (x: number): number => Number(Number.isNaN(x));
export const isinf = (x: number): number => (Math.abs(x) === Infinity ? Math.sign(x) : 0);
export const isfinite = (x: number): number => Number(Number.isFinite(x));
export const isnormal = (x: number): number => Number(Number.isFinite(x) && Math.abs(x) >= 2.2250738585072014e-308);
export const signbit = (x: number): number => Number(hasSignBit(x));
export const fpclassify = (x: number): number => (isnan(x) ? 0 : isinf(x) ? 1 : x === 0 ? 2 : isnormal(x) ? 4 : 3);

export function modf(x: number, whole: Ptr<number>): number {
  whole.value = Math.trunc(x);
  return copysign(isinf(x) ? 0 : x % 1, x);
}

const isOrdinary = (x: number): boolean => x !== 0 && Number.isFinite(x);

export function frexp(x: number, power: Ptr<number>): number {
  power.value = isOrdinary(x) ? ilogb(x) + 1 : 0;
  return ldexp(x, -power.value);
}

export function ilogb(x: number): number {
  if (!isOrdinary(x)) return failWith(EDOM, isinf(x) ? 0x7fffffff : -0x80000000);
  const { mantissa, exponent } = decompose(x);
  return mantissa.toString(2).length + exponent - 1;
}

export const logb = (x: number): number => (isOrdinary(x) ? ilogb(x) : x === 0 ? -Infinity : Math.abs(x));

export function ldexp(x: number, power: number): number {
  if (!isOrdinary(x)) return x;
  const { mantissa, exponent } = decompose(x);
  const result = copysign(compose(mantissa, exponent + power, DOUBLE), x);
  return isOrdinary(result) ? result : failWith(ERANGE, result);
}

export function nextafter(x: number, towards: number): number {
  if (x === towards || isnan(x) || isnan(towards)) return isnan(x) ? x : towards;
  return x === 0 ? copysign(Number.MIN_VALUE, towards) : stepBits(x, towards > x === x > 0 ? 1n : -1n);
}

/** A finite value as a whole number of 2^-1074. */
function units(x: number): bigint {
  const { mantissa, exponent } = decompose(x);
  return (x < 0 ? -mantissa : mantissa) << BigInt(exponent + 1074);
}

const rounded = (count: bigint, exponent: number): number =>
  count < 0n ? -compose(-count, exponent, DOUBLE) : compose(count, exponent, DOUBLE);

export function fma(x: number, y: number, z: number): number {
  if (!isOrdinary(x) || !isOrdinary(y) || !Number.isFinite(z)) return x * y + z;
  return rounded(units(x) * units(y) + (units(z) << 1074n), -2148);
}

export function remainder(x: number, y: number): number {
  if (!isOrdinary(x) || !isOrdinary(y)) return fmod(x, y);
  const [dividend, divisor] = [units(Math.abs(x)), units(Math.abs(y))];
  return Math.sign(x) * rounded(dividend - divideToEven(dividend, divisor) * divisor, -1074);
}

export {
  ceil as ceilf,
  copysign as copysignf,
  fabs as fabsf,
  floor as floorf,
  fmax as fmaxf,
  fmin as fminf,
  fmod as fmodf,
  frexp as frexpf,
  isfinite as finite,
  ldexp as scalbn,
  lrint as llrint,
  lrint as lrintf,
  lround as llround,
  lround as lroundf,
  modf as modff,
  rint as nearbyint,
  rint as rintf,
  round as roundf,
  trunc as truncf,
};
