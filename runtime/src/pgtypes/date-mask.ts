import { errno } from "../libc/errno.ts";
import { type CString, NULL, type Ptr } from "../memory/pointer.ts";
import { bytesOf, type CText, writeBytes } from "../text/c-string.ts";
import type { ByteString } from "../text/encoding.ts";
import { leadingInt, padded } from "./c-text.ts";
import { abbreviated, calendarDay, dayNumber, daysInMonth, MONTHS, weekdayOf, WEEKDAYS } from "./calendar.ts";
import { fail, PgtypesError } from "./errors.ts";

export function PGTYPESdate_fmt_asc(date: bigint, mask: CText, output: CString): number {
  const { year, month, day } = calendarDay(date);
  const fields = [
    ["ddd", abbreviated(WEEKDAYS.at(weekdayOf(date))!)],
    ["dd", padded(day, 2)],
    ["mmm", abbreviated(MONTHS[month - 1]!)],
    ["mm", padded(month, 2)],
    ["yyyy", padded(year, 4)],
    ["yy", padded(year % 100, 2)],
  ] as const;
  let text = bytesOf(mask);
  writeBytes(output, "\0", text.length);
  // A value overwrites the mask in place, so a five-digit year eats what follows it.
  for (const [field, value] of fields) {
    for (let at = text.indexOf(field); at >= 0; at = text.indexOf(field)) {
      text = text.slice(0, at) + value + text.slice(at + value.length);
    }
  }
  writeBytes(output, text);
  return 0;
}

const FIELDS = ["yy", "mm", "dd"] as const;
type Field = (typeof FIELDS)[number];
const LEAP_YEAR = 2000;

/** Six or eight digits with nothing between them. */
function splitDigits(text: string, order: readonly Field[]): number[] {
  let at = 0;
  return order.map((field) => Number(text.slice(at, (at += field === "yy" ? text.length - 4 : 2))));
}

function findMonth(text: string): { month: number; start: number; end: number } | undefined {
  const names = [...MONTHS, ...MONTHS.map(abbreviated)].map((name) => name.toLowerCase());
  const index = names.findIndex((name) => text.includes(name));
  if (index < 0) return undefined;
  const start = text.indexOf(names[index]!);
  return { month: (index % 12) + 1, start, end: start + names[index]!.length };
}

/** The three values in the order of the text, or an error code. */
function readFields(text: ByteString, order: readonly Field[]): number[] | number {
  if (/^(\d{6}|\d{8})$/.test(text)) return splitDigits(text, order);
  const numbers = [...text.matchAll(/\d+/g)];
  if (numbers.length < 2) return PgtypesError.shortDate;
  if (numbers.length === 3) return numbers.map((number) => leadingInt(number[0]));

  const named = findMonth(text.toLowerCase());
  if (!named) return PgtypesError.noMonth;
  const pair = numbers.slice(0, 2);
  // The library loses a number that touches the month's name, as in 25dec2001.
  const values = pair.map((number) => (number.index === named.end ? 0 : leadingInt(number[0])));
  const place = pair.filter((number) => number.index < named.start).length;
  return values.toSpliced(place, 0, order[place] === "mm" ? named.month : 0);
}

/** The mask gives only the order of the fields. A year is taken as written, and 29 February passes in any year. */
export function PGTYPESdate_defmt_asc(target: Ptr<bigint>, mask: CText, text: CText): number {
  if (target === NULL || mask === NULL || text === NULL) return fail(PgtypesError.badArguments);
  const pattern = bytesOf(mask);
  if (!FIELDS.every((field) => pattern.includes(field))) return fail(PgtypesError.badArguments);
  const order = FIELDS.toSorted((a, b) => pattern.indexOf(a) - pattern.indexOf(b));
  const values = readFields(bytesOf(text), order);
  if (typeof values === "number") return fail(values);

  const [year = 0, month = 0, day = 0] = FIELDS.map((field) => values[order.indexOf(field)]);
  if (day < 1 || day > 31) return fail(PgtypesError.badDay);
  if (month < 1 || month > 12) return fail(PgtypesError.badMonth);
  if (day > daysInMonth(LEAP_YEAR, month)) return fail(PgtypesError.badDay);
  errno.value = 0;
  target.value = BigInt(dayNumber({ year, month, day }));
  return 0;
}
