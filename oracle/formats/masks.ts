import { splitDateMask } from "./date-text.ts";

const NUMBER_MASK = /^(?:FM)?(?:TM9?|0*X+|S?[$LB]?[09,G]*(?:[.DV][09]*)?(?:EEEE)?[$L]?(?:MI|PR|S)?)$/i;
const PLAIN_DATE_MASK = /^(?:YYYY|YY|MM|DD(?!D)|HH24|HH12|HH|MI|SS(?!S)|[-/.:, _])+$/i;
const DATE_LANGUAGES =
  /^(AMERICAN|ENGLISH|(LATIN AMERICAN |MEXICAN )?SPANISH|FRENCH|GERMAN|ITALIAN|(BRAZILIAN )?PORTUGUESE)$/i;

/** What a mask is for; undefined where the helper functions would refuse it. */
export function maskKind(mask: string): "number" | "date" | undefined {
  if (/[09X]|TM/i.test(mask) && NUMBER_MASK.test(mask)) return "number";
  return splitDateMask(mask) ? "date" : undefined;
}

/** Whether PostgreSQL's own to_char prints a date by this mask as Oracle does. */
export function isPlainDateMask(mask: string): boolean {
  return PLAIN_DATE_MASK.test(mask) && /^([^a-z]*|[^A-Z]*)$/.test(mask);
}

/** Whether the months and days have names in this NLS_DATE_LANGUAGE. */
export function isDateLanguage(language: string): boolean {
  return DATE_LANGUAGES.test(language.trim());
}
