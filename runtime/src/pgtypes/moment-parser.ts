import type { ByteString } from "../text/encoding.ts";
import { leadingInt, type Parsed } from "./c-text.ts";
import {
  abbreviated,
  calendarDay,
  clockTime,
  dayNumber,
  daysInMonth,
  fromJulianDay,
  type Moment,
  MONTHS,
  now,
  WEEKDAYS,
} from "./calendar.ts";
import { DATE, MomentDraft, type Part, TIME } from "./moment-draft.ts";
import { readClock, type TimeToken, timeTokens } from "./time-tokens.ts";
import { namedZone, numericZone } from "./time-zones.ts";

export type SpecialMoment = "epoch" | "infinity" | "-infinity";

/** A word that names the number after it, as in `y2001m02d04`. */
type Label = "year" | "month" | "day" | "hour" | "minute" | "second" | "julian" | "time" | "unusable";

const LABELS = new Map<string, Label>([
  ["y", "year"],
  ["m", "month"],
  ["d", "day"],
  ["h", "hour"],
  ["mm", "minute"],
  ["s", "second"],
  ["j", "julian"],
  ["jd", "julian"],
  ["julian", "julian"],
  ["dow", "unusable"],
  ["doy", "unusable"],
  ["isodow", "unusable"],
]);
const NEAR_DAYS = ["yesterday", "today", "tomorrow"];
const OTHER_WEEKDAY_NAMES = ["tues", "weds", "thur", "thurs"];
const BESIDE_A_DATE: readonly Part[] = [...DATE, "dayOfYear", "zone"];
const NO_TIME = { hour: 0, minute: 0, second: 0 };

function indexOfName(names: readonly string[], word: string): number {
  return names.findIndex((name) => word === name.toLowerCase() || word === abbreviated(name).toLowerCase());
}

/** 0 if the word is no month. */
const monthNamed = (word: string): number => indexOfName(MONTHS, word === "sept" ? "sep" : word) + 1;
const isNumericZone = (text: string): boolean => numericZone(text)?.whole === true;

/** Reads tokens into a draft. A zone is checked, and then ignored. */
class MomentReader {
  readonly #draft = new MomentDraft();
  #label: Label | undefined;
  #special: SpecialMoment | undefined;
  #meridiem: string | undefined;
  #beforeChrist = false;
  #monthWasNamed = false;
  #namedZoneAt = Number.NaN;

  read(tokens: readonly TimeToken[]): Moment | SpecialMoment | undefined {
    const understood = tokens.every(({ kind, text }, index) => {
      switch (kind) {
        case "clock":
          return this.#clock(text);
        case "joined":
          return this.#joined(text, index);
        case "number":
          return this.#label ? this.#labelled(this.#label, text) : this.#number(text);
        case "signed":
          return isNumericZone(text) && (this.#namedZoneAt === index - 1 || this.#draft.state(["zone"]));
        case "word":
          return this.#word(text, index, tokens[index + 1]);
      }
    });
    return understood ? this.#finish() : undefined;
  }

  #clock(text: string): boolean {
    const clock = readClock(text);
    return (
      clock !== undefined &&
      clock.hour * 3600 + clock.minute * 60 + clock.second <= 86_400 &&
      this.#draft.state(TIME, clock)
    );
  }

