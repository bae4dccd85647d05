import { i32, i64, toInt } from "../arithmetic.ts";
import { SECOND } from "./calendar.ts";

/** The two numbers of an `interval`. */
export interface Span {
  readonly time: bigint;
  readonly month: bigint;
}

const YEARS = { year: 1, decade: 10, century: 100, millennium: 1000 };
const SECONDS = { second: 1, minute: 60, hour: 3600, day: 86_400 };
const DAYS_IN_MONTH = 30;

export type Unit = keyof typeof YEARS | keyof typeof SECONDS | "month" | "week" | "millisecond" | "microsecond";

function roundToEven(value: number): number {
  const rounded = Math.round(value);
  return rounded - value === 0.5 && rounded % 2 !== 0 ? rounded - 1 : rounded;
}

/** An interval being added up. Each count is a C `int`, and a fraction spills into the smaller units. */
export class Duration {
  readonly counts = { year: 0, month: 0, day: 0, hour: 0, minute: 0, second: 0, microsecond: 0 };

  add(unit: Unit, whole: number, fraction = 0): void {
    switch (unit) {
      case "year":
      case "decade":
      case "century":
      case "millennium":
        this.#count("year", whole * YEARS[unit]);
        return this.#count("month", roundToEven(fraction * 12 * YEARS[unit]));
      case "month":
        this.#count("month", whole);
        return this.#spillDays(fraction * DAYS_IN_MONTH);
      case "week":
        this.#count("day", whole * 7);
        return this.#spillDays(fraction * 7);
      case "day":
      case "hour":
      case "minute":
      case "second":
        this.#count(unit, whole);
        return this.#spillSeconds(fraction * SECONDS[unit]);
      case "millisecond":
        return this.#countMicroseconds((whole + fraction) * 1000);
      case "microsecond":
        return this.#countMicroseconds(whole + fraction);
    }
  }

  /** Undefined if the months do not fit an `int`. */
  toSpan(sign = 1): Span | undefined {
    const { year, month, day, hour, minute, second, microsecond } = this.counts;
    const months = sign * (year * 12 + month);
    if (months !== i32(months)) return undefined;
    const seconds = ((day * 24 + hour) * 60 + minute) * 60 + second;
    return { month: BigInt(months), time: i64(BigInt(sign) * (BigInt(seconds) * SECOND + BigInt(microsecond))) };
  }

  #count(unit: keyof Duration["counts"], amount: number): void {
    this.counts[unit] = i32(this.counts[unit] + amount);
  }

  #countMicroseconds(amount: number): void {
    this.counts.microsecond = toInt(this.counts.microsecond + roundToEven(amount));
  }

  #spillDays(days: number): void {
    this.add("day", Math.trunc(days), days % 1);
  }

  #spillSeconds(seconds: number): void {
    this.#count("second", Math.trunc(seconds));
    this.#countMicroseconds((seconds % 1) * 1e6);
  }
}
