import { expression, helper, procedural, type HelperDefinition } from "./definition.ts";

/** `given` is the third argument of TO_CHAR or TO_NUMBER: the two numeric characters alone, or Oracle's list of settings. */
const SETTING = `COALESCE(
  btrim(substring(given FROM '(?i)NLS_' || name || ' *= *(''[^'']*''|"[^"]*"|[^ ]+)'), '''"'),
  NULLIF(current_setting('ora.nls_' || name, true), ''))`;

const TERRITORIES: Readonly<Record<string, string>> = {
  USD: "AMERICA",
  EUR: "AUSTRIA,BELGIUM,FINLAND,FRANCE,GERMANY,GREECE,IRELAND,ITALY,PORTUGAL,SPAIN,THE NETHERLANDS",
  ARS: "ARGENTINA",
  AUD: "AUSTRALIA",
  BRL: "BRAZIL",
  CAD: "CANADA",
  CHF: "SWITZERLAND",
  CLP: "CHILE",
  CNY: "CHINA",
  COP: "COLOMBIA",
  GBP: "UNITED KINGDOM",
  INR: "INDIA",
  JPY: "JAPAN",
  KRW: "KOREA",
  MXN: "MEXICO",
  PLN: "POLAND",
};

const ISO_CODES = Object.entries(TERRITORIES)
  .map(([code, names]) => `IF territory = ANY ('{${names}}') THEN RETURN '${code}'; END IF;`)
  .join("\n  ");

const CURRENCY = `
DECLARE
  territory text;
BEGIN
  IF element <> 'C' THEN
    RETURN COALESCE(ora.number_setting(given, CASE element WHEN 'L' THEN 'currency' ELSE 'dual_currency' END), '$');
  END IF;
  territory := upper(COALESCE(ora.number_setting(given, 'iso_currency'), 'AMERICA'));
  ${ISO_CODES}
  RAISE 'ORA-12702: invalid NLS parameter string used in SQL function';
END`;

export const currencyHelpers = (): HelperDefinition[] => [
  helper(
    "number_setting",
    "An NLS setting of the call, or else of the session.",
    expression("number_setting(given text, name text)", "text", "STABLE", SETTING),
  ),
  helper(
    "currency",
    "What L, C or U stands for in a mask.",
    procedural("currency(element text, given text)", "text", "STABLE STRICT", CURRENCY),
  ),
];
