import { overwritten } from "../../ahead/state.ts";
import { cast } from "../../memory/casts.ts";
import { type CString, NULL } from "../../memory/pointer.ts";
import { char } from "../../memory/scalars.ts";
import { bytesOf, type CText } from "../../text/c-string.ts";
import type { ByteString } from "../../text/encoding.ts";
import { sizeOf, storeText } from "../bytes.ts";
import { EINVAL, failWith } from "../errno.ts";
import { cachedFormats } from "../format/cache.ts";
import { localtime, localtime_r, mktime, struct_tm, tzname, tzset, type Time } from "./broken-down.ts";
import { floorMod, isLeapYear, MONTHS, WEEKDAYS } from "./calendar.ts";

/** The conversions that stand for several others. */
export const COMPOSITES: Record<string, string> = {
  c: "%a %b %e %H:%M:%S %Y",
  D: "%m/%d/%y",
  F: "%Y-%m-%d",
  r: "%I:%M:%S %p",
  R: "%H:%M",
  T: "%H:%M:%S",
  x: "%m/%d/%y",
  X: "%H:%M:%S",
};

/** An ISO week belongs to the year of its Thursday. */
function isoWeek(tm: struct_tm): { year: number; week: number } {
  const daysIn = (year: number): number => (isLeapYear(year) ? 366 : 365);
  let year = tm.tm_year + 1900;
  let thursday = tm.tm_yday + 3 - floorMod(tm.tm_wday - 1, 7);
  if (thursday < 0) thursday += daysIn(--year);
  else if (thursday >= daysIn(year)) thursday -= daysIn(year++);
  return { year, week: Math.floor(thursday / 7) + 1 };
}

const hourOf12 = ({ tm_hour: hour }: struct_tm): number => (hour > 12 ? hour - 12 : hour || 12);

const NUMBERS: Record<string, readonly [value: (tm: struct_tm) => number, digits: number, pad?: "_"]> = {
  C: [(tm) => Math.floor((tm.tm_year + 1900) / 100), 1],
  d: [(tm) => tm.tm_mday, 2],
  e: [(tm) => tm.tm_mday, 2, "_"],
  g: [(tm) => floorMod(isoWeek(tm).year, 100), 2],
  G: [(tm) => isoWeek(tm).year, 1],
  H: [(tm) => tm.tm_hour, 2],
  I: [hourOf12, 2],
  j: [(tm) => tm.tm_yday + 1, 3],
  k: [(tm) => tm.tm_hour, 2, "_"],
  l: [hourOf12, 2, "_"],
  m: [(tm) => tm.tm_mon + 1, 2],
  M: [(tm) => tm.tm_min, 2],
  s: [(tm) => mktime(struct_tm.create(tm)), 1, "_"],
  S: [(tm) => tm.tm_sec, 2],
  u: [(tm) => ((tm.tm_wday + 6) % 7) + 1, 1],
  U: [(tm) => Math.trunc((tm.tm_yday - tm.tm_wday + 7) / 7), 2],
  V: [(tm) => isoWeek(tm).week, 2],
  w: [(tm) => tm.tm_wday, 1],
  W: [(tm) => Math.trunc((tm.tm_yday - ((tm.tm_wday + 6) % 7) + 7) / 7), 2],
  y: [(tm) => floorMod(tm.tm_year, 100), 2],
  Y: [(tm) => tm.tm_year + 1900, 1],
};

function zoneName(tm: struct_tm): ByteString {
  if (tm.tm_zone !== NULL) return bytesOf(tm.tm_zone);
  tzset();
  return tm.tm_isdst < 0 ? "" : bytesOf(tzname.get(Number(tm.tm_isdst > 0)));
}

const WORDS: Record<string, (tm: struct_tm) => ByteString> = {
  a: (tm) => WEEKDAYS[tm.tm_wday]?.slice(0, 3) ?? "?",
  A: (tm) => WEEKDAYS[tm.tm_wday] ?? "?",
  b: (tm) => MONTHS[tm.tm_mon]?.slice(0, 3) ?? "?",
  h: (tm) => MONTHS[tm.tm_mon]?.slice(0, 3) ?? "?",
  B: (tm) => MONTHS[tm.tm_mon] ?? "?",
  p: (tm) => (tm.tm_hour > 11 ? "PM" : "AM"),
  P: (tm) => (tm.tm_hour > 11 ? "pm" : "am"),
  Z: zoneName,
  n: () => "\n",
  t: () => "\t",
  "%": () => "%",
};

