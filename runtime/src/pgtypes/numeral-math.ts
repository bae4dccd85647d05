import { Fault } from "../fault.ts";
import type { Numeral } from "./numeral.ts";
import { Sign } from "./structs.ts";

const SIGNIFICANT_DIGITS = 16;
const MOST_PLACES = 1000;
const GUARD_PLACES = 4;

const power = (exponent: number): bigint => 10n ** BigInt(exponent);
const signOf = (negative: boolean): number => (negative ? Sign.negative : Sign.positive);
const placesStored = ({ digits, weight }: Numeral): number => digits.length - weight - 1;
const dropLastDigit = (units: bigint): bigint => (units + 5n) / 10n;

/** The magnitude in units of 10^-places, truncated. */
function truncated(value: Numeral, places: number): bigint {
  const kept = value.weight + 1 + places;
  return kept > 0 ? BigInt(value.digits.slice(0, kept)) * power(Math.max(0, kept - value.digits.length)) : 0n;
}

/** The magnitude in units of 10^-places, with a half rounded up. */
export const rounded = (value: Numeral, places: number): bigint => dropLastDigit(truncated(value, places + 1));

function withoutSpareZeros(text: string, weight: number): Pick<Numeral, "digits" | "weight"> {
  const first = text.search(/[^0]/);
  if (first < 0) return { digits: "", weight: 0 };
  let end = text.length;
  while (text[end - 1] === "0") end--;
  return { digits: text.slice(first, end), weight: weight - first };
}

function fromUnits(units: bigint, places: number): Pick<Numeral, "digits" | "weight"> {
  const text = String(units);
  return withoutSpareZeros(text, text.length - 1 - places);
}

function compareMagnitudes(left: Numeral, right: Numeral): number {
  const a = withoutSpareZeros(left.digits, left.weight);
  const b = withoutSpareZeros(right.digits, right.weight);
  if (a.digits && b.digits && a.weight !== b.weight) return a.weight > b.weight ? 1 : -1;
  return a.digits === b.digits ? 0 : a.digits > b.digits ? 1 : -1;
}

/** Undefined if either is NaN or NULL. A negative zero is below zero. */
export function compare(left: Numeral, right: Numeral): number | undefined {
  if ([left, right].some(({ sign }) => sign !== Sign.positive && sign !== Sign.negative)) return undefined;
  if (left.sign !== right.sign) return left.sign === Sign.positive ? 1 : -1;
  return left.sign === Sign.positive ? compareMagnitudes(left, right) : compareMagnitudes(right, left);
}

// libpgtypes has no case for NaN in arithmetic: it counts as a zero with a sign.
function sum(left: Numeral, right: Numeral, rightNegative: boolean): Numeral {
  const leftNegative = left.sign !== Sign.positive;
  const rscale = Math.max(left.rscale, right.rscale);
  const dscale = Math.max(left.dscale, right.dscale);
  const [a, b] = [truncated(left, rscale), truncated(right, rscale)];
  if (leftNegative === rightNegative)
    return { ...fromUnits(a + b, rscale), rscale, dscale, sign: signOf(leftNegative) };
  const order = compareMagnitudes(left, right);
  const sign = signOf(order > 0 ? leftNegative : order < 0 && rightNegative);
  return { ...fromUnits(order > 0 ? a - b : b - a, rscale), rscale, dscale, sign };
}

export const add = (left: Numeral, right: Numeral): Numeral => sum(left, right, right.sign !== Sign.positive);
export const subtract = (left: Numeral, right: Numeral): Numeral => sum(left, right, right.sign !== Sign.negative);

export function multiply(left: Numeral, right: Numeral): Numeral {
  const rscale = left.rscale + right.rscale;
  const exactPlaces = placesStored(left) + placesStored(right);
  const places = Math.min(exactPlaces, rscale + 1);
  let units = BigInt(left.digits) * BigInt(right.digits);
  if (places < exactPlaces) units = dropLastDigit(units / power(exactPlaces - places - 1));
  const sign = signOf(units !== 0n && left.sign !== right.sign);
  return { ...fromUnits(units, places), rscale, dscale: left.dscale + right.dscale, sign };
}

/** Enough places for 16 significant digits, and no fewer than either operand shows. */
function quotientPlaces(left: Numeral, right: Numeral): number {
  const a = withoutSpareZeros(left.digits, left.weight);
  const b = withoutSpareZeros(right.digits, right.weight);
  const weight = a.weight - b.weight - (a.digits.charAt(0) <= b.digits.charAt(0) ? 1 : 0);
  return Math.min(MOST_PLACES, Math.max(SIGNIFICANT_DIGITS - weight, left.dscale, right.dscale, 0));
}

/** Undefined for a division by zero. A dividend without digits leaves the result's `previousDscale`. */
export function divide(left: Numeral, right: Numeral, previousDscale: number): Numeral | undefined {
  if (right.digits === "") return undefined;
  const dscale = quotientPlaces(left, right);
  const rscale = dscale + GUARD_PLACES;
  if (left.digits === "") return { digits: "", weight: 0, rscale, dscale: previousDscale, sign: Sign.positive };

  const divisor = BigInt(right.digits);
  // A zero made from an integer has digits, and so gets past the library's test.
  if (divisor === 0n) throw new Fault("division by a numeric zero that was made from an integer", "SIGFPE");
  const places = Math.max(rscale, right.weight - left.weight);
  const units = dropLastDigit(truncated(left, places + 1 + placesStored(right)) / divisor);
  if (units === 0n) return { digits: "", weight: -places - 1, rscale, dscale, sign: Sign.positive };
  return { ...fromUnits(units, places), rscale, dscale, sign: signOf(left.sign !== right.sign) };
}
