import { type CString, NULL, type Ptr } from "../memory/pointer.ts";
import { NO_LIMIT } from "../memory/words.ts";
import type { CText } from "../text/c-string.ts";
import { compose, DOUBLE, FLOAT, type FloatFormat } from "./binary-float.ts";
import { charsAt, isBlankByte, pointerTo } from "./bytes.ts";
import { ERANGE, errno } from "./errno.ts";

const DECIMAL = /^(\d*)(?:\.(\d*))?(?:e([+-]?\d+))?/i;
const HEXADECIMAL = /^0x(?=\.?[\da-f])([\da-f]*)(?:\.([\da-f]*))?(?:p([+-]?\d+))?/i;
const NAMED = /^(?:inf(?:inity)?|nan(?:\(\w*\))?)/i;

/** Going through a double would round twice. The last bit of the quotient records whether anything was left over. */
function decimalToFloat(digits: string, exponent: number): number {
  if (exponent >= 0) return compose(BigInt(digits) * 10n ** BigInt(exponent), 0, FLOAT);
  const shift = 64 - exponent * 4;
  const [numerator, denominator] = [BigInt(digits) << BigInt(shift), 10n ** BigInt(-exponent)];
  return compose((numerator / denominator) | (numerator % denominator === 0n ? 0n : 1n), -shift, FLOAT);
}

function parseMagnitude(text: string, format: FloatFormat): [value: number, length: number] {
  const hexadecimal = HEXADECIMAL.exec(text);
  const [matched, whole = "", fraction = "", exponent = "0"] = hexadecimal ?? DECIMAL.exec(text)!;
  const digits = whole + fraction;
  if (digits === "") {
    const name = NAMED.exec(text)?.[0];
    return name === undefined ? [0, 0] : [/^i/i.test(name) ? Infinity : Number.NaN, name.length];
  }
  let value: number;
  let exact = false;
  if (hexadecimal) {
    const [mantissa, scale] = [BigInt(`0x${digits}`), Number(exponent) - fraction.length * 4];
    value = compose(mantissa, scale, format);
    exact = value !== Infinity && scale + (mantissa & -mantissa).toString(2).length - 1 >= format.least;
  } else {
    value = Number(matched);
    if (format === FLOAT && value !== 0 && value !== Infinity) {
      value = decimalToFloat(digits, Number(exponent) - fraction.length);
    }
  }
  const tiny = value < (format === FLOAT ? 1.1754943508222875e-38 : 2.2250738585072014e-308);
  if (value === Infinity || (tiny && !exact && /[^0]/.test(digits))) errno.value = ERANGE;
  return [value, matched.length];
}

/** The number at the start of text that has no leading blanks, and how many characters it takes. */
export function parseFloatText(text: string, format: FloatFormat): [value: number, length: number] {
  const signed = text[0] === "-" || text[0] === "+" ? 1 : 0;
  const [value, length] = parseMagnitude(text.slice(signed), format);
  return length === 0 ? [0, 0] : [text[0] === "-" ? -value : value, length + signed];
}

const POWERS_OF_TEN = [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];
const isLetter = (byte: number): boolean => (byte | 32) >= 97 && (byte | 32) <= 122;
const mayBeInNumber = (byte: number): boolean =>
  isLetter(byte) || (byte >= 40 && byte <= 57 && byte !== 44) || byte === 95;

function parse(text: CText, rest: Ptr<CString>, format: FloatFormat): number {
  const { $block: block, $at: start } = pointerTo(text);
  const { bytes } = block;
  const end = block.textEnd(start, NO_LIMIT);
  block.checkRead(start, 0);
  let first = start;
  while (first < end && isBlankByte(bytes[first]!)) first++;

  // Up to 15 digits and their power of ten are exact as doubles, so one division rounds correctly.
  let at = bytes[first] === 45 ? first + 1 : first;
  let [mantissa, digits, point] = [0, 0, -1];
  for (; at < end; at++) {
    const byte = bytes[at]!;
    if (byte >= 48 && byte <= 57) {
      mantissa = mantissa * 10 + (byte - 48);
      digits++;
    } else if (byte === 46 && point < 0) point = digits;
    else break;
  }
  if (format === DOUBLE && digits > 0 && digits <= 15 && (at === end || !isLetter(bytes[at]!))) {
    if (rest !== NULL) rest.value = charsAt(block, at);
    return (bytes[first] === 45 ? -mantissa : mantissa) / POWERS_OF_TEN[point < 0 ? 0 : digits - point]!;
  }

  while (at < end && mayBeInNumber(bytes[at]!)) at++;
  const [value, length] = parseFloatText(bytes.toString("latin1", first, Math.min(at, end)), format);
  if (rest !== NULL) rest.value = charsAt(block, length === 0 ? start : first + length);
  return value;
}

export const strtod = (text: CText, rest: Ptr<CString>): number => parse(text, rest, DOUBLE);
export const strtof = (text: CText, rest: Ptr<CString>): number => parse(text, rest, FLOAT);
export const atof = (text: CText): number => parse(text, NULL, DOUBLE);
export { strtod as strtold };