const ALLOWED_AFTER: Record<string, string> = { E: "cCnpPrRstTuxXyYzZ%", O: "bBCdeGghHIjklmMnpPrRsStTuUVwWyzZ%" };

function padNumber(value: number, digits: number, pad: string): string {
  if (pad === "-") return String(value);
  if (pad === "_") return String(value).padStart(digits);
  return value < 0 ? `-${String(-value).padStart(digits - 1, "0")}` : String(value).padStart(digits, "0");
}

/** A `%…`, and the text before it. */
interface Conversion {
  readonly before: ByteString;
  readonly whole: ByteString;
  readonly flags: string;
  readonly width: number;
  /** Undefined for one that is not allowed after its modifier. */
  readonly letter: string | undefined;
  readonly pad: string | undefined;
  readonly filler: string;
}

const conversionsOf = /* @__PURE__ */ cachedFormats((format): Conversion[] =>
  [...format.matchAll(/([^%]*)(%([-_0^#]*)(\d*)([EO]?)([^]?))?/g)].map(
    ([, before = "", whole = "", flags = "", width, modifier, letter]) => ({
      before,
      whole,
      flags,
      width: Number(width ?? 0),
      letter: modifier && !ALLOWED_AFTER[modifier]!.includes(letter ?? "") ? undefined : letter,
      pad: flags.replace(/[#^]/g, "").at(-1),
      filler: /0[#^]*$/.test(flags) ? "0" : " ",
    }),
  ),
);

function convert(tm: struct_tm, { flags, width, letter, pad }: Conversion): ByteString | undefined {
  if (letter === undefined) return undefined;
  const number = NUMBERS[letter];
  if (number) return padNumber(number[0](tm), Math.max(number[1], width), pad ?? number[2] ?? "0");
  if (letter === "z") {
    const minutes = Math.trunc(Math.abs(tm.tm_gmtoff) / 60);
    const digits = padNumber(Math.trunc(minutes / 60) * 100 + (minutes % 60), 4, pad ?? "0");
    return tm.tm_isdst < 0 ? "" : (tm.tm_gmtoff < 0 ? "-" : "+") + digits;
  }
  const composite = COMPOSITES[letter];
  const text = composite ? formatTime(composite, tm) : WORDS[letter]?.(tm);
  const swapsCase = flags.includes("#") && !composite;
  if (letter === "P" || (swapsCase && "pZ".includes(letter))) return text?.toLowerCase();
  return swapsCase || flags.includes("^") ? text?.toUpperCase() : text;
}

export function formatTime(format: CText, tm: struct_tm): ByteString {
  let text = "";
  for (const conversion of conversionsOf(format)) {
    const { before, whole, flags, width, filler } = conversion;
    const shown = convert(tm, conversion) ?? (flags.includes("^") ? whole.toUpperCase() : whole);
    text += before + shown.padStart(width, filler);
  }
  return text;
}

export function strftime(target: CString, size: number, format: CText, tm: struct_tm): number {
  const text = formatTime(format, tm);
  if (text.length >= sizeOf(size)) return 0;
  storeText(target, text);
  return text.length;
}

export function asctime_r(tm: struct_tm, target: CString): CString {
  if (tm === NULL) return failWith(EINVAL, NULL);
  const names = [WEEKDAYS[tm.tm_wday], MONTHS[tm.tm_mon]].map((name) => name?.slice(0, 3) ?? "???");
  storeText(target, names.join(" ") + formatTime("%_3d %T %Y\n", tm));
  return cast(target, char);
}

const shared = /* @__PURE__ */ char.array(128);

export const asctime = (tm: struct_tm): CString => asctime_r(tm, overwritten(shared));
export const ctime = (time: Time): CString => asctime(localtime(time));
export const ctime_r = (time: Time, target: CString): CString =>
  asctime_r(localtime_r(time, struct_tm.create()), target);
