import { expression, helper, procedural, type HelperDefinition } from "./definition.ts";

const DATE_UNIT = `
BEGIN
  CASE
    WHEN upper(unit) IN ('DD', 'DDD', 'J') THEN RETURN 'day';
    WHEN upper(unit) IN ('MM', 'MON', 'MONTH', 'RM') THEN RETURN 'month';
    WHEN upper(unit) IN ('SYYYY', 'YYYY', 'YEAR', 'SYEAR', 'YYY', 'YY', 'Y', 'RR', 'RRRR') THEN RETURN 'year';
    WHEN upper(unit) IN ('HH', 'HH12', 'HH24') THEN RETURN 'hour';
    WHEN upper(unit) IN ('IYYY', 'IYY', 'IY', 'I') THEN RETURN 'iso year';
    WHEN upper(unit) IN ('DAY', 'DY', 'D') THEN RETURN 'sunday';
    WHEN upper(unit) IN ('CC', 'SCC') THEN RETURN 'century';
    WHEN upper(unit) = 'MI' THEN RETURN 'minute';
    WHEN upper(unit) = 'Q' THEN RETURN 'quarter';
    WHEN upper(unit) = 'IW' THEN RETURN 'week';
    WHEN upper(unit) = 'WW' THEN RETURN 'week of year';
    WHEN upper(unit) = 'W' THEN RETURN 'week of month';
    ELSE RAISE 'ORA-01821: date format not recognized';
  END CASE;
END`;

const TRUNCATED = `CASE ora.date_unit(unit)
  WHEN 'sunday' THEN date_trunc('week', moment + INTERVAL '1 day') - INTERVAL '1 day'
  WHEN 'week of year' THEN date_bin('7 days', moment, date_trunc('year', moment))
  WHEN 'week of month' THEN date_bin('7 days', moment, date_trunc('month', moment))
  WHEN 'iso year' THEN date_trunc('week', make_timestamp(extract(isoyear FROM moment)::integer, 1, 4, 0, 0, 0))
  ELSE date_trunc(ora.date_unit(unit), moment) END`;

const ROUNDED = `CASE
  WHEN ora.date_unit(unit) IN ('sunday', 'week', 'week of year', 'week of month')
    THEN ora.trunc(moment, unit) + CASE WHEN moment - ora.trunc(moment, unit) >= '84 hours' THEN INTERVAL '7 days' ELSE '0' END
  ELSE ora.trunc(CASE ora.date_unit(unit)
    WHEN 'minute' THEN moment + INTERVAL '30 seconds'
    WHEN 'hour' THEN moment + INTERVAL '30 minutes'
    WHEN 'day' THEN moment + INTERVAL '12 hours'
    WHEN 'month' THEN moment - INTERVAL '15 days' + INTERVAL '1 month'
    WHEN 'quarter' THEN moment - INTERVAL '15 days' + INTERVAL '2 months'
    WHEN 'year' THEN moment + INTERVAL '6 months'
    WHEN 'iso year' THEN date_trunc('year', moment + INTERVAL '6 months') + INTERVAL '3 days'
    WHEN 'century' THEN moment + INTERVAL '50 years' END, unit) END`;

const NEXT_DAY = `
DECLARE
  names text[] := ora.calendar_names(ora.date_language(), true);
BEGIN
  FOR ahead IN 1 .. 7 LOOP
    moment := moment + INTERVAL '1 day';
    IF starts_with(ora.upper(ltrim(weekday)), ora.upper(rtrim(names[13 + extract(dow FROM moment)], '.')))
      OR weekday = (extract(dow FROM moment) + 1)::text
    THEN RETURN moment; END IF;
  END LOOP;
  RAISE 'ORA-01846: not a valid day of the week';
END`;

const WHOLE_MONTHS =
  "(extract(year FROM later) - extract(year FROM earlier)) * 12 + extract(month FROM later) - extract(month FROM earlier)";

const SERVER_ZONE = "current_setting('ora.server_zone', true)";

/** AT TIME ZONE would take these zones for abbreviations, which have no summer time. A colon marks a zone's name. */
const AMBIGUOUS_ZONES = ["CET", "EET", "MET", "WET"].map((zone) => `WHEN '${zone}' THEN ':${zone}'`).join(" ");

function onServerClock(moment: string): string {
  return `date_trunc('second', COALESCE(${moment} AT TIME ZONE CASE ${SERVER_ZONE}
  ${AMBIGUOUS_ZONES}
  ELSE NULLIF(${SERVER_ZONE}, '') END, ${moment}::timestamp))`;
}

export const dateHelpers = (): HelperDefinition[] => [
  helper(
    "now",
    "SYSDATE: when the statement began, to the second, in the server's zone.",
    expression("now()", "timestamp", "STABLE", onServerClock("statement_timestamp()")),
  ),
  helper(
    "clock",
    "SYSDATE in a block, where it moves on.",
    expression("clock()", "timestamp", "VOLATILE", onServerClock("clock_timestamp()")),
  ),
  helper(
    "date_unit",
    "The unit that a mask of TRUNC or ROUND names.",
    procedural("date_unit(unit text)", "text", "IMMUTABLE STRICT", DATE_UNIT),
  ),
  helper(
    "trunc",
    "TRUNC of a number or a date.",
    expression("trunc(amount numeric)", "numeric", "IMMUTABLE", "trunc(amount)"),
    expression("trunc(moment timestamp)", "timestamp", "IMMUTABLE", "date_trunc('day', moment)"),
    expression("trunc(moment timestamp, unit text)", "timestamp", "IMMUTABLE", TRUNCATED),
  ),
  helper(
    "round",
    "ROUND of a number or a date.",
    expression("round(amount numeric)", "numeric", "IMMUTABLE", "round(amount)"),
    expression("round(moment timestamp)", "timestamp", "IMMUTABLE", "date_trunc('day', moment + INTERVAL '12 hours')"),
    expression("round(moment timestamp, unit text)", "timestamp", "IMMUTABLE", ROUNDED),
  ),
  helper(
    "last_day",
    "The last day of the month, at the same time of day.",
    expression(
      "last_day(moment timestamp)",
      "timestamp",
      "IMMUTABLE",
      "date_trunc('month', moment) + INTERVAL '1 month -1 day' + moment::time::interval",
    ),
  ),
  helper(
    "add_months",
    "A month's last day goes to a last day.",
    expression(
      "add_months(moment timestamp, months integer)",
      "timestamp",
      "IMMUTABLE",
      `ora.seconds_later(CASE WHEN moment = ora.last_day(moment)
  THEN ora.last_day(moment + make_interval(months => months)) ELSE moment + make_interval(months => months) END, 0)`,
    ),
  ),
  helper(
    "months_between",
    "Whole for equal days or two last days; otherwise a month counts 31 days.",
    expression(
      "months_between(later timestamp, earlier timestamp)",
      "numeric",
      "IMMUTABLE",
      `ora.divide((${WHOLE_MONTHS}) * 31 * 86400
  + CASE WHEN extract(day FROM later) = extract(day FROM earlier) OR later = ora.last_day(later) AND earlier = ora.last_day(earlier) THEN 0
    ELSE extract(epoch FROM (later - date_trunc('month', later)) - (earlier - date_trunc('month', earlier))) END, 31 * 86400)`,
    ),
  ),
  helper(
    "next_day",
    "The first such weekday after a date.",
    procedural("next_day(moment timestamp, weekday text)", "timestamp", "STABLE STRICT", NEXT_DAY),
  ),
];
