import { ahead, overwritten } from "../../ahead/state.ts";
import type { ValueOf } from "../../memory/c-type.ts";
import { ptr } from "../../memory/pointer-type.ts";
import { type CString, NULL, type Pointer } from "../../memory/pointer.ts";
import { char, int, long, readSmallLong, smallLong } from "../../memory/scalars.ts";
import { struct } from "../../memory/struct.ts";
import { cstr } from "../../text/c-string.ts";
import { EOVERFLOW, failWith } from "../errno.ts";
import { dateOf, DAY_SECONDS, daysBefore, weekdayOf } from "./calendar.ts";
import type { Period, Zone } from "./zone-rule.ts";
import { localZone } from "./zone.ts";

export const struct_tm = /* @__PURE__ */ struct({
  tm_sec: int,
  tm_min: int,
  tm_hour: int,
  tm_mday: int,
  tm_mon: int,
  tm_year: int,
  tm_wday: int,
  tm_yday: int,
  tm_isdst: int,
  tm_gmtoff: smallLong,
  tm_zone: /* @__PURE__ */ ptr(char),
});
export type struct_tm = ValueOf<typeof struct_tm>;

export const tzname = /* @__PURE__ */ (() => ptr(char).array(2, ["GMT", "GMT"]))();
export const timezone = /* @__PURE__ */ long.cell();
export const daylight = /* @__PURE__ */ int.cell();

const GMT: Period = { offset: 0, isDaylight: false, name: "GMT" };

let published: Zone | undefined;

function currentZone(): Zone {
  const zone = localZone();
  if (zone !== published) {
    published = zone;
    tzname.set(0, cstr(zone.standard.name));
    tzname.set(1, cstr((zone.daylight ?? zone.standard).name));
    timezone.value = BigInt(-zone.standard.offset);
    daylight.value = Number(zone.daylight !== undefined);
  }
  return zone;
}

export function tzset(): void {
  currentZone();
}

function breakDown(time: number, period: Period, result: struct_tm): struct_tm {
  const local = time + period.offset;
  if (!Number.isSafeInteger(local)) return failWith(EOVERFLOW, NULL);
  const days = Math.floor(local / DAY_SECONDS);
  const seconds = local - days * DAY_SECONDS;
  const { year, month, day } = dateOf(days);
  result.tm_sec = seconds % 60;
  result.tm_min = Math.floor(seconds / 60) % 60;
  result.tm_hour = Math.floor(seconds / 3600);
  result.tm_mday = day;
  result.tm_mon = month;
  result.tm_year = year - 1900;
  result.tm_wday = weekdayOf(days);
  result.tm_yday = days - daysBefore(year, 0);
  result.tm_isdst = Number(period.isDaylight);
  result.tm_gmtoff = period.offset;
  result.tm_zone = cstr(period.name) satisfies CString;
  return result;
}

export const localTimeOf = (time: number, result: struct_tm): struct_tm =>
  breakDown(time, currentZone().at(time), result);

// A `time_t` may be a user's variable or a member of one of our structs, which read as different types.
/** A `time_t`, or a pointer to one. */
export type Time = Pointer | number | bigint;

const timeAt = (time: Time): number => (typeof time === "object" ? readSmallLong(time.$block, time.$at) : Number(time));
const shared = /* @__PURE__ */ struct_tm.create();

export const localtime_r = (time: Time, result: struct_tm): struct_tm => localTimeOf(timeAt(time), result);
export const gmtime_r = (time: Time, result: struct_tm): struct_tm => breakDown(timeAt(time), GMT, result);
export const localtime = (time: Time): struct_tm => localtime_r(time, overwritten(shared));
export const gmtime = (time: Time): struct_tm => gmtime_r(time, overwritten(shared));

const clockSeconds = (tm: struct_tm, seconds: number): number =>
  (daysBefore(tm.tm_year + 1900, tm.tm_mon) + tm.tm_mday - 1) * DAY_SECONDS +
  tm.tm_hour * 3600 +
  tm.tm_min * 60 +
  seconds;

export function timegm(tm: struct_tm): number {
  const time = clockSeconds(tm, tm.tm_sec);
  return breakDown(time, GMT, tm) === NULL ? -1 : time;
}

// Which of an hour's two occurrences mktime picks depends, as in glibc, on the offset of its last answer.
let lastOffset = 0;
const rewindableOffset = {
  save() {
    const offset = lastOffset;
    return () => (lastOffset = offset);
  },
};

const WEEK_SECONDS = 7 * DAY_SECONDS;
const WEEKS_SEARCHED = 380;

/** The offset of the nearest period that is, or is not, daylight time. */
function nearestOffset(zone: Zone, time: number, isDaylight: boolean): number {
  for (let weeks = 1; weeks <= WEEKS_SEARCHED; weeks++) {
    const found = [-weeks, weeks].map((n) => zone.at(time + n * WEEK_SECONDS)).find((p) => p.isDaylight === isDaylight);
    if (found) return found.offset;
  }
  return zone.at(time).offset + (isDaylight ? 3600 : -3600);
}

function offsetFor(zone: Zone, clock: number, daylightFlag: number): number {
  const first = zone.at(clock - zone.at(clock - lastOffset).offset);
  const second = zone.at(clock - first.offset);
  if (first.offset !== second.offset) {
    // The clocks skipped this time. Read it by the period that the flag names, which is standard time by default.
    return (first.isDaylight === daylightFlag > 0 && second.isDaylight !== first.isDaylight ? first : second).offset;
  }
  if (daylightFlag < 0 || second.isDaylight === daylightFlag > 0) return second.offset;
  return nearestOffset(zone, clock - second.offset, daylightFlag > 0);
}

export function mktime(tm: struct_tm): number {
  const zone = currentZone();
  // Seconds out of range count as elapsed time, even across a change of the clocks.
  const seconds = Math.min(Math.max(tm.tm_sec, 0), 59);
  ahead.stretch?.keep(rewindableOffset);
  lastOffset = offsetFor(zone, clockSeconds(tm, seconds), tm.tm_isdst);
  const time = clockSeconds(tm, tm.tm_sec) - lastOffset;
  return breakDown(time, zone.at(time), tm) === NULL ? -1 : time;
}

export { mktime as timelocal };

export const difftime = (later: number, earlier: number): number => later - earlier;
