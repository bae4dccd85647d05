import { dateOf, DAY_SECONDS, daysBefore, floorMod, isLeapYear, weekdayOf } from "./calendar.ts";

/** A stretch of time in which a zone's clocks keep one offset. */
export interface Period {
  /** Seconds east of Greenwich. */
  readonly offset: number;
  readonly isDaylight: boolean;
  readonly name: string;
}

export interface Zone {
  readonly standard: Period;
  readonly daylight: Period | undefined;
  at(time: number): Period;
}

export function fixedZone(name: string, offset: number): Zone {
  const standard = { offset, isDaylight: false, name };
  return { standard, daylight: undefined, at: () => standard };
}

// As in CET-1CEST,M3.5.0,M10.5.0/3: a name and offset, the same for summer, and when summer starts and ends.
const RULE =
  /^(?:([a-z]{3,})|<([\w+-]{3,})>)(?:([+-]?\d[\d:]*)(?:(?:([a-z]{3,})|<([\w+-]{3,})>)([+-]?\d[\d:]*)?(?:,([^,]+),([^,]+))?)?)?/i;

function secondsOf(clock: string): number {
  const [hours = 0, minutes = 0, seconds = 0] = clock.split(":").map((part) => Math.abs(Number(part)));
  return (clock[0] === "-" ? -1 : 1) * (hours * 3600 + minutes * 60 + seconds);
}

function dayOfChange(date: string, year: number): number {
  if (date[0] === "M") {
    const [month = 1, week = 1, weekday = 0] = date.slice(1).split(".").map(Number);
    const first = daysBefore(year, month - 1);
    const day = first + floorMod(weekday - weekdayOf(first), 7) + (week - 1) * 7;
    return day < daysBefore(year, month) ? day : day - 7;
  }
  if (date[0] !== "J") return daysBefore(year, 0) + Number(date);
  const day = Number(date.slice(1));
  return daysBefore(year, 0) + day - (day >= 60 && isLeapYear(year) ? 0 : 1);
}

function timeOfChange(change: string, year: number, before: Period): number {
  const [date = "", clock = "2"] = change.split("/");
  return dayOfChange(date, year) * DAY_SECONDS + secondsOf(clock) - before.offset;
}

/** The zone that a POSIX `TZ` value describes. What cannot be read of it is left out, as glibc does. */
export function zoneFromRule(rule: string): Zone {
  const [, plain, quoted, west = "0", summerPlain, summerQuoted, summerWest, start = "M3.2.0", end = "M11.1.0"] =
    RULE.exec(rule) ?? [];
  const zone = fixedZone(plain ?? quoted ?? "", 0 - secondsOf(west));
  const name = summerPlain ?? summerQuoted;
  if (name === undefined) return zone;
  const { standard } = zone;
  const daylight = { offset: summerWest ? 0 - secondsOf(summerWest) : standard.offset + 3600, isDaylight: true, name };
  function at(time: number): Period {
    const year = Math.max(1970, dateOf(Math.floor(time / DAY_SECONDS)).year);
    const [from, to] = [timeOfChange(start, year, standard), timeOfChange(end, year, daylight)];
    return (from > to ? time < to || time >= from : time >= from && time < to) ? daylight : standard;
  }
  return { standard, daylight, at };
}
