import { i32 } from "../arithmetic.ts";
import { ERANGE, errno } from "../libc/errno.ts";
import { NULL, type Ptr } from "../memory/pointer.ts";
import { bytesOf, type CText } from "../text/c-string.ts";
import type { ByteString } from "../text/encoding.ts";
import { clampToLong, leadingInteger } from "./c-text.ts";
import {
  abbreviated,
  DAY,
  daysInMonth,
  type Moment,
  momentOf,
  MONTHS,
  SECOND,
  timestampOf,
  UNIX_EPOCH,
  WEEKDAYS,
} from "./calendar.ts";
import { namedZone, numericZone } from "./time-zones.ts";
import { SHORTHANDS } from "./timestamp-format.ts";

const DEFAULT_MASK = "%Y-%m-%d %H:%M:%S";
const [OK, MISMATCH, BAD_OFFSET] = [0, 1, -1];

/** Directives whose number is checked and then dropped. */
const RANGES: ReadonlyMap<string, readonly [number, number]> = new Map([
  ["j", [0, Infinity]],
  ["u", [1, 7]],
  ["w", [0, 6]],
  ["U", [0, 53]],
  ["W", [0, 53]],
  ["V", [1, 53]],
]);

const statusOf = (matched: boolean): number => (matched ? OK : MISMATCH);
const withoutBlanks = (text: string): string => text.replace(/^ +/, "");

/** Consumes a text and its mask together. */
class MaskScanner {
  /** A negative part was not stated. */
  readonly moment: Moment = { year: -1, month: -1, day: -1, hour: 0, minute: -1, second: -1, microsecond: 0 };
  secondsEast = 0;
  #text: ByteString;
  #mask: ByteString;
  /** The latest number read. It stands in for one that is missing. */
  #number = 0n;

  constructor(text: ByteString, mask: ByteString) {
    this.#text = text;
    this.#mask = mask;
  }

