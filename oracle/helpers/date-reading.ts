import { SCAN_DATE } from "./date-scanning.ts";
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

function reading(name: string, result: string, format: string, body: string): HelperDefinition {
  return helper(
    name,
    `Oracle's ${name.toUpperCase()}.`,
    expression(`${name}(source text, mask text, language text DEFAULT NULL)`, result, "STABLE", body),
    expression(`${name}(source text)`, result, "STABLE", `ora.${name}(source, ${format})`),
  );
}

const scanned = (kind: string): string =>
  `ora.scan_date(source, mask, COALESCE(language, ora.date_language()), '${kind}')`;

export const dateReadingHelpers = (): HelperDefinition[] => [
  helper(
    "scan_date",
    "Reads a date by any mask, as leniently as Oracle does.",
    procedural("scan_date(source text, mask text, language text, kind text)", "timestamp", "STABLE STRICT", SCAN_DATE),
    expression("scan_date(source text, mask text, language text)", "timestamp", "STABLE", scanned("timestamp")),
  ),
  helper(
    "read_date",
    "Reads a valid date that has the shape of its mask; NULL for any other text.",
    procedural("read_date(source text, mask text)", "timestamp", "IMMUTABLE STRICT", READ_DATE),
  ),
  reading("to_date", "timestamp", "ora.date_format()", `COALESCE(ora.read_date(source, mask), ${scanned("date")})`),
  reading(
    "to_timestamp",
    "timestamp",
    "ora.timestamp_format()",
    `COALESCE(ora.read_date(source, mask), ${scanned("timestamp")})`,
  ),
  reading("to_timestamp_tz", "timestamptz", "ora.timestamp_tz_format()", `${scanned("zoned")} AT TIME ZONE 'UTC'`),
  helper(
    "as_date",
    "What Oracle does wherever it needs a date.",
    expression("as_date(source text)", "timestamp", "STABLE", "ora.to_date(source)"),
    ...["date", "timestamp", "timestamptz"].map((type) =>
      expression(`as_date(moment ${type})`, "timestamp", "STABLE", "date_trunc('second', moment::timestamp)"),
    ),
  ),
];
