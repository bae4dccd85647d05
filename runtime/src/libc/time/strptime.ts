import { type CString, NULL } from "../../memory/pointer.ts";
import { bytesOf, type CText } from "../../text/c-string.ts";
import type { ByteString } from "../../text/encoding.ts";
import { charsAt, pointerTo } from "../bytes.ts";
import { localTimeOf, type struct_tm } from "./broken-down.ts";
import { dateOf, daysBefore, floorMod, MONTHS, WEEKDAYS, weekdayOf } from "./calendar.ts";
import { COMPOSITES } from "./strftime.ts";

const SYNONYMS: Record<string, string> = { e: "d", k: "H", l: "I", A: "a", B: "b", h: "b" };
const RANGES: Record<string, readonly [least: number, most: number]> = {
  C: [0, 99],
  d: [1, 31],
  g: [0, 99],
  G: [0, 9999],
  H: [0, 23],
  I: [1, 12],
  j: [1, 366],
  m: [1, 12],
  M: [0, 59],
  S: [0, 61],
  u: [1, 7],
  U: [0, 53],
  V: [0, 53],
  w: [0, 6],
  W: [0, 53],
  y: [0, 99],
  Y: [0, 9999],
};

class TimeReader {
  rest: ByteString;
  readonly tm: struct_tm;
  /** The last value read by each conversion. */
  readonly seen = new Map<string, number>();

  constructor(text: ByteString, tm: struct_tm) {
    this.rest = text;
    this.tm = tm;
  }

  #take(pattern: RegExp): RegExpExecArray | null {
    const match = pattern.exec(this.rest);
    if (match) this.rest = this.rest.slice(match[0].length);
    return match;
  }

  /** It stops before a digit that could not fit, so "%m%d" reads "45" as April 5. */
  #number([least, most]: readonly [number, number]): number | undefined {
    this.#take(/^[ \t-\r]*/);
    let digits = "";
    while (digits.length < String(most).length && Number(digits) * 10 <= most && /^\d/.test(this.rest)) {
      digits += this.#take(/^\d/)![0];
    }
    return digits !== "" && Number(digits) >= least && Number(digits) <= most ? Number(digits) : undefined;
  }

  #name(names: readonly string[]): number | undefined {
    const index = names.findIndex((name) => this.#take(new RegExp(`^(?:${name}|${name.slice(0, 3)})`, "i")));
    return index < 0 ? undefined : index;
  }

  #offset(): number | undefined {
    const match = this.#take(/^[ \t-\r]*(?:Z|([+-])(\d\d)(?::?([0-5]\d)|(?!:?\d)))/);
    if (!match) return undefined;
    return (match[1] === "-" ? -60 : 60) * (Number(match[2] ?? 0) * 60 + Number(match[3] ?? 0));
  }

  #value(letter: string): number | undefined {
    const range = RANGES[letter];
    if (range) return this.#number(range);
    if (letter === "a") return this.#name(WEEKDAYS);
    if (letter === "b") return this.#name(MONTHS);
    if (letter === "p") return this.#name(["AM", "PM"]);
    if (letter === "z") return this.#offset();
    const pattern = { s: /^\d+/, Z: /^[ \t-\r]*[^ \t-\r]*/, n: /^[ \t-\r]*/, t: /^[ \t-\r]*/, "%": /^%/ }[letter];
    const match = pattern && this.#take(pattern);
    return match ? Number(match[0]) : undefined;
  }

  #store(letter: string, value: number): void {
    const { tm, seen } = this;
    seen.set(letter, value);
    if (letter === "H" || letter === "Y") seen.delete(letter === "H" ? "I" : "y");
    if (letter === "a" || letter === "u" || letter === "w") tm.tm_wday = value % 7;
    else if (letter === "b" || letter === "m") tm.tm_mon = letter === "m" ? value - 1 : value;
    else if (letter === "d") tm.tm_mday = value;
    else if (letter === "H" || letter === "I") tm.tm_hour = letter === "I" ? value % 12 : value;
    else if (letter === "M") tm.tm_min = value;
    else if (letter === "S") tm.tm_sec = value;
    else if (letter === "j") tm.tm_yday = value - 1;
    else if (letter === "y") tm.tm_year = value >= 69 ? value : value + 100;
    else if (letter === "Y") tm.tm_year = value - 1900;
    else if (letter === "z") tm.tm_gmtoff = value;
    else if (letter === "s") localTimeOf(value, tm);
  }

  read(format: ByteString): boolean {
    for (const [whole, conversion] of format.matchAll(/%[-_^#\d]*[EO]?([^]?)|[^]/g)) {
      if (/^[ \t-\r]/.test(whole)) this.#take(/^[ \t-\r]*/);
      else if (conversion === undefined) {
        if (this.rest[0] !== whole) return false;
        this.rest = this.rest.slice(1);
      } else if (conversion in COMPOSITES) {
        if (!this.read(COMPOSITES[conversion]!)) return false;
      } else {
        const letter = SYNONYMS[conversion] ?? conversion;
        const value = this.#value(letter);
        if (value === undefined) return false;
        this.#store(letter, value);
      }
    }
    return true;
  }
}

/** Works out the members that follow from those that were read. */
function complete({ tm, seen }: TimeReader): void {
  const saw = (letters: string): boolean => [...letters].some((letter) => seen.has(letter));
  if (saw("I") && seen.get("p") === 1) tm.tm_hour += 12;
  if (saw("C")) tm.tm_year = (seen.get("C")! - 19) * 100 + (seen.get("y") ?? 0);
  const newYear = daysBefore(tm.tm_year + 1900, 0);
  const byWeek = saw("UW") && saw("auw");
  if (byWeek && !saw("j")) {
    const [week, firstDay] = saw("U") ? [seen.get("U")!, 0] : [seen.get("W")!, 1];
    tm.tm_yday = floorMod(firstDay - weekdayOf(newYear), 7) + (week - 1) * 7 + floorMod(tm.tm_wday - firstDay, 7);
  }
  const hasDate = saw("CyYbmd");
  if (byWeek || (hasDate && saw("j") && !saw("auw"))) {
    const { month, day } = dateOf(newYear + tm.tm_yday);
    if (!saw("bm")) tm.tm_mon = month;
    if (!saw("d")) tm.tm_mday = day;
  }
  if (!hasDate || tm.tm_mon < 0 || tm.tm_mon > 11) return;
  const days = daysBefore(tm.tm_year + 1900, tm.tm_mon) + tm.tm_mday - 1;
  if (!saw("auw")) tm.tm_wday = weekdayOf(days);
  if (!saw("j") && !byWeek) tm.tm_yday = days - newYear;
}

export function strptime(text: CText, format: CText, tm: struct_tm): CString {
  const start = pointerTo(text);
  const bytes = bytesOf(start);
  const reader = new TimeReader(bytes, tm);
  if (!reader.read(bytesOf(format))) return NULL;
  complete(reader);
  return charsAt(start.$block, start.$at + bytes.length - reader.rest.length);
}
