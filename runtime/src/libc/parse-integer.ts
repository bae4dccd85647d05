import { type CString, NULL, type Ptr } from "../memory/pointer.ts";
import { NO_LIMIT } from "../memory/words.ts";
import type { CText } from "../text/c-string.ts";
import { charsAt, isBlankByte, pointerTo } from "./bytes.ts";
import { EINVAL, ERANGE, failWith } from "./errno.ts";

const LONG_MAX = 0x7fffffffffffffffn;
const ULONG_MAX = 0xffffffffffffffffn;

/** The value of a digit in any base up to 36; 99 for another byte. */
export function digitValue(byte: number): number {
  if (byte >= 48 && byte <= 57) return byte - 48;
  const lower = byte | 32;
  return lower >= 97 && lower <= 122 ? lower - 87 : 99;
}

/** The integer at the start of the text, with no limit on its size. It is a number while that is exact. */
function parse(text: CText, rest: Ptr<CString> | null, givenBase: number): number | bigint {
  if (givenBase < 0 || givenBase === 1 || givenBase > 36) return failWith(EINVAL, 0);
  const { $block: block, $at: start } = pointerTo(text);
  const { bytes } = block;
  const end = block.textEnd(start, NO_LIMIT);
  block.checkRead(start, 0);
  let at = start;
  while (at < end && isBlankByte(bytes[at]!)) at++;
  const negative = at < end && bytes[at] === 45;
  if (negative || (at < end && bytes[at] === 43)) at++;
  let base = givenBase;
  if (base === 0 || base === 16) {
    const zero = at < end && bytes[at] === 48;
    if (zero && at + 2 < end && (bytes[at + 1]! | 32) === 120 && digitValue(bytes[at + 2]!) < 16) {
      at += 2;
      base = 16;
    } else if (base === 0) base = zero ? 8 : 10;
  }
  const first = at;
  let small = 0;
  for (let digit; at < end && (digit = digitValue(bytes[at]!)) < base; at++) small = small * base + digit;
  if (rest !== null) rest.value = charsAt(block, at === first ? start : at);
  if (small <= Number.MAX_SAFE_INTEGER) return negative ? 0 - small : small;
  let large = 0n;
  for (let i = first; i < at && large <= ULONG_MAX; i++) large = large * BigInt(base) + BigInt(digitValue(bytes[i]!));
  return negative ? -large : large;
}

/** This many digits always fit an `int`. */
const FEW_DIGITS = 9;

/** The same in base 10. Text that starts with a few digits, as nearly all does, is read in place. */
function decimal(text: CText): number | bigint {
  let value = 0;
  let count = 0;
  for (; count <= FEW_DIGITS; count++) {
    const digit = codeAt(text, count) - 48;
    if (digit < 0 || digit > 9) break;
    value = (value * 10 + digit) | 0;
  }
  return count > 0 && count <= FEW_DIGITS ? value : parse(text, NULL, 10);
}

/** 0 outside the text. */
function codeAt(text: CText, index: number): number {
  if (typeof text === "string") return index < text.length ? text.charCodeAt(index) : 0;
  const { $block: block, $at: at } = text;
  if (at < block.start) return 0;
  return at + index < block.end || at + index < block.textEnd(at, index + 1) ? block.bytes[at + index]! : 0;
}

export function clampSigned(value: number | bigint): bigint {
  if (typeof value === "number") return BigInt(value);
  if (value > LONG_MAX) return failWith(ERANGE, LONG_MAX);
  return value < -LONG_MAX - 1n ? failWith(ERANGE, -LONG_MAX - 1n) : value;
}

export function clampUnsigned(value: number | bigint): bigint {
  return value > ULONG_MAX || value < -ULONG_MAX ? failWith(ERANGE, ULONG_MAX) : BigInt.asUintN(64, BigInt(value));
}

export const strtol = (text: CText, rest: Ptr<CString> | null, base: number): bigint =>
  clampSigned(parse(text, rest, base));
export const strtoul = (text: CText, rest: Ptr<CString> | null, base: number): bigint =>
  clampUnsigned(parse(text, rest, base));
export const atol = (text: CText): bigint => clampSigned(decimal(text));

export function atoi(text: CText): number {
  const value = decimal(text);
  return typeof value === "number" ? value | 0 : Number(BigInt.asIntN(32, clampSigned(value)));
}

export { atol as atoll, strtol as strtoimax, strtol as strtoll, strtoul as strtoull, strtoul as strtoumax };
