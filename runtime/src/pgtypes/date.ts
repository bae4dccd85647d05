import { errno } from "../libc/errno.ts";
import type { CString, Ptr } from "../memory/pointer.ts";
import { long } from "../memory/scalars.ts";
import { bytesOf, type CText, newString } from "../text/c-string.ts";
import type { ByteString } from "../text/encoding.ts";
import { type Parsed, reportEnd } from "./c-text.ts";
import { calendarDay, DAY, dayNumber, isInfinite, isoText, now, UNIX_EPOCH, weekdayOf } from "./calendar.ts";
import { PgtypesError } from "./errors.ts";
import { parseMoment } from "./moment-parser.ts";

const NO_DATE = -(2n ** 31n);

export function parseDate(text: ByteString): Parsed<bigint> {
  const parsed = parseMoment(text);
  if (typeof parsed.value === "object") return { ...parsed, value: BigInt(dayNumber(parsed.value)) };
  return { ...parsed, value: parsed.value === "epoch" ? UNIX_EPOCH : undefined };
}

export const formatDate = (date: bigint): string => isoText(calendarDay(date));

export function PGTYPESdate_new(): Ptr<bigint> {
  return long.array(1).plus(0);
}

export function PGTYPESdate_today(target: Ptr<bigint>): void {
  errno.value = 0;
  target.value = BigInt(dayNumber(now()));
}

/** Truncates towards 2000, so an earlier afternoon gives the next day. */
export function PGTYPESdate_from_timestamp(timestamp: bigint): bigint {
  return isInfinite(timestamp) ? 0n : timestamp / DAY;
}

export function PGTYPESdate_from_asc(text: CText, endptr: Ptr<CString>): bigint {
  const { value, end } = parseDate(bytesOf(text));
  reportEnd(text, endptr, end);
  errno.value = value === undefined ? PgtypesError.badDate : 0;
  return value ?? NO_DATE;
}

export function PGTYPESdate_to_asc(date: bigint): CString {
  return newString(formatDate(date));
}

export function PGTYPESdate_julmdy(date: bigint, mdy: Ptr<number>): void {
  const { year, month, day } = calendarDay(date);
  [month, day, year].forEach((part, index) => mdy.set(index, part));
}

export function PGTYPESdate_mdyjul(mdy: Ptr<number>, target: Ptr<bigint>): void {
  target.value = BigInt(dayNumber({ month: mdy.get(0), day: mdy.get(1), year: mdy.get(2) }));
}

export function PGTYPESdate_dayofweek(date: bigint): number {
  return weekdayOf(date);
}
