import { errno } from "../libc/errno.ts";
import type { CString, Ptr } from "../memory/pointer.ts";
import { assign } from "../memory/struct.ts";
import { fail, PgtypesError } from "../pgtypes/errors.ts";
import { add, divide, multiply, subtract } from "../pgtypes/numeral-math.ts";
import { formatNumeral, numeralOfDouble, numeralOfLong, parseNumeral } from "../pgtypes/numeral-text.ts";
import { type Numeral, readNumeral, writeDecimal } from "../pgtypes/numeral.ts";
import {
  PGTYPESnumeric_cmp,
  PGTYPESnumeric_to_double,
  PGTYPESnumeric_to_int,
  PGTYPESnumeric_to_long,
} from "../pgtypes/numeric.ts";
import { type decimal, Sign } from "../pgtypes/structs.ts";
import { bytesOf, type CText, writeBytes } from "../text/c-string.ts";
import { double, int, long } from "../memory/scalars.ts";
import { InformixError } from "./codes.ts";
import { isNullValue, setNullValue } from "./null-value.ts";

const withInformixOverflow = (status: number): number =>
  errno.value === PgtypesError.overflow ? InformixError.overflow : status;

/** A value of more than 30 digits leaves NULL. */
function store(target: decimal, value: Numeral): number {
  setNullValue("decimal", target);
  return writeDecimal(target, value) ? 0 : fail(PgtypesError.overflow);
}

/** A NULL operand leaves `result` as it was. An overflow shows only in `errno` and a NULL result. */
function calculate(
  operation: (left: Numeral, right: Numeral) => Numeral | undefined,
  left: decimal,
  right: decimal,
  result: decimal,
): number {
  errno.value = 0;
  if (left.sign === Sign.null || right.sign === Sign.null) return 0;
  const value = operation(readNumeral(left), readNumeral(right));
  if (!value) {
    errno.value = PgtypesError.divideByZero;
    return InformixError.divideByZero;
  }
  store(result, value);
  return 0;
}

export function decadd(left: decimal, right: decimal, result: decimal): number {
  return withInformixOverflow(calculate(add, left, right, result));
}

export function decsub(left: decimal, right: decimal, result: decimal): number {
  return calculate(subtract, left, right, result);
}

export function decmul(left: decimal, right: decimal, result: decimal): number {
  return calculate(multiply, left, right, result);
}

export function decdiv(left: decimal, right: decimal, result: decimal): number {
  return calculate((dividend, divisor) => divide(dividend, divisor, 0), left, right, result);
}

export function deccmp(left: decimal, right: decimal): number {
  return PGTYPESnumeric_cmp(left, right);
}

export function deccopy(source: decimal, target: decimal): void {
  assign(target, source);
}

export function deccvasc(text: CText, length: number, target: decimal): number {
  setNullValue("decimal", target);
  if (bytesOf(text, 1) === "") return 0;
  const { value } = parseNumeral(bytesOf(text, length < 0 ? Infinity : length));
  errno.value = value ? 0 : PgtypesError.badNumeric;
  return value ? withInformixOverflow(store(target, value)) : InformixError.badNumeric;
}

export function deccvint(value: number, target: decimal): number {
  setNullValue("decimal", target);
  return isNullValue("int", int.cell(value)) ? 0 : store(target, numeralOfLong(BigInt(value)));
}

export function deccvlong(value: bigint, target: decimal): number {
  setNullValue("decimal", target);
  return isNullValue("long", long.cell(value)) ? 0 : store(target, numeralOfLong(value));
}

export function deccvdbl(value: number, target: decimal): number {
  setNullValue("decimal", target);
  if (isNullValue("double", double.cell(value))) return 0;
  const converted = numeralOfDouble(value);
  errno.value = converted ? 0 : PgtypesError.badNumeric;
  return converted ? store(target, converted) : -1;
}

/** NULL gives an empty text; a value too long for `size` gives "*" and -1. */
export function dectoasc(value: decimal, output: CString, size: number, places: number): number {
  const text = value.sign === Sign.null ? "" : formatNumeral(readNumeral(value), places);
  const fits = text === "" || text.length < size;
  writeBytes(output, `${fits ? text : size > 1 ? "*" : ""}\0`);
  return fits ? 0 : -1;
}

/** An overflow gives -1, as in version 15; version 18 gives -1200. */
export function dectoint(value: decimal, target: Ptr<number>): number {
  return PGTYPESnumeric_to_int(value, target);
}

export function dectolong(value: decimal, target: Ptr<bigint>): number {
  return PGTYPESnumeric_to_long(value, target);
}

export function dectodbl(value: decimal, target: Ptr<number>): number {
  return PGTYPESnumeric_to_double(value, target);
}
