import { expression, helper, procedural, type HelperDefinition } from "./definition.ts";

export const YEAR_OUT_OF_RANGE = "RAISE 'ORA-01841: (full) year must be between -4713 and +9999, and not be 0'";

/** Oracle's years as seconds from 1970: the first of 4712 BC, and the last of 9999. */
const FIRST_SECOND = -210_831_897_600;
const LAST_SECOND = 253_402_300_799;
const HALF_A_YEAR = 15_778_800;

/** Checks before adding, since PostgreSQL's own years end soon after. An infinite date stays what it is. */
const refuseOutside = (seconds: string, margin: number): string => `
  IF date_part('epoch', date_trunc('second', moment)) + ${seconds} NOT BETWEEN ${FIRST_SECOND - margin} AND ${LAST_SECOND + margin} AND isfinite(moment) THEN
    ${YEAR_OUT_OF_RANGE};
  END IF;`;

const SECONDS_LATER = `
BEGIN
  IF abs(seconds) < 1e10 AND moment BETWEEN '1000-01-01' AND '9000-01-01' THEN RETURN moment + seconds * INTERVAL '1 second'; END IF;${refuseOutside("seconds", 0)}
  RETURN moment + seconds * INTERVAL '1 second';
END`;

/** The seconds of a month are only an estimate, so the first check is rough. */
const SHIFTED = `
BEGIN${refuseOutside("date_part('epoch', span)", HALF_A_YEAR)}
  IF date_part('day', moment + date_trunc('month', span)) <> date_part('day', moment) THEN
    RAISE 'ORA-01839: date not valid for month specified';
  END IF;
  moment := moment + span;
  IF (moment < '4712-01-01 BC' OR moment >= '10000-01-01') AND isfinite(moment) THEN ${YEAR_OUT_OF_RANGE}; END IF;
  RETURN moment;
END`;

/** Rounded away from zero, so that multiplying back into seconds or minutes does not fall just short of a whole number. */
const DAYS_BETWEEN =
  "trim_scale(sign(extract(epoch FROM later - earlier)) * ceil(abs(extract(epoch FROM later - earlier)) * 1e30 / 86400) * 1e-30)";

/** Without overloads of its own a `date` would be taken as a timestamptz, which PostgreSQL prefers. */
const MOMENTS = [
  { type: "timestamp", shifted: "timestamp", volatility: "IMMUTABLE" },
  { type: "date", shifted: "timestamp", volatility: "IMMUTABLE" },
  { type: "timestamptz", shifted: "timestamptz", volatility: "STABLE" },
] as const;

/** Oracle shifts a timestamp with a time zone in UTC, so a day is always 24 hours. */
function shift(type: string, span: string): string {
  return type === "timestamptz"
    ? `ora.shifted(moment AT TIME ZONE 'UTC', ${span}) AT TIME ZONE 'UTC'`
    : `ora.shifted(moment, ${span})`;
}

function daysLater(days: string): string {
  return `ora.seconds_later(date_trunc('second', moment::timestamp), round(${days} * 86400))`;
}

export const dateArithmeticHelpers = (): HelperDefinition[] => [
  helper(
    "seconds_later",
    "Adds seconds, and refuses a date outside Oracle's years.",
    procedural(
      "seconds_later(moment timestamp, seconds double precision)",
      "timestamp",
      "IMMUTABLE STRICT",
      SECONDS_LATER,
    ),
  ),
  helper(
    "shifted",
    "Adds an interval. Months must land on a day that exists.",
    procedural("shifted(moment timestamp, span interval)", "timestamp", "IMMUTABLE STRICT", SHIFTED),
  ),
  helper(
    "plus",
    "Adds numbers, intervals, or days or an interval to a date.",
    expression("plus(one numeric, other numeric)", "numeric", "IMMUTABLE", "one + other"),
    expression("plus(one interval, other interval)", "interval", "IMMUTABLE", "justify_hours(one + other)"),
    ...MOMENTS.flatMap(({ type, shifted, volatility }) =>
      [
        { other: "days numeric", result: "timestamp", volatility, body: daysLater("days") },
        { other: "span interval", result: shifted, volatility, body: shift(type, "span") },
        // A value of no type, such as NULL, is taken as text, and so counts days.
        {
          other: "days text",
          result: "timestamp",
          volatility: "STABLE" as const,
          body: daysLater("ora.to_number(days)"),
        },
      ].flatMap((sum) => [
        expression(`plus(moment ${type}, ${sum.other})`, sum.result, sum.volatility, sum.body),
        expression(`plus(${sum.other}, moment ${type})`, sum.result, sum.volatility, sum.body),
      ]),
    ),
  ),
  helper(
    "minus",
    "Subtracts numbers, intervals, days or an interval from a date, or two dates to give days.",
    expression("minus(one numeric, other numeric)", "numeric", "IMMUTABLE", "one - other"),
    expression("minus(one interval, other interval)", "interval", "IMMUTABLE", "justify_hours(one - other)"),
    ...MOMENTS.flatMap(({ type, shifted, volatility }) => [
      expression(`minus(moment ${type}, days numeric)`, "timestamp", volatility, daysLater("-days")),
      expression(`minus(moment ${type}, span interval)`, shifted, volatility, shift(type, "-span")),
    ]),
    expression("minus(later timestamp, earlier timestamp)", "numeric", "IMMUTABLE", DAYS_BETWEEN),
    expression("minus(later date, earlier timestamp)", "numeric", "IMMUTABLE", DAYS_BETWEEN),
    expression(
      "minus(later timestamptz, earlier timestamptz)",
      "numeric",
      "STABLE",
      "ora.minus(later::timestamp, earlier::timestamp)",
    ),
  ),
];