  /** As in libpgtypes, a directive that fails is forgiven unless it is the last. */
  scan(): number {
    let status = OK;
    while (this.#mask !== "") {
      this.#mask = withoutBlanks(this.#mask);
      this.#text = withoutBlanks(this.#text);
      const shorthand = SHORTHANDS.get(this.#mask.slice(0, 2));
      if (shorthand) this.#mask = shorthand + this.#mask.slice(2);
      const [first = "", letter = ""] = this.#mask;
      if (first === "%") {
        this.#mask = this.#mask.slice(2);
        status = this.#directive(letter);
      } else {
        if (first !== this.#text.charAt(0)) return MISMATCH;
        [this.#mask, this.#text, status] = [this.#mask.slice(1), this.#text.slice(1), OK];
      }
    }
    return status;
  }

  #directive(letter: string): number {
    const { moment } = this;
    const range = RANGES.get(letter);
    if (range) return statusOf(this.#readNumber() && this.#int() >>> 0 >= range[0] && this.#int() >>> 0 <= range[1]);
    switch (letter) {
      case "a":
        return statusOf(this.#oneOf(WEEKDAYS.map(abbreviated)) >= 0);
      case "A":
        return statusOf(this.#oneOf(WEEKDAYS) >= 0);
      case "b":
      case "h":
        return this.#monthName(MONTHS.map(abbreviated));
      case "B":
        return this.#monthName(MONTHS);
      case "C":
        return this.#set("year", (century) => century * 100);
      case "G":
      case "Y":
        return this.#set("year");
      case "g":
      case "y":
        return this.#set("year", (years) => {
          const year = i32(Math.max(moment.year, 0) + years);
          return year < 100 ? year + 1900 : year;
        });
      case "m":
        return this.#set("month");
      case "d":
      case "e":
        return this.#set("day");
      case "H":
      case "I":
      case "k":
      case "l":
        return this.#set("hour", (hours) => moment.hour + hours);
      case "M":
        return this.#set("minute");
      case "S":
        return this.#set("second");
      // The reverse of what these two print.
      case "p":
        return this.#meridiem(["am", "a.m.", "pm", "p.m."]);
      case "P":
        return this.#meridiem(["AM", "A.M.", "PM", "P.M."]);
      case "s":
        return this.#unixTime();
      case "z":
        return this.#numericZone();
      case "Z":
        return this.#namedZone();
      case "n":
        return statusOf(this.#oneOf(["\n"]) >= 0);
      case "t":
        return statusOf(this.#oneOf(["\t"]) >= 0);
      case "%":
        return statusOf(this.#oneOf(["%"]) >= 0);
      default:
        this.#mask = letter + this.#mask;
        return MISMATCH;
    }
  }

  #oneOf(words: readonly string[]): number {
    const index = words.findIndex((word) => this.#text.startsWith(word));
    if (index >= 0) this.#text = this.#text.slice(words[index]!.length);
    return index;
  }

  #monthName(names: readonly string[]): number {
    const index = this.#oneOf(names);
    if (index >= 0) this.moment.month = index + 1;
    return statusOf(index >= 0);
  }

  #meridiem(words: readonly string[]): number {
    const index = this.#oneOf(words);
    if (index >= 2) this.moment.hour += 12;
    return statusOf(index >= 0);
  }

  /** The text up to the next literal that lies between two directives of the mask. */
  #field(): ByteString | undefined {
    const rest = this.#mask.replace(/^(%[^])*/, "");
    if (!rest.includes("%")) return this.#text;
    const literal = rest.slice(0, rest.indexOf("%")).replace(/(?<=[^]) +$/, "");
    const end = this.#text.indexOf(literal);
    if (end >= 0) return this.#text.slice(0, end);
    return literal === " " ? this.#text : undefined;
  }

  #takeField(): ByteString | undefined {
    const field = this.#field();
    this.#text = this.#text.slice(field?.length ?? 0);
    return field;
  }

  #readNumber(): boolean {
    const field = this.#field();
    if (field === undefined) return false;
    const { value, length } = leadingInteger(field);
    this.#text = this.#text.slice(length);
    this.#number = clampToLong(value);
    errno.value = this.#number === value ? 0 : ERANGE;
    return this.#number === value;
  }

  #int(): number {
    return i32(this.#number);
  }

  #set(part: keyof Moment, from = (value: number) => value): number {
    const read = this.#readNumber();
    this.moment[part] = i32(from(this.#int()));
    return statusOf(read);
  }

  #unixTime(): number {
    const read = this.#readNumber();
    const moment = momentOf(this.#number * SECOND + UNIX_EPOCH * DAY);
    Object.assign(this.moment, moment);
    return statusOf(read && moment !== undefined);
  }

  #numericZone(): number {
    const field = this.#takeField();
    if (field === undefined) return MISMATCH;
    const zone = numericZone(field);
    if (!zone) return BAD_OFFSET;
    this.secondsEast = zone.secondsEast;
    return statusOf(zone.whole);
  }

  #namedZone(): number {
    const zone = namedZone(this.#takeField()?.toLowerCase() ?? "");
    if (zone) this.secondsEast = zone.secondsEast;
    return statusOf(zone !== undefined);
  }
}

/** Puts a default in each part that is missing or too large; false if the text needed that. */
function repair(moment: Moment): boolean {
  let sound = true;
  const replace = (part: keyof Moment, faulty: boolean, value: number): void => {
    if (faulty) [moment[part], sound] = [value, false];
  };
  for (const part of ["hour", "minute", "second"] as const) moment[part] = Math.max(moment[part], 0);
  replace("second", moment.second > 59, 0);
  replace("minute", moment.minute > 59, 0);
  replace("hour", moment.hour * 3600 + moment.minute * 60 + moment.second > 86_400, 0);
  replace("year", moment.year < 0, 1970);
  replace("month", moment.month < 0 || moment.month > 12, 1);
  replace("day", moment.day < 0, 1);
  const lastDay = moment.month === 0 ? 0 : daysInMonth(moment.year, moment.month);
  replace("day", moment.day > lastDay, lastDay);
  return sound;
}

/** A text that fits the mask is stored even where a part is out of range, and the result is then 1. */
export function PGTYPEStimestamp_defmt_asc(text: CText, mask: CText, target: Ptr<bigint>): number {
  const pattern = mask === NULL ? DEFAULT_MASK : bytesOf(mask);
  if (pattern === "") return MISMATCH;
  const scanner = new MaskScanner(bytesOf(text), pattern);
  const status = scanner.scan();
  if (status !== OK) return status;
  const sound = repair(scanner.moment);
  const local = timestampOf(scanner.moment);
  if (local !== undefined) target.value = local - BigInt(scanner.secondsEast) * SECOND;
  return statusOf(sound);
}
