import { leadingInt } from "./c-text.ts";
import { calendarDay, dayNumber, MIDNIGHT, type Moment } from "./calendar.ts";

export const DATE = ["year", "month", "day"] as const;
export const TIME = ["hour", "minute", "second"] as const;

/** What a text may state once only. */
export type Part =
  | (typeof DATE | typeof TIME)[number]
  | "dayOfYear"
  | "weekday"
  | "zone"
  | "daylightZone"
  | "dst"
  | "meridiem"
  | "era"
  | "special";

/** A moment as far as it has been read. Each method says whether its input fits what came before. */
export class MomentDraft {
  readonly moment: Moment = { year: 0, month: 0, day: 0, ...MIDNIGHT };
  readonly stated = new Set<Part>();
  twoDigitYear = false;

  has(...parts: Part[]): boolean {
    return parts.every((part) => this.stated.has(part));
  }

  state(parts: readonly Part[], values: Partial<Moment> = {}): boolean {
    if (parts.some((part) => this.stated.has(part))) return false;
    for (const part of parts) this.stated.add(part);
    Object.assign(this.moment, values);
    return true;
  }

  /** Two digits mean 1970 to 2069. */
  widenYear(): void {
    const { moment } = this;
    if (this.twoDigitYear && moment.year < 100) moment.year += moment.year < 70 ? 2000 : 1900;
    this.twoDigitYear = false;
  }

  /** A number on its own is the first part of the date that it can be. */
  placeNumber(text: string): boolean {
    const value = leadingInt(text);
    const { year } = this.moment;
    const upTo = (limit: number, number = value): boolean => number >= 1 && number <= limit;
    const [hasYear, hasMonth, hasDay] = DATE.map((part) => this.has(part));

    if (text.length === 3 && hasYear && upTo(366)) {
      return this.state(["dayOfYear", "month", "day"], calendarDay(dayNumber({ year, month: 1, day: value })));
    }
    if (text.length >= 4) {
      const wasDay = hasYear && !hasDay && upTo(31, year);
      return wasDay ? this.state(["day"], { year: value, day: year }) : this.state(["year"], { year: value });
    }
    if (!hasMonth && upTo(12)) return this.state(["month"], { month: value });
    if (!hasDay && upTo(31)) return this.state(["day"], { day: value });
    this.twoDigitYear = true;
    return text.length === 2 && this.state(["year"], { year: value });
  }

  /** `yyyymmdd`, `yymmdd` or `yyddd` while the date is open, else a time. */
  placeRun(text: string): boolean {
    const { length } = text;
    if (text.includes(".") || this.has(...DATE) || ![5, 6, 8].includes(length)) return this.placeTimeRun(text);
    if (length < 8) this.twoDigitYear = true;
    const year = leadingInt(text.slice(0, length === 8 ? 4 : 2));
    if (length === 5) return this.state(DATE, { year, month: 1, day: leadingInt(text.slice(2)) });
    return this.state(DATE, { year, month: leadingInt(text.slice(-4, -2)), day: leadingInt(text.slice(-2)) });
  }

  /** `hhmmss` or `hhmm`. The library counts a fraction in the length, so it refuses `hhmmss.f`. */
  placeTimeRun(text: string): boolean {
    if (text.length !== 4 && text.length !== 6) return false;
    const [hour, minute, second] = [0, 2, 4].map((at) => leadingInt(text.slice(at, at + 2)));
    const fraction = text.split(".")[1];
    if (fraction !== undefined) this.moment.microsecond = leadingInt(fraction.padEnd(6, "0"));
    return this.state(TIME, { hour: hour!, minute: minute!, second: second! });
  }
}
