import { spelled, spelledOrdinal, spelledYear } from "./spelled.ts";

const NUMERIC_ELEMENT =
  "SYYYY|Y,YYY|YYYY|YYY|YY|Y|RRRR|RR|IYYY|IYY|IY|IW|I|MM|MI|DDD|DD|HH24|HH12|HH|SSSSS|SS|WW|W|Q|J|SCC|CC|D(?![AY])";
export const NUMERIC_SUFFIX = "SPTH|THSP|SP|TH";

/** One element of a date mask: a longer name comes before any that it starts with. */
export const DATE_ELEMENT = String.raw`"[^"]*"|FM|FX|TZ[HMRD]|S?YEAR|DL|DS(?![SP])|TS|(?:${NUMERIC_ELEMENT})(?:${NUMERIC_SUFFIX})?|MONTH|MON|RM|DAY|DY|A\.M\.|P\.M\.|AM|PM|A\.D\.|B\.C\.|AD|BC|FF[1-9]?|X|[^A-Z0-9"]`;

/** The elements that stand for a whole mask, as they do in the territory AMERICA. */
export const WHOLE_MASKS: Readonly<Record<string, string>> = {
  DL: "fmDay, Month dd, yyyy",
  DS: "fmMM/DD/RRRR",
  TS: "fmHH:fmMI:SS AM",
};

export const TIMESTAMP_TZ_FORMAT = "DD-MON-RR HH.MI.SSXFF AM TZR";

/** The names of the months, then of the days from Sunday, each with its abbreviation where that is not its first three letters. */
export const CALENDAR_NAMES: Readonly<Record<string, string>> = {
  ENGLISH:
    "January February March April May June July August September October November December Sunday Monday Tuesday Wednesday Thursday Friday Saturday",
  SPANISH:
    "Enero Febrero Marzo Abril Mayo Junio Julio Agosto Septiembre Octubre Noviembre Diciembre Domingo Lunes Martes Miércoles Jueves Viernes Sábado",
  PORTUGUESE:
    "Janeiro Fevereiro Março Abril Maio Junho Julho Agosto Setembro Outubro Novembro Dezembro Domingo Segunda-feira Terça-feira Quarta-feira Quinta-feira Sexta-feira Sábado",
  ITALIAN:
    "Gennaio Febbraio Marzo Aprile Maggio Giugno Luglio Agosto Settembre Ottobre Novembre Dicembre Domenica Lunedì Martedì Mercoledì Giovedì Venerdì Sabato",
  GERMAN:
    "Januar Februar März/Mrz April Mai Juni Juli August September Oktober November Dezember Sonntag/So Montag/Mo Dienstag/Di Mittwoch/Mi Donnerstag/Do Freitag/Fr Samstag/Sa",
  FRENCH:
    "Janvier/Janv. Février/Févr. Mars/Mars Avril/Avr. Mai Juin/Juin Juillet/Juil. Août/Août Septembre/Sept. Octobre/Oct. Novembre/Nov. Décembre/Déc. Dimanche/Dim. Lundi/Lun. Mardi/Mar. Mercredi/Mer. Jeudi/Jeu. Vendredi/Ven. Samedi/Sam.",
};

export const ROMAN_MONTHS = "I II III IV V VI VII VIII IX X XI XII";

const DAY_MS = 86_400_000;
const JULIAN_DAY_OF_1970 = 2_440_588;
/** 15 October 1582. Before it, Oracle's dates are those of the Julian calendar. */
export const FIRST_GREGORIAN_DAY = 2_299_161;

const TIMESTAMP = /^(\d{4})-(\d\d)-(\d\d)(?:[ T](\d\d:\d\d:\d\d)(?:\.(\d+))?)?(?:([-+]\d\d)(?::(\d\d))?[:\d]*)?( BC)?/;
const SUFFIXED = new RegExp(`^(.+?)(${NUMERIC_SUFFIX})?$`);

interface Moment {
  /** The date and the time on the clock, held as UTC. */
  readonly date: Date;
  readonly fraction: string;
  readonly zoneHours: string;
  readonly zoneMinutes: string;
}

