import { cast } from "../memory/casts.ts";
import { type CString, NULL, type Ptr } from "../memory/pointer.ts";
import { char } from "../memory/scalars.ts";
import { cstr, type CText } from "../text/c-string.ts";
import type { ByteString } from "../text/encoding.ts";

/** What a parser made of a text, if anything, and where it stopped reading. */
export interface Parsed<T> {
  readonly value: T | undefined;
  readonly end?: number;
}

/** Fills the `char **endptr` of a `_from_asc` function. */
export function reportEnd(text: CText, endptr: Ptr<CString>, end: number | undefined): void {
  if (endptr === NULL || end === undefined) return;
  endptr.value = cast(typeof text === "string" ? cstr(text) : text, char).plus(end);
}

export const LONG_MAX = 2n ** 63n - 1n;
export const LONG_MIN = -(2n ** 63n);

export const clampToLong = (value: bigint): bigint =>
  value > LONG_MAX ? LONG_MAX : value < LONG_MIN ? LONG_MIN : value;

/** The integer that starts a text, unbounded, and how many bytes it takes; both 0 if there is none. */
export function leadingInteger(text: ByteString): { value: bigint; length: number } {
  const match = /^[ \t-\r]*([+-]?\d+)/.exec(text);
  return match ? { value: BigInt(match[1]!), length: match[0].length } : { value: 0n, length: 0 };
}

/** `atoi` */
export function leadingInt(text: ByteString): number {
  if (text.length < 10) return Number.parseInt(text, 10) | 0;
  return Number(BigInt.asIntN(32, clampToLong(leadingInteger(text).value)));
}

/** `%0*u` */
export const padded = (value: number, width: number, fill = "0"): string => String(value >>> 0).padStart(width, fill);
