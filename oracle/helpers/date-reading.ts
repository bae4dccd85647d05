import { ROMAN_MONTHS } from "../formats/date-text.ts";
import { expression, helper, procedural, type HelperDefinition } from "./definition.ts";

/** Reads by position. It needs no setting and never fails, so the planner computes it once for a parameter, not for each row. */
const READ_DATE = `
DECLARE
  layout text := replace(upper(mask), 'HH24', 'hh');
  plain text := rtrim(source);
  year integer;
  month integer;
  day integer;
  clock text;
BEGIN
  IF layout ~ '^(YYYY[-/.]?MM[-/.]?DD|DD[-/.]?MM[-/.]?YYYY|MM[-/.]?DD[-/.]?YYYY)( ?hh:?MI:?SS)?$'
    AND translate(plain, '123456789', '000000000') = translate(layout, 'YMDhIS', '000000')
  THEN
    year := substr(plain, strpos(layout, 'YYYY'), 4);
    month := substr(plain, strpos(layout, 'MM'), 2);
    day := substr(plain, strpos(layout, 'DD'), 2);
    clock := CASE WHEN layout LIKE '%hh%' THEN replace(substr(plain, strpos(layout, 'hh')), ':', '') ELSE '000000' END;
    IF year > 0 AND month BETWEEN 1 AND 12 AND day > 0 AND clock ~ '^([01].|2[0-3])[0-5].[0-5].$' THEN
      IF extract(day FROM make_date(year, month, 1) + day - 1) = day THEN RETURN make_date(year, month, day) + clock::time; END IF;
    END IF;
  END IF;
  RETURN NULL;
END`;

