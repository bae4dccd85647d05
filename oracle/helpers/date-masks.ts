import {
  CALENDAR_NAMES,
  calendarNames,
  DATE_ELEMENT,
  NUMERIC_SUFFIX,
  ROMAN_MONTHS,
  TIMESTAMP_TZ_FORMAT,
  WHOLE_MASKS,
} from "../formats/date-text.ts";
import { expression, helper, procedural, type HelperDefinition } from "./definition.ts";

const ELEMENTS = `
DECLARE
  elements text[] := ARRAY(SELECT hit[1] FROM regexp_matches(mask, '${DATE_ELEMENT}', 'gi') hit);
BEGIN
  IF array_to_string(elements, '') <> mask THEN RAISE 'ORA-01821: date format not recognized'; END IF;
  RETURN elements;
END`;

/** `words` is capitalized. */
const inCaseOfElement = (words: string): string =>
  `CASE WHEN element ~ '^[a-z]' THEN lower(${words}) WHEN element ~ '^.[a-z]' THEN ${words} ELSE ora.upper(${words}) END`;

const NUMERIC_TEXT = `
DECLARE
  suffix text := COALESCE(substring(upper(element) FROM '(${NUMERIC_SUFFIX})$'), '');
  key text := left(upper(element), length(element) - length(suffix));
  digits text := CASE
    WHEN key = 'J' THEN lpad(ora.julian_day(moment)::text, 7, '0')
    WHEN key = 'D' THEN ((ora.julian_day(moment) + 1) % 7 + 1)::text
    WHEN key = 'SSSSS' THEN lpad(to_char(moment, 'SSSS'), 5, '0')
    WHEN key IN ('SYYYY', 'Y,YYY', 'YEAR', 'SYEAR') THEN to_char(moment, 'YYYY')
    WHEN key IN ('CC', 'SCC') THEN to_char(abs(extract(century FROM moment)), 'FM900')
    ELSE to_char(moment, translate(key, 'R', 'Y')) END;
  amount integer := digits;
  sign text := CASE WHEN left(key, 2) NOT IN ('SY', 'SC') THEN '' WHEN moment < '0001-01-01' THEN '-' WHEN padded THEN ' ' ELSE '' END;
  words text := '';
BEGIN
  IF key LIKE '%YEAR' OR suffix LIKE '%SP%' THEN
    digits := '';
    words := initcap(CASE
      WHEN suffix LIKE '%TH%' THEN ora.spelled_ordinal(amount)
      WHEN suffix = 'SP' OR amount < 100 OR amount % 100 < 10 THEN ora.spelled(amount)
      ELSE ora.spelled(amount / 100) || ' ' || ora.spelled(amount % 100) END COLLATE "C");
  ELSE
    IF NOT padded THEN digits := amount; END IF;
    IF key = 'Y,YYY' AND length(digits) = 4 THEN digits := overlay(digits PLACING ',' FROM 2 FOR 0); END IF;
    IF suffix = '' THEN RETURN sign || digits; END IF;
    words := right(to_char(amount, '9999999th'), 2);
  END IF;
  RETURN sign || digits || ${inCaseOfElement("words")};
END`;

const WHOLE_MASK_TEXT = Object.entries(WHOLE_MASKS)
  .map(([key, mask]) => `ELSIF key = '${key}' THEN\n      piece := ora.date_text(moment, '${mask}', language);`)
  .join("\n    ");

/** The masks, such as the default one, that PostgreSQL prints alike and far sooner. */
const ENGLISH_MASK =
  "^((YYYY|YY|RRRR|RR|MM|MON|Mon|DD|HH24|HH12|HH|MI|SS|AM|PM|yyyy|yy|rrrr|rr|mm|mon|dd|hh24|hh12|hh|mi|ss|am|pm)([-/.: ]+|$))+$";

