import { splitDateMask } from "./date-text.ts";

/** A number mask in upper case: FM, sign, what precedes the digits, whole part, point, fraction, exponent, currency, sign. */
export const DIGIT_MASK = "^(FM)?(S?)([$LCUB]*)([09,G]*)([.DVLCU]?)([09]*)(EEEE)?([$LCU]?)(MI|PR|S)?$";
/** What `DIGIT_MASK` lets through and Oracle does not: a leading comma, mixed separators, two currencies, two signs. */
export const DIGIT_MASK_FAULT = "^[^09]*,|[.,].*[DG]|[DG].*[.,]|[$LCU].*[$LCU]|S.*(S|MI|PR)";
const OTHER_NUMBER_MASK = /^(?:FM)?(?:TM[9E]?|RN|0*X+)$/;
const PLAIN_DATE_MASK = /^(?:YYYY|YY|MM|DD(?!D)|HH24|HH12|HH|MI|SS(?!S)|[-/.:, _])+$/i;
const DATE_LANGUAGES =
  /^(AMERICAN|ENGLISH|(LATIN AMERICAN |MEXICAN )?SPANISH|FRENCH|GERMAN|ITALIAN|(BRAZILIAN )?PORTUGUESE)$/i;

function isNumberMask(mask: string): boolean {
  if (OTHER_NUMBER_MASK.test(mask)) return true;
  return /[09]/.test(mask) && new RegExp(DIGIT_MASK).test(mask) && !new RegExp(DIGIT_MASK_FAULT).test(mask);
}

/** What a mask is for; undefined where the helper functions would refuse it. */
export function maskKind(mask: string): "number" | "date" | undefined {
  if (isNumberMask(mask.toUpperCase())) return "number";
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