/** What the mask leaves to the session and to the value's type. */
export interface DateStyle {
  readonly fractionDigits: number;
  readonly decimalPoint: string;
}

/** A mask's elements, or undefined if it holds something else. */
export function splitDateMask(mask: string): string[] | undefined {
  const elements = mask.match(new RegExp(DATE_ELEMENT, "gi")) ?? [];
  return elements.join("") === mask ? elements : undefined;
}

/** The 19 names of a language, in full or abbreviated. */
export function calendarNames(language: string, abbreviated: boolean): string[] {
  const names = CALENDAR_NAMES[language.trim().toUpperCase().split(" ").at(-1) ?? ""] ?? CALENDAR_NAMES.ENGLISH ?? "";
  return names.split(" ").map((entry) => {
    const [name = "", short = name.slice(0, 3)] = entry.split("/");
    return abbreviated ? short : name;
  });
}

function inCaseOf(element: string, words: string): string {
  if (/^[a-z]/.test(element)) return words.toLowerCase();
  return /^.[a-z]/.test(element) ? words : words.toUpperCase();
}

function capitalized(words: string): string {
  return words.toLowerCase().replace(/\b[a-z]/g, (letter) => letter.toUpperCase());
}

function ordinalSuffix(number: number): string {
  return (Math.floor(number / 10) % 10 !== 1 && ["th", "st", "nd", "rd"][number % 10]) || "th";
}

function dayOfYear(date: Date): number {
  return Math.floor((date.getTime() - new Date(date).setUTCMonth(0, 1)) / DAY_MS) + 1;
}

/** 1 BC is -1. */
function signedYear(date: Date): number {
  const year = date.getUTCFullYear();
  return year > 0 ? year : year - 1;
}

function julianDay(date: Date): number {
  const gregorian = Math.floor(date.getTime() / DAY_MS) + JULIAN_DAY_OF_1970;
  if (gregorian >= FIRST_GREGORIAN_DAY) return gregorian;
  const sinceMarch = (date.getUTCMonth() + 10) % 12;
  const years = signedYear(date) + 4800 - Number(sinceMarch >= 10);
  const day = Math.floor((years * 1461) / 4) + Math.floor((153 * sinceMarch + 2) / 5) + date.getUTCDate() - 32_083;
  // Oracle's first year has no leap day.
  return day < 59 ? day + 1 : day;
}

const weekday = (date: Date): number => (julianDay(date) + 1) % 7;

/** A numeric element's value and width. */
function numericField(key: string, date: Date): readonly [number, number] | undefined {
  const year = Math.abs(signedYear(date));
  const hour = date.getUTCHours();
  const thursday = new Date(date.getTime() + (3 - ((date.getUTCDay() + 6) % 7)) * DAY_MS);
  if (/^(Y+|R+)$/.test(key)) return [year % 10 ** key.length, key.length];
  if (/^IY*$/.test(key)) return [Math.abs(signedYear(thursday)) % 10 ** key.length, key.length];
  const fields: Readonly<Record<string, readonly [number, number]>> = {
    SYYYY: [year, 4],
    "Y,YYY": [year, 4],
    CC: [Math.ceil(year / 100), 2],
    SCC: [Math.ceil(year / 100), 2],
    Q: [Math.floor(date.getUTCMonth() / 3) + 1, 1],
    MM: [date.getUTCMonth() + 1, 2],
    WW: [Math.ceil(dayOfYear(date) / 7), 2],
    IW: [Math.ceil(dayOfYear(thursday) / 7), 2],
    W: [Math.ceil(date.getUTCDate() / 7), 1],
    DDD: [dayOfYear(date), 3],
    DD: [date.getUTCDate(), 2],
    D: [weekday(date) + 1, 1],
    J: [julianDay(date), 7],
    HH24: [hour, 2],
    HH12: [hour % 12 || 12, 2],
    HH: [hour % 12 || 12, 2],
    MI: [date.getUTCMinutes(), 2],
    SS: [date.getUTCSeconds(), 2],
    SSSSS: [hour * 3600 + date.getUTCMinutes() * 60 + date.getUTCSeconds(), 5],
  };
  return fields[key];
}

