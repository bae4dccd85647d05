import { errno } from "../libc/errno.ts";
import { type CString, NULL, type Ptr } from "../memory/pointer.ts";
import { bytesOf, type CText, newString } from "../text/c-string.ts";
import { clampToLong, reportEnd } from "./c-text.ts";
import { fail, PgtypesError } from "./errors.ts";
import { add, compare, divide, multiply, rounded, subtract } from "./numeral-math.ts";
import { formatNumeral, numeralOfDouble, numeralOfLong, parseNumeral } from "./numeral-text.ts";
import { type Numeral, readNumeral, writeDecimal, writeNumeric } from "./numeral.ts";
import { decimal, numeric, Sign } from "./structs.ts";

const INT_MAX = 2 ** 31 - 1;
const SMALLEST_NORMAL_DOUBLE = 2 ** -1022;

function store(target: numeric, value: Numeral): number {
  writeNumeric(target, value);
  return 0;
}

function create(value: Numeral): numeric {
  const created = numeric.create();
  writeNumeric(created, value);
  return created;
}

export function PGTYPESnumeric_new(): numeric {
  return create({ digits: "", weight: 0, rscale: 0, dscale: 0, sign: Sign.positive });
}

export function PGTYPESdecimal_new(): decimal {
  return decimal.create();
}

export function PGTYPESnumeric_copy(source: numeric, target: numeric): number {
  return target === NULL ? -1 : store(target, readNumeral(source));
}

export function PGTYPESnumeric_add(left: numeric, right: numeric, result: numeric): number {
  return store(result, add(readNumeral(left), readNumeral(right)));
}

export function PGTYPESnumeric_sub(left: numeric, right: numeric, result: numeric): number {
  return store(result, subtract(readNumeral(left), readNumeral(right)));
}

export function PGTYPESnumeric_mul(left: numeric, right: numeric, result: numeric): number {
  return store(result, multiply(readNumeral(left), readNumeral(right)));
}

export function PGTYPESnumeric_div(left: numeric, right: numeric, result: numeric): number {
  const quotient = divide(readNumeral(left), readNumeral(right), result.dscale);
  return quotient ? store(result, quotient) : fail(PgtypesError.divideByZero);
}

export function PGTYPESnumeric_cmp(left: numeric | decimal, right: numeric | decimal): number {
  const order = compare(readNumeral(left), readNumeral(right));
  if (order === undefined) errno.value = PgtypesError.badNumeric;
  return order ?? INT_MAX;
}

export function PGTYPESnumeric_from_asc(text: CText, endptr: Ptr<CString>): numeric {
  const { value, end } = parseNumeral(bytesOf(text));
  reportEnd(text, endptr, end);
  errno.value = value ? 0 : PgtypesError.badNumeric;
  return value ? create(value) : NULL;
}

export function PGTYPESnumeric_from_int(value: number, target: numeric): number {
  return store(target, numeralOfLong(BigInt(value)));
}

export function PGTYPESnumeric_from_long(value: bigint, target: numeric): number {
  return store(target, numeralOfLong(value));
}

export function PGTYPESnumeric_from_double(value: number, target: numeric): number {
  const converted = numeralOfDouble(value);
  errno.value = converted ? 0 : PgtypesError.badNumeric;
  return converted ? store(target, converted) : -1;
}

export function PGTYPESnumeric_from_decimal(value: decimal, target: numeric): number {
  return store(target, readNumeral(value));
}

export function PGTYPESnumeric_to_asc(value: numeric, places: number): CString {
  return newString(formatNumeral(readNumeral(value), places));
}

export function PGTYPESnumeric_to_decimal(value: numeric, target: decimal): number {
  return writeDecimal(target, readNumeral(value)) ? 0 : fail(PgtypesError.overflow);
}

/** The nearest `long`, with `errno` set if that is not the rounded value. Undefined for NaN. */
function nearestLong(value: Numeral): bigint | undefined {
  errno.value = 0;
  if (value.sign === Sign.nan) return undefined;
  const exact = value.sign === Sign.negative ? -rounded(value, 0) : rounded(value, 0);
  const nearest = clampToLong(exact);
  if (nearest !== exact) errno.value = exact < 0n ? PgtypesError.underflow : PgtypesError.overflow;
  return nearest;
}

export function PGTYPESnumeric_to_long(value: numeric | decimal, target: Ptr<bigint>): number {
  const nearest = nearestLong(readNumeral(value));
  target.value = nearest ?? 0n;
  return nearest === undefined || errno.value !== 0 ? -1 : 0;
}

export function PGTYPESnumeric_to_int(value: numeric | decimal, target: Ptr<number>): number {
  const nearest = nearestLong(readNumeral(value));
  if (nearest === undefined || errno.value !== 0) return -1;
  if (nearest !== BigInt.asIntN(32, nearest)) return fail(PgtypesError.overflow);
  target.value = Number(nearest);
  return 0;
}

export function PGTYPESnumeric_to_double(value: numeric | decimal, target: Ptr<number>): number {
  const text = formatNumeral(readNumeral(value));
  const converted = Number(text);
  const magnitude = Math.abs(converted);
  if (magnitude === Infinity || (magnitude < SMALLEST_NORMAL_DOUBLE && /[1-9]/.test(text))) {
    return fail(magnitude === 0 ? PgtypesError.underflow : PgtypesError.overflow);
  }
  errno.value = 0;
  target.value = converted;
  return 0;
}