const SCAN_DATE = String.raw`
DECLARE
  elements text[] := ora.mask_elements(mask);
  this_year integer := extract(year FROM ora.now());
  rest text := rtrim(source);
  exact boolean := false;
  padded boolean := true;
  seen text[] := '{}';
  key text; field text; piece text; width integer; amount integer;
  year integer := this_year; month integer := extract(month FROM ora.now()); day integer := 1;
  hour integer := 0; minute integer := 0; second numeric := 0;
  day_of_year integer; julian integer; afternoon boolean; twelve_hours boolean := false;
BEGIN
  FOR place IN 1 .. cardinality(elements) LOOP
    key := upper(elements[place]);
    exact := exact <> (key = 'FX');
    padded := padded <> (key = 'FM');
    CONTINUE WHEN key IN ('FM', 'FX');
    IF rest = '' THEN
      CONTINUE WHEN NOT exact AND place > 1 AND key !~ '^(S?Y|R|MM|MON|DD|J)';
      IF key ~ '^(Y|RR)' AND place = 1 THEN RAISE 'ORA-01841: (full) year must be between -4713 and +9999, and not be 0'; END IF;
      RAISE 'ORA-01840: input value not long enough for date format';
    END IF;
    IF key LIKE '"%' OR (exact AND key !~ '^[A-Z]') THEN
      IF NOT starts_with(upper(rest), btrim(key, '"')) THEN RAISE 'ORA-01861: literal does not match format string'; END IF;
      rest := substr(rest, length(btrim(key, '"')) + 1);
      CONTINUE;
    ELSIF key !~ '^[A-WYZ]' THEN
      rest := regexp_replace(rest, CASE key WHEN ' ' THEN '^[^[:alnum:]]' ELSE '^ *[^[:alnum:]]' END, '');
      CONTINUE;
    END IF;
    IF key ~ '^(I|W|Q|CC)|[^N]TH$' THEN RAISE 'ORA-01820: format code cannot appear in date input format'; END IF;
    field := CASE WHEN key ~ '^(S?Y|RR)' THEN 'year' WHEN key IN ('MM', 'MON', 'MONTH', 'RM') THEN 'month' WHEN key LIKE 'HH%' THEN 'hour' ELSE key END;
    IF field = ANY (seen) THEN RAISE 'ORA-01810: format code appears twice'; END IF;
    seen := seen || field;
    IF NOT exact THEN rest := ltrim(rest); END IF;

    IF key IN ('MON', 'MONTH', 'RM', 'DAY', 'DY') OR (key = 'MM' AND NOT exact AND rest ~ '^[[:alpha:]]') THEN
      SELECT (entry.position - 1) % 19 + 1, entry.name INTO amount, piece
        FROM unnest(CASE key WHEN 'RM' THEN string_to_array('${ROMAN_MONTHS}', ' ')
          ELSE ora.calendar_names(language, false) || ora.calendar_names(language, true) END) WITH ORDINALITY entry (name, position)
       WHERE starts_with(upper(rest), upper(entry.name)) AND ((entry.position - 1) % 19 < 12) = (field = 'month')
       ORDER BY length(entry.name) DESC LIMIT 1;
      IF NOT FOUND AND field = 'month' THEN RAISE 'ORA-01843: not a valid month'; END IF;
      IF NOT FOUND THEN RAISE 'ORA-01846: not a valid day of the week'; END IF;
    ELSIF key ~ '^[AP]\.?M' THEN
      piece := substring(upper(rest) FROM '^[AP](?:M|\.M\.)');
      IF piece IS NULL THEN RAISE 'ORA-01855: AM/A.M. or PM/P.M. required'; END IF;
      afternoon := piece LIKE 'P%';
    ELSIF key ~ '^[AB]' THEN
      piece := substring(upper(rest) FROM '^A(?:D|\.D\.)');
      IF piece IS NULL THEN RAISE 'ORA-01856: BC/B.C. or AD/A.D. required'; END IF;
    ELSE
      width := CASE WHEN key = 'J' THEN 7 WHEN key LIKE 'FF%' THEN 9 WHEN key LIKE 'HH%' THEN 2 WHEN key = 'SYYYY' THEN 4
        WHEN key IN ('YY', 'RR') AND NOT exact AND COALESCE(elements[place + 1], '') !~* '^[A-Z]' THEN 4 ELSE length(key) END;
      piece := left(substring(rest FROM '^[0-9]+'), width);
      IF piece IS NULL AND field = 'year' THEN RAISE 'ORA-01841: (full) year must be between -4713 and +9999, and not be 0'; END IF;
      IF piece IS NULL AND field = 'month' THEN RAISE 'ORA-01843: not a valid month'; END IF;
      IF piece IS NULL THEN RAISE 'ORA-01858: a non-numeric character was found where a numeric was expected'; END IF;
      IF exact AND padded AND length(piece) < width AND key NOT LIKE 'FF%' THEN
        RAISE 'ORA-01862: the numeric value does not match the length of the format item';
      END IF;
      amount := piece;
    END IF;
    rest := substr(rest, length(piece) + 1);

    CASE
      WHEN key LIKE 'RR%' AND length(piece) <= 2 THEN
        year := (this_year + 50) / 100 * 100 + amount - CASE WHEN amount >= 50 THEN 100 ELSE 0 END;
      WHEN key IN ('Y', 'YY', 'YYY') AND length(piece) <= length(key) THEN year := this_year - this_year % (10 ^ length(key))::integer + amount;
      WHEN field = 'year' THEN year := amount;
      WHEN field = 'month' THEN month := amount;
      WHEN field = 'hour' THEN hour := amount; twelve_hours := key <> 'HH24';
      WHEN key = 'DD' THEN day := amount;
      WHEN key = 'DDD' THEN day_of_year := amount;
      WHEN key = 'J' THEN julian := amount;
      WHEN key = 'MI' THEN minute := amount;
      WHEN key = 'SS' THEN second := amount;
      WHEN key = 'SSSSS' THEN hour := amount / 3600; minute := amount / 60 % 60; second := amount % 60;
      WHEN key LIKE 'FF%' THEN second := second + ('.' || left(piece, 6))::numeric;
      ELSE NULL;
    END CASE;
    IF year = 0 THEN RAISE 'ORA-01841: (full) year must be between -4713 and +9999, and not be 0'; END IF;
    IF month NOT BETWEEN 1 AND 12 THEN RAISE 'ORA-01843: not a valid month'; END IF;
    IF day NOT BETWEEN 1 AND 31 THEN RAISE 'ORA-01847: day of month must be between 1 and last day of month'; END IF;
    IF twelve_hours AND hour NOT BETWEEN 1 AND 12 THEN RAISE 'ORA-01849: hour must be between 1 and 12'; END IF;
    IF hour > 23 THEN RAISE 'ORA-01850: hour must be between 0 and 23'; END IF;
    IF minute > 59 THEN RAISE 'ORA-01851: minutes must be between 0 and 59'; END IF;
    IF second >= 60 THEN RAISE 'ORA-01852: seconds must be between 0 and 59'; END IF;
  END LOOP;

  IF rest <> '' THEN RAISE 'ORA-01830: date format picture ends before converting entire input string'; END IF;
  IF afternoon IS NOT NULL THEN hour := hour % 12 + CASE WHEN afternoon THEN 12 ELSE 0 END; END IF;
  IF julian IS NOT NULL THEN RETURN to_date(julian::text, 'J') + make_time(hour, minute, second); END IF;
  IF day_of_year IS NOT NULL THEN
    IF day_of_year NOT BETWEEN 1 AND extract(doy FROM make_date(year, 12, 31)) THEN
      RAISE 'ORA-01848: day of year must be between 1 and 365 (366 for leap year)';
    END IF;
    RETURN make_date(year, 1, 1) + day_of_year - 1 + make_time(hour, minute, second);
  END IF;
  IF extract(day FROM make_date(year, month, 1) + day - 1) <> day THEN RAISE 'ORA-01839: date not valid for month specified'; END IF;
  RETURN make_date(year, month, day) + make_time(hour, minute, second);
END`;

function reading(name: string, format: string, precision: string): HelperDefinition {
  return helper(
    name,
    `Oracle's ${name.toUpperCase()}.`,
    expression(
      `${name}(source text, mask text, language text DEFAULT NULL)`,
      "timestamp",
      "STABLE",
      `COALESCE(ora.read_date(source, mask),
  date_trunc('${precision}', ora.scan_date(source, mask, COALESCE(language, ora.date_language()))))`,
    ),
    expression(`${name}(source text)`, "timestamp", "STABLE", `ora.${name}(source, ${format})`),
  );
}

export const dateReadingHelpers = (): HelperDefinition[] => [
  helper(
    "scan_date",
    "Reads a date by any mask, as leniently as Oracle does.",
    procedural("scan_date(source text, mask text, language text)", "timestamp", "STABLE STRICT", SCAN_DATE),
  ),
  helper(
    "read_date",
    "Reads a valid date that has the shape of its mask; NULL for any other text.",
    procedural("read_date(source text, mask text)", "timestamp", "IMMUTABLE STRICT", READ_DATE),
  ),
  reading("to_date", "ora.date_format()", "second"),
  reading("to_timestamp", "ora.timestamp_format()", "microseconds"),
  helper(
    "as_date",
    "What Oracle does wherever it needs a date.",
    expression("as_date(source text)", "timestamp", "STABLE", "ora.to_date(source)"),
    ...["date", "timestamp", "timestamptz"].map((type) =>
      expression(`as_date(moment ${type})`, "timestamp", "STABLE", "date_trunc('second', moment::timestamp)"),
    ),
  ),
];
