import { hasSignBit } from "../libc/binary-float.ts";
import { floatText } from "../libc/format/float-text.ts";
import type { ByteString } from "../text/encoding.ts";
import { LONG_MIN, type Parsed } from "./c-text.ts";
import { rounded } from "./numeral-math.ts";
import type { Numeral } from "./numeral.ts";
import { Sign } from "./structs.ts";

const NOT_A_NUMBER = /^[ \t-\r]*nan[ \t-\r]*/i;
const MANTISSA = /^[ \t-\r]*([+-]?)(?:(\d+)\.?(\d*)|\.(\d*))?/;
const EXPONENT = /^(?:e([ \t-\r]*[+-]?\d+)?)?/i;
const EXPONENT_LIMIT = 2 ** 30 - 1;
const DOUBLE_DIGITS = 15;

export function parseNumeral(text: ByteString): Parsed<Numeral> {
  const nan = NOT_A_NUMBER.exec(text)?.[0];
  if (nan) {
    const value = { digits: "", weight: 0, rscale: 0, dscale: 0, sign: Sign.nan };
    return { value: nan === text ? value : undefined, end: nan.length };
  }
  const [mantissa, sign, whole = "", afterWhole, afterPoint] = MANTISSA.exec(text)!;
  const fraction = afterWhole ?? afterPoint ?? "";
  if (whole + fraction === "") return { value: undefined, end: mantissa.length };

  const [suffix, exponentText] = EXPONENT.exec(text.slice(mantissa.length))!;
  const exponent = suffix ? Number(exponentText) : 0;
  let end = mantissa.length + suffix.length;
  if (!(Math.abs(exponent) < EXPONENT_LIMIT)) return { value: undefined, end };
  end += text.slice(end).search(/[^ \t-\r]|$/);
  if (end < text.length) return { value: undefined, end };

  const digits = (whole + fraction).replace(/^0+/, "");
  const weight = digits ? digits.length - fraction.length - 1 + exponent : 0;
  const scale = Math.max(0, fraction.length - exponent);
  return {
    value: { digits, weight, rscale: scale, dscale: scale, sign: sign === "-" ? Sign.negative : Sign.positive },
    end,
  };
}

/** A negative `places` means the value's own. */
export function formatNumeral(value: Numeral, places = -1): string {
  if (value.sign === Sign.nan) return "NaN";
  const shown = places < 0 ? value.dscale : places;
  const digits = String(rounded(value, shown)).padStart(Math.max(value.weight, 0) + 1 + shown, "0");
  const unsigned = shown > 0 ? `${digits.slice(0, -shown)}.${digits.slice(-shown)}` : digits;
  return value.sign === Sign.negative ? `-${unsigned}` : unsigned;
}

/** The digits of a `long` as both C libraries see them: 18 digits get a zero in front, and the lowest value is 0. */
export function digitsOfLong(value: bigint): string {
  if (value === LONG_MIN) return "0";
  const digits = String(value < 0n ? -value : value);
  return digits.length === 18 ? `0${digits}` : digits;
}

/** With one decimal place. */
export function numeralOfLong(value: bigint): Numeral {
  const whole = digitsOfLong(value);
  const sign = value < 0n ? Sign.negative : Sign.positive;
  return { digits: `${whole}0`, weight: whole.length - 1, rscale: 1, dscale: 1, sign };
}

/** By way of `%.15g`. Undefined for an infinity. */
export function numeralOfDouble(value: number): Numeral | undefined {
  if (!Number.isFinite(value)) return parseNumeral(String(value)).value;
  return parseNumeral((hasSignBit(value) ? "-" : "") + floatText(Math.abs(value), "g", DOUBLE_DIGITS, false)).value;
}
