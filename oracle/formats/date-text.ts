/** One element of a date mask: a longer name comes before any that it starts with. */
export const DATE_ELEMENT = String.raw`"[^"]*"|FM|FX|TZ[HMRD]|(?:SYYYY|YYYY|YYY|YY|Y|RRRR|RR|IYYY|IYY|IY|IW|I|MM|MI|DDD|DD|HH24|HH12|HH|SSSSS|SS|WW|W|Q|J|CC|D(?![AY]))(?:TH)?|MONTH|MON|RM|DAY|DY|A\.M\.|P\.M\.|AM|PM|A\.D\.|B\.C\.|AD|BC|FF[1-9]?|X|[^A-Z0-9"]`;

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

function inCaseOf(element: string, word: string): string {
  if (/^[a-z]/.test(element)) return word.toLowerCase();
  return /^.[a-z]/.test(element) ? word.charAt(0).toUpperCase() + word.slice(1).toLowerCase() : word.toUpperCase();
}

function ordinalSuffix(number: number): string {
  return (Math.floor(number / 10) % 10 !== 1 && ["th", "st", "nd", "rd"][number % 10]) || "th";
}

function dayOfYear(date: Date): number {
  return Math.floor((date.getTime() - new Date(date).setUTCMonth(0, 1)) / DAY_MS) + 1;
}

/** A numeric element's value and width. */
function numericField(key: string, date: Date): readonly [number, number] | undefined {
  const [year, hour] = [date.getUTCFullYear(), date.getUTCHours()];
  const thursday = new Date(date.getTime() + (3 - ((date.getUTCDay() + 6) % 7)) * DAY_MS);
  if (/^(Y+|R+)$/.test(key)) return [year % 10 ** key.length, key.length];
  if (/^IY*$/.test(key)) return [thursday.getUTCFullYear() % 10 ** key.length, key.length];
  const fields: Readonly<Record<string, readonly [number, number]>> = {
    SYYYY: [year, 4],
    CC: [Math.ceil(year / 100), 2],
    Q: [Math.floor(date.getUTCMonth() / 3) + 1, 1],
    MM: [date.getUTCMonth() + 1, 2],
    WW: [Math.ceil(dayOfYear(date) / 7), 2],
    IW: [Math.ceil(dayOfYear(thursday) / 7), 2],
    W: [Math.ceil(date.getUTCDate() / 7), 1],
    DDD: [dayOfYear(date), 3],
    DD: [date.getUTCDate(), 2],
    D: [date.getUTCDay() + 1, 1],
    J: [Math.floor(date.getTime() / DAY_MS) + JULIAN_DAY_OF_1970, 7],
    HH24: [hour, 2],
    HH12: [hour % 12 || 12, 2],
    HH: [hour % 12 || 12, 2],
    MI: [date.getUTCMinutes(), 2],
    SS: [date.getUTCSeconds(), 2],
    SSSSS: [hour * 3600 + date.getUTCMinutes() * 60 + date.getUTCSeconds(), 5],
  };
  return fields[key];
}

/**
 * Prints a PostgreSQL date or timestamp, given in ISO style, as Oracle's TO_CHAR does.
 * Text that is neither, such as "infinity", comes back as it is.
 */
export function formatDate(timestamp: string, mask: string, language = "ENGLISH"): string {
  const [, day, time = "00:00:00", fraction = ""] =
    /^(\d{4}-\d\d-\d\d)(?:[ T](\d\d:\d\d:\d\d)(?:\.(\d+))?)?/.exec(timestamp) ?? [];
  const elements = splitDateMask(mask);
  if (!day || !elements) return timestamp;
  const date = new Date(`${day}T${time}Z`);
  let padded = true;
  const printElement = (element: string): string => {
    const key = element.toUpperCase();
    const word = (choices: readonly string[], index: number): string =>
      inCaseOf(element, choices[index] ?? "").padEnd(padded ? Math.max(...choices.map((choice) => choice.length)) : 0);
    if (key === "FM") padded = !padded;
    if (key === "FM" || key === "FX") return "";
    if (key.startsWith('"')) return element.slice(1, -1);
    if (key === "MONTH" || key === "MON")
      return word(calendarNames(language, key === "MON").slice(0, 12), date.getUTCMonth());
    if (key === "DAY" || key === "DY") return word(calendarNames(language, key === "DY").slice(12), date.getUTCDay());
    if (key === "RM") return word(ROMAN_MONTHS.split(" "), date.getUTCMonth());
    if (/^[AP]\.?M/.test(key)) return inCaseOf(element.charAt(0), (date.getUTCHours() < 12 ? "A" : "P") + key.slice(1));
    if (/^(A\.?D|B\.?C)/.test(key)) return inCaseOf(element.charAt(0), key.length > 2 ? "A.D." : "AD");
    if (key.startsWith("FF")) return fraction.padEnd(9, "0").slice(0, Number(key.slice(2) || 6));
    if (key === "X") return ".";
    const [value, width] = numericField(key.replace(/TH$/, ""), date) ?? [];
    if (value === undefined) return element;
    const digits = (padded && key.startsWith("SY") ? " " : "") + String(value).padStart(padded ? (width ?? 0) : 0, "0");
    return key.endsWith("TH")
      ? digits + (/^[A-Z]{2}/.test(element) ? ordinalSuffix(value).toUpperCase() : ordinalSuffix(value))
      : digits;
  };
  return elements.map(printElement).join("");
}