const DATE_TEXT = `
DECLARE
  element text;
  key text;
  piece text;
  names text[];
  padded boolean := true;
  result text := '';
BEGIN
  IF mask ~* '^(YYYY|MM|DD(?!D)|HH24|MI|SS(?!S)|[-/.:, ])+$' THEN RETURN to_char(moment, upper(mask)); END IF;
  IF language IN ('AMERICAN', 'ENGLISH') AND mask ~ '${ENGLISH_MASK}' THEN RETURN to_char(moment, translate(mask, 'Rr', 'Yy')); END IF;
  IF NOT isfinite(moment) THEN RETURN NULL; END IF;
  FOREACH element IN ARRAY ora.mask_elements(mask) LOOP
    key := upper(element);
    IF key IN ('YYYY', 'YY', 'RR', 'MM', 'DD', 'HH24', 'HH', 'MI', 'SS') AND padded THEN
      piece := to_char(moment, translate(key, 'R', 'Y'));
    ELSIF key !~ '^[A-Z]' THEN
      piece := btrim(element, '"');
    ELSIF key IN ('FM', 'FX') THEN
      padded := padded <> (key = 'FM');
      piece := '';
    ELSIF key IN ('MONTH', 'MON', 'DAY', 'DY', 'RM') THEN
      names := CASE key WHEN 'RM' THEN string_to_array(initcap('${ROMAN_MONTHS}'), ' ')
        ELSE ora.calendar_names(language, key IN ('MON', 'DY')) END;
      names := CASE WHEN key LIKE 'D%' THEN names[13:] ELSE names[:12] END;
      piece := names[CASE WHEN key LIKE 'D%' THEN (ora.julian_day(moment) + 1) % 7 + 1 ELSE extract(month FROM moment) END];
      piece := ${inCaseOfElement("piece")};
      IF padded THEN piece := rpad(piece, (SELECT max(length(name)) FROM unnest(names) name)); END IF;
    ELSIF key ~ '^[APB]' THEN
      piece := to_char(moment, CASE WHEN element ~ '^[a-z]' THEN lower(key) ELSE key END);
    ELSIF key LIKE 'FF%' THEN
      piece := rpad(to_char(moment, 'US'), COALESCE(NULLIF(substr(key, 3), '')::integer, 6), '0');
    ELSIF key LIKE 'TZ%' THEN
      RAISE 'ORA-01821: date format not recognized';
    ELSIF key = 'X' THEN
      piece := left(ora.numeric_characters(), 1);
    ${WHOLE_MASK_TEXT}
    ELSE
      piece := ora.date_number(moment, element, padded);
    END IF;
    result := result || piece;
  END LOOP;
  RETURN NULLIF(result, '');
END`;

const FRACTION_MASK = `
BEGIN
  RETURN string_agg(CASE
    WHEN digits = 0 AND upper(element || COALESCE(following, '')) = 'XFF' THEN '""'
    WHEN upper(element) <> 'FF' THEN element WHEN digits = 0 THEN '""' ELSE element || digits END, '' ORDER BY place)
  FROM (SELECT element, place, lead(element) OVER (ORDER BY place) AS following
    FROM unnest(ora.mask_elements(mask)) WITH ORDINALITY elements (element, place)) elements;
END`;

const ZONED_MASK = `
DECLARE
  zone text := upper(current_setting('TimeZone'));
  is_region boolean := zone !~ '^(UTC|GMT)?[-+<0-9]';
  shift text := ora.offset_text(make_interval(secs => extract(timezone FROM moment)));
BEGIN
  IF mask !~* 'TZ' THEN RETURN mask; END IF;
  RETURN string_agg(COALESCE('"' || CASE upper(element)
      WHEN 'TZH' THEN left(shift, 3)
      WHEN 'TZM' THEN right(shift, 2)
      WHEN 'TZR' THEN CASE WHEN is_region THEN zone ELSE shift END
      WHEN 'TZD' THEN CASE WHEN is_region THEN to_char(moment, 'TZ') ELSE '' END END || '"', element), '' ORDER BY place)
    FROM unnest(ora.mask_elements(mask)) WITH ORDINALITY elements (element, place);
END`;

/** Accents are spelled as bytes, so that the definition can be sent in any client encoding. */
function asciiLiteral(names: readonly string[]): string {
  const text = names.join(" ");
  const escaped = text.replace(/[^ -~]/g, (letter) =>
    [...Buffer.from(letter)].map((byte) => `\\${byte.toString(8)}`).join(""),
  );
  return escaped === text ? `'${text}'` : `convert_from('${escaped}', 'UTF8')`;
}

function namesByLanguage(): string {
  const choice = (language: string): string =>
    `CASE WHEN short THEN ${asciiLiteral(calendarNames(language, true))}\n    ELSE ${asciiLiteral(calendarNames(language, false))} END`;
  const others = Object.keys(CALENDAR_NAMES).filter((language) => language !== "ENGLISH");
  return `string_to_array(CASE split_part(upper(language), ' ', -1)${others.map((language) => `\n  WHEN '${language}' THEN ${choice(language)}`).join("")}\n  ELSE ${choice("ENGLISH")} END, ' ')`;
}

