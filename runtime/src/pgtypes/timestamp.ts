import { i32, i64 } from "../arithmetic.ts";
import { errno } from "../libc/errno.ts";
import { type CString, NULL, type Ptr } from "../memory/pointer.ts";
import { bytesOf, type CText, newString } from "../text/c-string.ts";
import type { ByteString } from "../text/encoding.ts";
import { LONG_MAX, LONG_MIN, padded, type Parsed, reportEnd } from "./c-text.ts";
import {
  DAY,
  daysInMonth,
  fractionText,
  isInfinite,
  isoText,
  momentOf,
  now,
  timestampOf,
  UNIX_EPOCH,
} from "./calendar.ts";
import { PgtypesError } from "./errors.ts";
import { parseMoment } from "./moment-parser.ts";
import type { interval } from "./structs.ts";

export function parseTimestamp(text: ByteString): Parsed<bigint> {
  const parsed = parseMoment(text);
  if (typeof parsed.value !== "string") return { ...parsed, value: parsed.value && timestampOf(parsed.value) };
  return { ...parsed, value: { epoch: UNIX_EPOCH * DAY, infinity: LONG_MAX, "-infinity": LONG_MIN }[parsed.value] };
}

export function formatTimestamp(timestamp: bigint): string | undefined {
  if (isInfinite(timestamp)) return timestamp < 0n ? "-infinity" : "infinity";
  const moment = momentOf(timestamp);
  if (!moment) return undefined;
  const time = [moment.hour, moment.minute, moment.second].map((part) => padded(part, 2)).join(":");
  return isoText(moment, ` ${time}${fractionText(moment.microsecond)}`);
}

export function PGTYPEStimestamp_current(target: Ptr<bigint>): void {
  errno.value = 0;
  target.value = timestampOf(now())!;
}

export function PGTYPEStimestamp_from_asc(text: CText, endptr: Ptr<CString>): bigint {
  const { value, end } = parseTimestamp(bytesOf(text));
  reportEnd(text, endptr, end);
  errno.value = value === undefined ? PgtypesError.badTimestamp : 0;
  return value ?? 0n;
}

export function PGTYPEStimestamp_to_asc(timestamp: bigint): CString {
  const text = formatTimestamp(timestamp);
  if (text !== undefined) return newString(text);
  errno.value = PgtypesError.badTimestamp;
  return NULL;
}

export function PGTYPEStimestamp_sub(later: Ptr<bigint>, earlier: Ptr<bigint>, result: interval): number {
  if (isInfinite(later.value) || isInfinite(earlier.value)) return PgtypesError.infiniteTime;
  result.time = i64(later.value - earlier.value);
  result.month = 0n;
  return 0;
}

function addMonths(timestamp: bigint, months: bigint): bigint | undefined {
  const moment = momentOf(timestamp);
  if (!moment) return undefined;
  const sinceJanuary = moment.month - 1 + i32(months);
  const years = Math.floor(sinceJanuary / 12);
  const [year, month] = [moment.year + years, sinceJanuary - years * 12 + 1];
  return timestampOf({ ...moment, year, month, day: Math.min(moment.day, daysInMonth(year, month)) });
}

/** As in libpgtypes, the sum is stored in `moment` too. */
function shift(moment: Ptr<bigint>, months: bigint, time: bigint, result: Ptr<bigint>): number {
  if (!isInfinite(moment.value)) {
    const start = months === 0n ? moment.value : addMonths(moment.value, months);
    if (start === undefined) return -1;
    moment.value = i64(start + time);
  }
  result.value = moment.value;
  return 0;
}

export function PGTYPEStimestamp_add_interval(moment: Ptr<bigint>, span: interval, result: Ptr<bigint>): number {
  return shift(moment, span.month, span.time, result);
}

export function PGTYPEStimestamp_sub_interval(moment: Ptr<bigint>, span: interval, result: Ptr<bigint>): number {
  return shift(moment, -span.month, -span.time, result);
}
