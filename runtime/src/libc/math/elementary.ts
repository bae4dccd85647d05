import { EDOM, ERANGE, failWith } from "../errno.ts";
import { add, multiply, twoTo, type Wide, wide, wideExp, wideLog } from "./wide-float.ts";

// glibc's exp, log and pow nearly always give the nearest double, and V8's often do not.
// Interest and rounding code leans on these three, so they are worked out in twice the precision.
const SAFE_EXPONENT = 690;
const isSafe = (x: number): boolean => x > 1e-299 && x < 1e299;

function exponential(x: Wide): number {
  const { excess, power } = wideExp(x);
  return add(wide(1), excess).high * twoTo(power);
}

/** Sets errno where an ordinary argument gave no ordinary result. */
function checked(result: number, x: number, y = 0): number {
  if (Number.isFinite(result) || Number.isNaN(x) || Number.isNaN(y)) return result;
  if (Number.isNaN(result)) return failWith(EDOM, result);
  return Number.isFinite(x) && Number.isFinite(y) ? failWith(ERANGE, result) : result;
}

export function exp(x: number): number {
  if (Math.abs(x) < SAFE_EXPONENT) return exponential(wide(x));
  return x < -745.2 && x !== -Infinity ? failWith(ERANGE, 0) : checked(Math.exp(x), x);
}

export const log = (x: number): number => (isSafe(x) ? wideLog(x).high : checked(Math.log(x), x));

/** Exact powers can lie halfway between two doubles, where an approximation would round either way. */
function wholePower(base: number, count: number): number {
  let result = wide(1);
  for (let rest = count, factor = wide(base); rest > 0; rest >>= 1) {
    if (rest & 1) result = multiply(result, factor);
    if (rest > 1) factor = multiply(factor, factor);
  }
  return result.high;
}

export function pow(x: number, y: number): number {
  if (x === 1 || (x === -1 && Math.abs(y) === Infinity)) return 1;
  if (y === 2) return checked(x * x, x);
  const rough = x ** y;
  const base = Math.abs(x);
  if (rough === 0 && x !== 0 && Number.isFinite(x) && Number.isFinite(y)) return failWith(ERANGE, rough);
  if (!isSafe(Math.abs(rough)) || !isSafe(base) || base === 1) return checked(rough, x, y);
  const isCount = Number.isInteger(y) && y >= 0 && y <= 1024;
  return Math.sign(rough) * (isCount ? wholePower(base, y) : exponential(multiply(wideLog(base), wide(y))));
}

export const exp2 = (x: number): number => pow(2, x);
export const expm1 = (x: number): number => checked(Math.expm1(x), x);
export const log10 = (x: number): number => checked(Math.log10(x), x);
export const log2 = (x: number): number =>
  isSafe(x) ? multiply(wideLog(x), wide(Math.LOG2E, 2.0355273740931033e-17)).high : checked(Math.log2(x), x);
export const log1p = (x: number): number => checked(Math.log1p(x), x);
export const cbrt = (x: number): number => Math.cbrt(x);
export const hypot = (x: number, y: number): number => checked(Math.hypot(x, y), x, y);
export const atan2 = (y: number, x: number): number => Math.atan2(y, x);
export const sin = (x: number): number => checked(Math.sin(x), x);
export const cos = (x: number): number => checked(Math.cos(x), x);
export const tan = (x: number): number => checked(Math.tan(x), x);
export const asin = (x: number): number => checked(Math.asin(x), x);
export const acos = (x: number): number => checked(Math.acos(x), x);
export const atan = (x: number): number => checked(Math.atan(x), x);
export const sinh = (x: number): number => checked(Math.sinh(x), x);
export const cosh = (x: number): number => checked(Math.cosh(x), x);
export const tanh = (x: number): number => checked(Math.tanh(x), x);
export const asinh = (x: number): number => checked(Math.asinh(x), x);
export const acosh = (x: number): number => checked(Math.acosh(x), x);
export const atanh = (x: number): number => checked(Math.atanh(x), x);

export const expf = (x: number): number => Math.fround(exp(x));
export const logf = (x: number): number => Math.fround(log(x));
export const log10f = (x: number): number => Math.fround(log10(x));
export const log2f = (x: number): number => Math.fround(log2(x));
export const sinf = (x: number): number => Math.fround(sin(x));
export const cosf = (x: number): number => Math.fround(cos(x));
export const tanf = (x: number): number => Math.fround(tan(x));
export const asinf = (x: number): number => Math.fround(asin(x));
export const acosf = (x: number): number => Math.fround(acos(x));
export const atanf = (x: number): number => Math.fround(atan(x));
export const powf = (a: number, b: number): number => Math.fround(pow(a, b));
export const atan2f = (a: number, b: number): number => Math.fround(atan2(a, b));
export const hypotf = (a: number, b: number): number => Math.fround(hypot(a, b));