function signOf(key: string, date: Date, padded: boolean): string {
  if (!/^S[YC]/.test(key)) return "";
  if (signedYear(date) < 0) return "-";
  return padded ? " " : "";
}

function numberText(element: string, date: Date, padded: boolean): string | undefined {
  const [, key = "", suffix] = SUFFIXED.exec(element.toUpperCase()) ?? [];
  const sign = signOf(key, date, padded);
  if (key.endsWith("YEAR")) return sign + inCaseOf(element, capitalized(spelledYear(Math.abs(signedYear(date)))));
  const [value, width = 0] = numericField(key, date) ?? [];
  if (value === undefined) return undefined;
  if (suffix?.includes("SP"))
    return sign + inCaseOf(element, capitalized(suffix === "SP" ? spelled(value) : spelledOrdinal(value)));
  const digits = String(value).padStart(padded ? width : 0, "0");
  const grouped = key === "Y,YYY" ? digits.replace(/^.(?=...)/, "$&,") : digits;
  return sign + grouped + (suffix ? inCaseOf(element, ordinalSuffix(value)) : "");
}

function printed(moment: Moment, elements: readonly string[], language: string, style: DateStyle): string {
  const { date } = moment;
  let padded = true;
  const printElement = (element: string, place: number): string => {
    const key = element.toUpperCase();
    const word = (choices: readonly string[], index: number): string =>
      inCaseOf(element, choices[index] ?? "").padEnd(padded ? Math.max(...choices.map((choice) => choice.length)) : 0);
    const whole = WHOLE_MASKS[key];
    if (whole) return printed(moment, splitDateMask(whole) ?? [], language, style);
    if (key === "FM") padded = !padded;
    if (key === "FM" || key === "FX" || key === "TZD") return "";
    if (key.startsWith('"')) return element.slice(1, -1);
    if (key === "MONTH" || key === "MON")
      return word(calendarNames(language, key === "MON").slice(0, 12), date.getUTCMonth());
    if (key === "DAY" || key === "DY") return word(calendarNames(language, key === "DY").slice(12), weekday(date));
    if (key === "RM") return word(capitalized(ROMAN_MONTHS).split(" "), date.getUTCMonth());
    if (/^[AP]\.?M/.test(key)) return inCaseOf(element.charAt(0), (date.getUTCHours() < 12 ? "A" : "P") + key.slice(1));
    if (/^(A\.?D|B\.?C)/.test(key)) {
      const era = signedYear(date) < 0 ? "B.C." : "A.D.";
      return inCaseOf(element.charAt(0), key.length > 2 ? era : era.replaceAll(".", ""));
    }
    if (key.startsWith("FF"))
      return moment.fraction.padEnd(9, "0").slice(0, Number(key.slice(2) || style.fractionDigits));
    if (key === "X")
      return style.fractionDigits === 0 && elements[place + 1]?.toUpperCase() === "FF" ? "" : style.decimalPoint;
    if (key === "TZH") return moment.zoneHours;
    if (key === "TZM") return moment.zoneMinutes;
    if (key === "TZR") return `${moment.zoneHours}:${moment.zoneMinutes}`;
    return numberText(element, date, padded) ?? element;
  };
  return elements.map(printElement).join("");
}

/**
 * Prints a PostgreSQL date or timestamp, given in ISO style, as Oracle's TO_CHAR does.
 * Text that is neither, such as "infinity", comes back as it is.
 */
export function formatDate(
  timestamp: string,
  mask: string,
  language = "ENGLISH",
  style: DateStyle = { fractionDigits: 6, decimalPoint: "." },
): string {
  const [, year, month, day, time = "00:00:00", fraction = "", zoneHours = "+00", zoneMinutes = "00", era] =
    TIMESTAMP.exec(timestamp) ?? [];
  const elements = splitDateMask(mask);
  if (!year || !elements) return timestamp;
  const date = new Date(`1970-01-01T${time}Z`);
  date.setUTCFullYear(era ? 1 - Number(year) : Number(year), Number(month) - 1, Number(day));
  return printed({ date, fraction, zoneHours, zoneMinutes }, elements, language, style);
}
