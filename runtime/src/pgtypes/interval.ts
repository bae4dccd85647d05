import { i32 } from "../arithmetic.ts";
import { errno } from "../libc/errno.ts";
import { type CString, NULL, type Ptr } from "../memory/pointer.ts";
import { assign } from "../memory/struct.ts";
import { bytesOf, type CText, newString } from "../text/c-string.ts";
import { reportEnd } from "./c-text.ts";
import { clockTime, DAY, fractionText } from "./calendar.ts";
import type { Span } from "./duration.ts";
import { PgtypesError } from "./errors.ts";
import { parseInterval } from "./interval-parser.ts";
import { interval } from "./structs.ts";

/** PostgreSQL's verbose style, "@ 1 year 2 mons ago": signs are relative to the first part's. */
export function formatInterval({ month, time }: Span): string {
  const { hour, minute, second, microsecond } = clockTime(Number(time % DAY));
  const counts = { year: i32(month / 12n), mon: Number(month % 12n), day: Number(time / DAY), hour, min: minute };
  const seconds = second + microsecond / 1e6;
  const sign = Math.sign([...Object.values(counts), seconds].find((count) => count !== 0) ?? 0);
  if (sign === 0) return "@ 0";

  const parts = Object.entries(counts)
    .filter(([, count]) => count !== 0)
    .map(([unit, count]) => `${count * sign} ${unit}${count * sign === 1 ? "" : "s"}`);
  if (seconds !== 0) {
    const magnitude = `${Math.abs(second)}${fractionText(Math.abs(microsecond))}`;
    parts.push(`${seconds * sign < 0 ? "-" : ""}${magnitude} ${magnitude === "1" ? "sec" : "secs"}`);
  }
  return `@ ${parts.join(" ")}${sign < 0 ? " ago" : ""}`;
}

export function PGTYPESinterval_new(): interval {
  return interval.create();
}

export function PGTYPESinterval_copy(source: interval, target: interval): number {
  assign(target, source);
  return 0;
}

export function PGTYPESinterval_from_asc(text: CText, endptr: Ptr<CString>): interval {
  const { value, end } = parseInterval(bytesOf(text));
  reportEnd(text, endptr, end);
  errno.value = value ? 0 : PgtypesError.badInterval;
  return value ? interval.create(value) : NULL;
}

export function PGTYPESinterval_to_asc(span: interval): CString {
  return newString(formatInterval(span));
}
