import { i32 } from "../arithmetic.ts";
import type { ByteString } from "../text/encoding.ts";
import type { Parsed } from "./c-text.ts";
import { Duration, type Span, type Unit } from "./duration.ts";
import { readIsoInterval } from "./interval-iso.ts";
import { readClock, type TimeToken, timeTokens } from "./time-tokens.ts";

/** Only the first ten letters of a word count. No number may come before an "unusable" one. */
const SPELLINGS: readonly (readonly [Unit | "unusable", RegExp])[] = [
  ["microsecond", /^(us|usecs?|useconds?|microsecon.*)$/],
  ["millisecond", /^(ms|msecs?|mseconds?|millisecon.*)$/],
  ["second", /^(s|secs?|seconds?)$/],
  ["minute", /^(m|mins?|minutes?)$/],
  ["hour", /^(h|hrs?|hours?)$/],
  ["day", /^(d|days?)$/],
  ["week", /^(w|weeks?)$/],
  ["month", /^(mons?|months?)$/],
  ["year", /^(y|yrs?|years?)$/],
  ["decade", /^(decs?|decades?)$/],
  ["century", /^(c|cent|century|centuries)$/],
  ["millennium", /^(mils?|millennia|millennium.*)$/],
  ["unusable", /^(ago|qtr|quarter|timezone)$/],
];

const ONCE_ONLY: readonly Unit[] = ["month", "hour", "minute", "second", "millisecond", "microsecond"];

/** A whole number, a decimal one, or `years-months`. */
function readAmount(text: string): { whole: number; fraction: number; inMonths: boolean } | undefined {
  const match = /^([+-]?\d+)?(?:(-)(-?\d+)?|(\.\d+))?$/.exec(text);
  if (!match) return undefined;
  const [, wholeText = "0", dash, monthsText = "0", fractionText = "0"] = match;
  const [whole, months] = [Number(wholeText), Number(monthsText)];
  if (whole !== i32(whole) || months < 0 || months > 11) return undefined;
  if (dash) return { whole: i32(whole * 12 + months), fraction: 0, inMonths: true };
  return { whole, fraction: (text.startsWith("-") ? -1 : 1) * Number(fractionText), inMonths: false };
}

/** Reads from the right, so that each number meets its unit first. */
class IntervalReader {
  readonly duration = new Duration();
  readonly #stated = new Set<Unit | "signed clock">();
  #unit: Unit | "unusable" | undefined = "second";

  read(tokens: readonly TimeToken[]): boolean {
    return tokens.toReversed().every((token) => this.#token(token)) && this.#stated.size > 0;
  }

  #token({ kind, text }: TimeToken): boolean {
    if (kind !== "word") return text.includes(":") ? this.#clock(text) : this.#amount(text);
    this.#unit = SPELLINGS.find(([, spelling]) => spelling.test(text))?.[0];
    return this.#unit !== undefined;
  }

  #stateOnce(...parts: (Unit | "signed clock")[]): boolean {
    return parts.every((part) => !this.#stated.has(part) && this.#stated.add(part));
  }

  #clock(text: string): boolean {
    const signed = /^[+-]/.test(text);
    const clock = readClock(signed ? text.slice(1) : text);
    if (!clock) return false;
    const sign = text.startsWith("-") ? -1 : 1;
    for (const unit of ["hour", "minute", "second", "microsecond"] as const)
      this.duration.counts[unit] = sign * clock[unit];
    this.#unit = "day";
    return signed ? this.#stateOnce("signed clock") : this.#stateOnce("hour", "minute", "second");
  }

  #amount(text: string): boolean {
    const amount = readAmount(text);
    const unit = amount?.inMonths ? "month" : this.#unit;
    if (!amount || !unit || unit === "unusable") return false;
    this.duration.add(unit, amount.whole, amount.fraction);
    this.#unit = unit === "hour" ? "day" : unit;
    if (!ONCE_ONLY.includes(unit)) this.#stated.delete(unit);
    if (unit === "second" && amount.fraction !== 0) return this.#stateOnce(unit, "millisecond", "microsecond");
    return this.#stateOnce(unit);
  }
}

export function parseInterval(text: ByteString): Parsed<Span> {
  const parsed = timeTokens(text);
  if (!parsed.value) return { ...parsed, value: undefined };
  const reader = new IntervalReader();
  const sign = parsed.value.some((token) => token.text === "ago") ? -1 : 1;
  return { ...parsed, value: reader.read(parsed.value) ? reader.duration.toSpan(sign) : readIsoInterval(text) };
}
