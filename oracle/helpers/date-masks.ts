import { CALENDAR_NAMES, calendarNames, DATE_ELEMENT, ROMAN_MONTHS } from "../formats/date-text.ts";
import { expression, helper, procedural, type HelperDefinition } from "./definition.ts";

const ELEMENTS = `
DECLARE
  elements text[] := ARRAY(SELECT hit[1] FROM regexp_matches(mask, '${DATE_ELEMENT}', 'gi') hit);
BEGIN
  IF array_to_string(elements, '') <> mask THEN RAISE 'ORA-01821: date format not recognized'; END IF;
  RETURN elements;
END`;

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
  FOREACH element IN ARRAY ora.mask_elements(mask) LOOP
    key := upper(element);
    IF key IN ('FM', 'FX') THEN
      padded := padded <> (key = 'FM');
      piece := '';
    ELSIF key IN ('MONTH', 'MON', 'DAY', 'DY', 'RM') THEN
      names := CASE key WHEN 'RM' THEN string_to_array('${ROMAN_MONTHS}', ' ')
        ELSE ora.calendar_names(language, key IN ('MON', 'DY')) END;
      names := CASE WHEN key LIKE 'D%' THEN names[13:] ELSE names[:12] END;
      piece := names[CASE WHEN key LIKE 'D%' THEN extract(dow FROM moment) + 1 ELSE extract(month FROM moment) END];
      piece := CASE WHEN element ~ '^[a-z]' THEN lower(piece)
        WHEN element ~ '^.[a-z]' THEN left(piece, 1) || lower(substr(piece, 2)) ELSE upper(piece) END;
      IF padded THEN piece := rpad(piece, (SELECT max(length(name)) FROM unnest(names) name)); END IF;
    ELSIF key ~ '^[APB]' THEN
      piece := to_char(moment, CASE WHEN element ~ '^[a-z]' THEN lower(key) ELSE key END);
    ELSIF key LIKE 'FF%' THEN
      piece := rpad(to_char(moment, 'US'), COALESCE(NULLIF(substr(key, 3), '')::integer, 6), '0');
    ELSIF key LIKE 'TZ%' THEN
      RAISE 'ORA-01821: date format not recognized';
    ELSIF key = 'X' THEN
      piece := left(ora.numeric_characters(), 1);
    ELSIF key ~ '^[A-Z]' THEN
      piece := to_char(moment, replace(replace(translate(regexp_replace(key, 'TH$', ''), 'R', 'Y'), 'SSSSS', 'SSSS'), 'SY', 'Y'));
      IF key LIKE 'SSSSS%' THEN piece := lpad(piece, 5, '0'); END IF;
      IF NOT padded THEN piece := piece::integer; ELSIF key LIKE 'SY%' THEN piece := ' ' || piece; END IF;
      IF key LIKE '%TH' THEN
        piece := piece || right(to_char(piece::integer, CASE WHEN element ~ '^[A-Z]{2}' THEN '9999999TH' ELSE '9999999th' END), 2);
      END IF;
    ELSE
      piece := btrim(element, '"');
    END IF;
    result := result || piece;
  END LOOP;
  RETURN NULLIF(result, '');
END`;

const FRACTION_MASK = `string_agg(CASE
    WHEN digits = 0 AND upper(element || COALESCE(following, '')) = 'XFF' THEN '""'
    WHEN upper(element) <> 'FF' THEN element WHEN digits = 0 THEN '""' ELSE element || digits END, '' ORDER BY place)
  FROM (SELECT element, place, lead(element) OVER (ORDER BY place) AS following
    FROM unnest(ora.mask_elements(mask)) WITH ORDINALITY elements (element, place)) elements`;

const ZONED_MASK = `
DECLARE
  zone text := upper(current_setting('TimeZone'));
  is_region boolean := zone !~ '^(UTC|GMT)?[-+<0-9]';
  shift text := CASE WHEN extract(timezone FROM moment) < 0 THEN '-' ELSE '+' END
    || to_char(make_interval(secs => abs(extract(timezone FROM moment))), 'HH24:MI');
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
  setting("timestamp_tz_format", "DD-MON-RR HH.MI.SSXFF AM TZR"),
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
    "date_text",
    "Prints a date by a mask.",
    procedural("date_text(moment timestamp, mask text, language text)", "text", "STABLE STRICT", DATE_TEXT),
  ),
  helper(
    "fraction_mask",
    "A mask in which a bare FF has the digits of a timestamp's type.",
    procedural(
      "fraction_mask(mask text, digits integer)",
      "text",
      "IMMUTABLE STRICT",
      `\nBEGIN\n  RETURN ${FRACTION_MASK};\nEND`,
    ),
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
