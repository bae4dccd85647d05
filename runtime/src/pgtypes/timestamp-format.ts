import type { CString, Ptr } from "../memory/pointer.ts";
import { bytesOf, type CText, writeBytes } from "../text/c-string.ts";
import { padded } from "./c-text.ts";
import {
  abbreviated,
  calendarDay,
  DAY,
  dayNumber,
  dayOfYear,
  type Moment,
  momentOf,
  MONTHS,
  UNIX_EPOCH,
  weekdayOf,
  WEEKDAYS,
} from "./calendar.ts";
import { PGTYPESdate_from_timestamp } from "./date.ts";

/** The directives that stand for several others. */
export const SHORTHANDS: ReadonlyMap<string, string> = new Map([
  ["%D", "%m/%d/%y"],
  ["%r", "%I:%M:%S %p"],
  ["%R", "%H:%M"],
  ["%T", "%H:%M:%S"],
]);

// For the %E forms the library hands `strftime` a full year, to which that adds 1900.
const STRFTIME_YEAR = 1900;

function weekText(directive: string, moment: Moment): string {
  const date = dayNumber(moment);
  const weekday = weekdayOf(date);
  // %W is the same as %U in libpgtypes.
  if (directive === "%U" || directive === "%W") return padded((dayOfYear(moment) + 6 - weekday) / 7, 2);
  const thursday = calendarDay(date + 3 - ((weekday + 6) % 7));
  if (directive === "%V") return padded((dayOfYear(thursday) + 6) / 7, 2);
  return directive === "%G" ? String(thursday.year) : padded(thursday.year % 100, 2);
}

/** Undefined for what cannot be printed; null for what is no directive. */
function directiveText(directive: string, timestamp: bigint, moment: Moment): string | undefined | null {
  const { year, month, day, hour, minute, second } = moment;
  const weekday = weekdayOf(PGTYPESdate_from_timestamp(timestamp));
  const shortYear = padded(((year % 100) + 100) % 100, 2);
  switch (directive) {
    case "%a":
      return abbreviated(WEEKDAYS[weekday]!);
    case "%A":
      return WEEKDAYS[weekday];
    case "%u":
      return String(weekday || 7);
    case "%w":
      return String(weekday);
    case "%b":
    case "%h":
      return abbreviated(MONTHS[month - 1]!);
    case "%B":
      return MONTHS[month - 1];
    case "%C":
      return padded(Math.trunc(year / 100), 2);
    case "%y":
      return padded(year % 100, 2);
    case "%Y":
      return padded(year, 1);
    case "%m":
      return padded(month, 2);
    case "%d":
      return padded(day, 2);
    case "%e":
      return padded(day, 2, " ");
    case "%j":
      return padded(dayOfYear(moment), 3);
    case "%H":
      return padded(hour, 2);
    case "%k":
      return padded(hour, 2, " ");
    case "%I":
      return padded(hour % 12, 2);
    case "%l":
      return padded(hour % 12, 2, " ");
    case "%p":
      return hour < 12 ? "AM" : "PM";
    case "%P":
      return hour < 12 ? "am" : "pm";
    case "%M":
      return padded(minute, 2);
    case "%S":
      return padded(second, 2);
    case "%s":
      return String(Math.trunc(Number(BigInt.asIntN(64, timestamp - UNIX_EPOCH * DAY)) / 1e6));
    case "%g":
    case "%G":
    case "%U":
    case "%V":
    case "%W":
      return weekText(directive, moment);
    case "%x":
    case "%Ex":
      return `${padded(month, 2)}/${padded(day, 2)}/${shortYear}`;
    case "%X":
    case "%EX":
      return [hour, minute, second].map((part) => padded(part, 2)).join(":");
    case "%Ey":
      return shortYear;
    case "%EY":
      return String(year + STRFTIME_YEAR);
    case "%EC":
      return String(Math.floor((year + STRFTIME_YEAR) / 100));
    case "%c":
      return "";
    case "%n":
      return "\n";
    case "%t":
      return "\t";
    case "%%":
      return "%";
    case "%":
    case "%E":
    case "%z":
    case "%Z":
      return undefined;
    default:
      return null;
  }
}

/** Returns -1, with as much written as fitted, if `size` is too small. */
export function PGTYPEStimestamp_fmt_asc(timestamp: Ptr<bigint>, output: CString, size: number, mask: CText): number {
  const moment = momentOf(timestamp.value);
  if (!moment) return -1;
  let room = size;

  const print = (pattern: string, start: number): boolean => {
    let at = start;
    const put = (text: string): boolean => {
      if (text === "") return true;
      if (text.length >= room) return false;
      writeBytes(output, `${text}\0`, at);
      at += text.length;
      room -= text.length;
      return true;
    };
    return (pattern.match(/%E?[^]?|[^]/g) ?? []).every((piece) => {
      const shorthand = SHORTHANDS.get(piece);
      // The library does not move on after a shorthand, so the rest of the mask overwrites it.
      if (shorthand) return print(shorthand, at);
      const text = piece.startsWith("%") ? directiveText(piece, timestamp.value, moment) : piece;
      if (/^%[zZ]/.test(piece) && room > 0) writeBytes(output, "\0", at);
      return text === null ? [...piece].every(put) : text !== undefined && put(text);
    });
  };
  return print(bytesOf(mask), 0) ? 0 : -1;
}