function setting(name: string, otherwise: string): HelperDefinition {
  const value = `COALESCE(NULLIF(current_setting('ora.nls_${name}', true), ''), '${otherwise}')`;
  return helper(name, `The session's NLS_${name.toUpperCase()}.`, expression(`${name}()`, "text", "STABLE", value));
}

export const dateMaskHelpers = (): HelperDefinition[] => [
  setting("date_format", "DD-MON-RR"),
  setting("timestamp_format", "DD-MON-RR HH.MI.SSXFF AM"),
  setting("timestamp_tz_format", TIMESTAMP_TZ_FORMAT),
  setting("date_language", "AMERICAN"),
  helper(
    "calendar_names",
    "The months, then the days from Sunday.",
    expression("calendar_names(language text, short boolean)", "text[]", "STABLE", namesByLanguage()),
  ),
  helper(
    "mask_elements",
    "Cuts a date mask into its elements.",
    procedural("mask_elements(mask text)", "text[]", "IMMUTABLE STRICT", ELEMENTS),
  ),
  helper(
    "date_number",
    "Prints one numeric element of a date mask, in digits or in words.",
    procedural("date_number(moment timestamp, element text, padded boolean)", "text", "STABLE STRICT", NUMERIC_TEXT),
  ),
  helper(
    "date_text",
    "Prints a date by a mask.",
    procedural("date_text(moment timestamp, mask text, language text)", "text", "STABLE STRICT", DATE_TEXT),
  ),
  helper(
    "fraction_mask",
    "A mask in which a bare FF has the digits of a timestamp's type.",
    procedural("fraction_mask(mask text, digits integer)", "text", "IMMUTABLE STRICT", FRACTION_MASK),
  ),
  helper(
    "zoned_mask",
    "A mask in which the elements of the time zone have become text, for the session's zone.",
    procedural("zoned_mask(moment timestamptz, mask text)", "text", "STABLE STRICT", ZONED_MASK),
  ),
  helper(
    "timestamp_text",
    "Prints a timestamp by the session's mask.",
    expression(
      "timestamp_text(moment timestamp, digits integer DEFAULT 6)",
      "text",
      "STABLE",
      "ora.date_text(moment, ora.fraction_mask(ora.timestamp_format(), digits), ora.date_language())",
    ),
    expression(
      "timestamp_text(moment timestamptz, digits integer DEFAULT 6)",
      "text",
      "STABLE",
      "ora.date_text(moment::timestamp, ora.zoned_mask(moment, ora.fraction_mask(ora.timestamp_tz_format(), digits)), ora.date_language())",
    ),
  ),
  helper(
    "to_char",
    "Oracle's TO_CHAR, and what Oracle does wherever it needs text.",
    expression("to_char(source text)", "text", "IMMUTABLE", "source"),
    expression("to_char(source bpchar)", "text", "IMMUTABLE", "textin(bpcharout(source))"),
    expression("to_char(bytes bytea)", "text", "IMMUTABLE", "upper(encode(bytes, 'hex'))"),
    ...["smallint", "integer", "bigint"].map((type) =>
      expression(`to_char(amount ${type})`, "text", "IMMUTABLE", "amount::text"),
    ),
    expression("to_char(amount numeric)", "text", "STABLE", "ora.shortest_text(amount, ora.numeric_characters())"),
    ...["real", "double precision"].map((type) =>
      expression(`to_char(amount ${type})`, "text", "STABLE", "ora.to_char(amount::numeric)"),
    ),
    ...["date", "timestamp", "timestamptz"].map((type) =>
      expression(
        `to_char(moment ${type})`,
        "text",
        "STABLE",
        "ora.date_text(moment::timestamp, ora.date_format(), ora.date_language())",
      ),
    ),
    expression(
      "to_char(amount numeric, mask text, marks text DEFAULT NULL)",
      "text",
      "STABLE",
      "ora.number_text(amount, mask, COALESCE(marks, ora.numeric_characters()))",
    ),
    ...["date", "timestamp", "timestamptz"].map((type) =>
      expression(
        `to_char(moment ${type}, mask text, language text DEFAULT NULL)`,
        "text",
        "STABLE",
        `ora.date_text(moment::timestamp, ${type === "timestamptz" ? "ora.zoned_mask(moment, mask)" : "mask"}, COALESCE(language, ora.date_language()))`,
      ),
    ),
    expression(
      "to_char(span interval)",
      "text",
      "IMMUTABLE",
      "ora.interval_text(span, date_trunc('month', span) <> '0', 2, 6)",
    ),
  ),
];