  /** A date; or, once there is one, something with a zone attached. */
  #joined(text: string, index: number): boolean {
    const draft = this.#draft;
    const label = this.#label;
    if (!label && !draft.has(...DATE)) return this.#date(text);
    this.#label = undefined;
    if (!label && /^[a-z]/.test(text)) {
      const name = /^[a-z]+/.exec(text)![0];
      this.#namedZoneAt = index;
      return namedZone(name) !== undefined && isNumericZone(text.slice(name.length)) && draft.state(["zone"]);
    }
    const dash = text.indexOf("-");
    if (dash < 0 || !isNumericZone(text.slice(dash)) || !draft.state(["zone"])) return false;
    const head = text.slice(0, dash);
    if (label === "julian")
      return /^\d+$/.test(head) && draft.state([...DATE, ...TIME], fromJulianDay(leadingInt(head)));
    return (!label || label === "time") && draft.placeTimeRun(head);
  }

  #date(text: string): boolean {
    const draft = this.#draft;
    // Whatever follows a part is taken for a separator, even a digit straight after a month.
    const matches = [...text.matchAll(/[^a-z\d]*(\d+|[a-z]+).?/gy)];
    if (matches.reduce((length, match) => length + match[0].length, 0) < text.length) return false;
    const parts = matches.map((match) => match[1]!);
    const months = parts.filter((part) => part >= "a").map(monthNamed);
    const twoDigitYear = draft.twoDigitYear;
    draft.twoDigitYear = false;
    const placed =
      months.every((month) => month > 0 && draft.state(["month"], { month })) &&
      parts.every((part) => part >= "a" || draft.placeNumber(part));
    draft.widenYear();
    draft.twoDigitYear = twoDigitYear;
    return placed && draft.has(...DATE) && [...draft.stated].every((part) => BESIDE_A_DATE.includes(part));
  }

  #number(text: string): boolean {
    const draft = this.#draft;
    const point = text.indexOf(".");
    if (point >= 0 && !DATE.some((part) => draft.has(part))) return this.#date(text);
    if (point > 2 || text.length > 4) return draft.placeRun(text);
    if (point > 0) draft.moment.microsecond = 0;
    return point !== 0 && draft.placeNumber(text);
  }

  #labelled(label: Label, text: string): boolean {
    const draft = this.#draft;
    const value = leadingInt(text);
    const point = text.indexOf(".");
    const fraction = point < 0 ? undefined : Number(text.slice(point));
    this.#label = this.#special = undefined;
    if (label === "time") return draft.placeTimeRun(text);
    if (label === "unusable" || Number.isNaN(fraction)) return false;
    if (label === "julian") {
      if (fraction !== undefined && !draft.state(TIME, clockTime(Math.trunc(fraction * 86_400e6)))) return false;
      return draft.state(DATE, fromJulianDay(value));
    }
    if (fraction !== undefined) {
      return label === "second" && draft.state([label], { second: value, microsecond: Math.trunc(fraction * 1e6) });
    }
    const part = label === "month" && draft.has("month", "hour") ? "minute" : label;
    return draft.state([part], { [part]: value });
  }

  #word(word: string, index: number, next: TimeToken | undefined): boolean {
    const draft = this.#draft;
    switch (word) {
      case "at":
      case "on":
        return true;
      case "am":
      case "pm":
        this.#meridiem = word;
        return draft.state(["meridiem"]);
      case "ad":
      case "bc":
        this.#beforeChrist = word === "bc";
        return draft.state(["era"]);
      case "dst":
        return draft.state(["dst", "daylightZone"]);
      case "t":
        this.#label = "time";
        return draft.has(...DATE) && next !== undefined && next.kind !== "word" && next.kind !== "signed";
      case "epoch":
      case "infinity":
      case "-infinity":
        this.#special = word;
        return draft.state(["special"]);
    }
    if (word === "now" || word === "allballs" || NEAR_DAYS.includes(word)) return this.#relative(word);
    if (LABELS.has(word)) {
      this.#label = LABELS.get(word);
      return true;
    }
    if (monthNamed(word) > 0) return this.#month(monthNamed(word));
    if (indexOfName(WEEKDAYS, word) >= 0 || OTHER_WEEKDAY_NAMES.includes(word)) return draft.state(["weekday"]);
    const zone = namedZone(word);
    this.#namedZoneAt = index;
    return zone !== undefined && draft.state(zone.daylight ? ["zone", "daylightZone"] : ["zone"]);
  }

  #relative(word: string): boolean {
    this.#special = undefined;
    if (word === "now") return this.#draft.state([...DATE, ...TIME, "zone"], now());
    if (word === "allballs") return this.#draft.state([...TIME, "zone"], NO_TIME);
    return this.#draft.state(DATE, { ...calendarDay(dayNumber(now()) + NEAR_DAYS.indexOf(word) - 1), ...NO_TIME });
  }

  #month(month: number): boolean {
    const draft = this.#draft;
    const earlier = draft.moment.month;
    const wasDay = draft.has("month") && !this.#monthWasNamed && earlier >= 1 && earlier <= 31;
    this.#monthWasNamed = true;
    return wasDay ? draft.state(["day"], { month, day: earlier }) : draft.state(["month"], { month });
  }

  #finish(): Moment | SpecialMoment | undefined {
    const draft = this.#draft;
    const { moment } = draft;
    if (!this.#beforeChrist) draft.widenYear();
    else if (moment.year > 0) moment.year = 1 - moment.year;
    else return undefined;

    if (this.#meridiem) {
      if (moment.hour > 12) return undefined;
      moment.hour = (moment.hour % 12) + (this.#meridiem === "pm" ? 12 : 0);
    }
    if (this.#special) return this.#special;
    const { year, month, day } = moment;
    const exists = draft.has(...DATE) && month >= 1 && month <= 12 && day >= 1 && day <= daysInMonth(year, month);
    return exists && (draft.has("zone") || !draft.has("dst")) ? moment : undefined;
  }
}

// What the server sends by default, and so nearly all that is ever read.
const ISO = /^(\d{4})-(0[1-9]|1[0-2])-(\d\d)(?: ([01]\d|2[0-3]):([0-5]\d):([0-5]\d)(?:\.(\d{1,6}))?)?$/;

function isoMoment(text: ByteString): Moment | undefined {
  const match = ISO.exec(text);
  if (!match) return undefined;
  const [year = 0, month = 0, day = 0, hour = 0, minute = 0, second = 0] = match
    .slice(1, 7)
    .map((part) => +(part ?? 0));
  const microsecond = Number((match[7] ?? "").padEnd(6, "0"));
  return day >= 1 && day <= daysInMonth(year, month)
    ? { year, month, day, hour, minute, second, microsecond }
    : undefined;
}

/** A date, with or without a time, in any spelling that libpgtypes takes. An ambiguous one has the month first. */
export function parseMoment(text: ByteString): Parsed<Moment | SpecialMoment> {
  const plain = isoMoment(text);
  if (plain) return { value: plain, end: text.length };
  const tokens = timeTokens(text);
  return { ...tokens, value: tokens.value && new MomentReader().read(tokens.value) };
}
