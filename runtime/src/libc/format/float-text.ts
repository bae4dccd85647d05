import { decompose, divideToEven } from "../binary-float.ts";

// JavaScript's own conversions are exact, but stop at 100 digits and round a tie up where C rounds it to even.
const MOST_NATIVE_DIGITS = 99;

/** `magnitude * 10 ** scale`, rounded to an integer. */
function scaled(magnitude: number, scale: number): bigint {
  const { mantissa, exponent } = decompose(magnitude);
  const numerator = (mantissa << BigInt(Math.max(exponent, 0))) * 10n ** BigInt(Math.max(scale, 0));
  return divideToEven(numerator, (1n << BigInt(Math.max(-exponent, 0))) * 10n ** BigInt(Math.max(-scale, 0)));
}

export function fixedText(magnitude: number, precision: number): string {
  if (magnitude < 1e21 && precision <= 30 && (magnitude * 2 * (1 << precision)) % 2 !== 1) {
    return magnitude.toFixed(precision);
  }
  const digits = String(scaled(magnitude, precision)).padStart(precision + 1, "0");
  return precision === 0 ? digits : `${digits.slice(0, -precision)}.${digits.slice(-precision)}`;
}

/** The first `count` significant digits, and the power of ten of the first. */
function significantDigits(magnitude: number, count: number): [digits: string, exponent: number] {
  if (magnitude === 0) return ["0".repeat(count), 0];
  const split = (text: string): [string, number] => {
    const e = text.indexOf("e");
    return [text[0] + text.slice(2, e), Number(text.slice(e + 1))];
  };
  if (count <= MOST_NATIVE_DIGITS && !magnitude.toExponential(count).includes("5e")) {
    return split(magnitude.toExponential(count - 1));
  }
  const exponent = split(magnitude.toExponential(MOST_NATIVE_DIGITS))[1];
  const digits = String(scaled(magnitude, count - 1 - exponent));
  return [digits.slice(0, count), exponent + digits.length - count];
}

const withPoint = (whole: string, fraction: string, always: boolean): string =>
  fraction !== "" || always ? `${whole}.${fraction}` : whole;
const powerText = (exponent: number, digits: number): string =>
  (exponent < 0 ? "-" : "+") + String(Math.abs(exponent)).padStart(digits, "0");

function generalText(magnitude: number, precision: number, alternate: boolean): string {
  const [digits, exponent] = significantDigits(magnitude, precision);
  const tidy = (fraction: string): string => (alternate ? fraction : fraction.replace(/0+$/, ""));
  if (exponent < -4 || exponent >= precision) {
    return `${withPoint(digits[0]!, tidy(digits.slice(1)), alternate)}e${powerText(exponent, 2)}`;
  }
  if (exponent < 0) return `0.${"0".repeat(-exponent - 1)}${tidy(digits)}`;
  return withPoint(digits.slice(0, exponent + 1), tidy(digits.slice(exponent + 1)), alternate);
}

function hexadecimalText(magnitude: number, precision: number, alternate: boolean): string {
  const { mantissa, exponent } = decompose(magnitude);
  const kept = precision < 0 ? 13 : Math.min(precision, 13);
  const digits = divideToEven(mantissa, 1n << BigInt(52 - kept * 4))
    .toString(16)
    .padStart(kept + 1, "0");
  const fraction = precision < 0 ? digits.slice(1).replace(/0+$/, "") : digits.slice(1).padEnd(precision, "0");
  return `${withPoint(digits[0]!, fraction, alternate)}p${powerText(magnitude === 0 ? 0 : exponent + 52, 1)}`;
}

/** A finite magnitude under `%f`, `%e`, `%g` or `%a` (without its "0x"). A negative precision is none. */
export function floatText(magnitude: number, letter: string, precision: number, alternate: boolean): string {
  if (letter === "a") return hexadecimalText(magnitude, precision, alternate);
  const places = precision < 0 ? 6 : precision;
  if (letter === "f") return fixedText(magnitude, places) + (alternate && places === 0 ? "." : "");
  if (letter === "g") return generalText(magnitude, places || 1, alternate);
  const [digits, exponent] = significantDigits(magnitude, places + 1);
  return `${withPoint(digits[0]!, digits.slice(1), alternate)}e${powerText(exponent, 2)}`;
}
