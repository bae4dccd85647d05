import { expression, helper, procedural, type HelperDefinition } from "./definition.ts";

const TOO_LONG = "RAISE 'ORA-01873: the leading precision of the interval is too small'";
const INVALID = "RAISE 'ORA-01867: the interval is invalid'";
const MONTHS = "(extract(year FROM span) * 12 + extract(month FROM span))";

/** The interval `span` of either kind, after `scale` has been applied to its months or seconds. */
export function scaledInterval(scale: (amount: string) => string): string {
  return `CASE ${MONTHS} WHEN 0 THEN ora.span_of_seconds(${scale("extract(epoch FROM span)")})
  ELSE ora.span_of_months(trunc(round(${scale(MONTHS)}, 18))) END`;
}

const OF_SECONDS = `
BEGIN
  seconds := round(seconds, 6);
  IF abs(seconds) >= 86400e9 THEN ${TOO_LONG}; END IF;
  RETURN make_interval(days => div(seconds, 86400)::integer, secs => mod(seconds, 86400));
END`;

const OF_MONTHS = `
BEGIN
  IF abs(months) > 2147483647 THEN ${TOO_LONG}; END IF;
  RETURN make_interval(months => months::integer);
END`;

function fromNumber(builder: string, units: Readonly<Record<string, number>>): string {
  const sizes = Object.entries(units).map(([unit, size]) => `WHEN '${unit}' THEN ${size}`);
  return `
DECLARE
  size integer := CASE upper(btrim(unit)) ${sizes.join(" ")} END;
BEGIN
  IF size IS NULL THEN RAISE 'ORA-01760: illegal argument for function'; END IF;
  RETURN ora.${builder}(amount * size);
END`;
}

const ISO_TIME = "(?:T(?=.)(?:([0-9]+)H)?(?:([0-9]+)M)?(?:([0-9]+(?:[.][0-9]+)?)S)?)?";
const SIGN = "CASE part[1] WHEN '-' THEN -1 ELSE 1 END";
const field = (place: number): string => `COALESCE(part[${place}]::numeric, 0)`;

const READ_SECONDS = `
DECLARE
  part text[] := regexp_match(source, '^ *([-+]?) *([0-9]+) +([0-9]+) *: *([0-9]+) *: *([0-9]+(?:[.][0-9]{0,9})?) *$');
BEGIN
  IF ${field(3)} > 23 THEN RAISE 'ORA-01850: hour must be between 0 and 23'; END IF;
  IF ${field(4)} > 59 THEN RAISE 'ORA-01851: minutes must be between 0 and 59'; END IF;
  IF ${field(5)} >= 60 THEN RAISE 'ORA-01852: seconds must be between 0 and 59'; END IF;
  part := COALESCE(part, regexp_match(btrim(source), '^(-?)P(?=.)(?:([0-9]+)D)?${ISO_TIME}$'));
  IF part IS NULL THEN ${INVALID}; END IF;
  RETURN ora.span_of_seconds(${SIGN}
    * (${field(2)} * 86400 + ${field(3)} * 3600 + ${field(4)} * 60 + ${field(5)}));
END`;

const READ_MONTHS = `
DECLARE
  part text[] := regexp_match(source, '^ *([-+]?) *([0-9]+) *- *([0-9]+) *$');
BEGIN
  IF ${field(3)} > 11 THEN RAISE 'ORA-01843: not a valid month'; END IF;
  part := COALESCE(part, regexp_match(btrim(source), '^(-?)P(?=.)(?:([0-9]+)Y)?(?:([0-9]+)M)?(?:[0-9]+D)?${ISO_TIME}$'));
  IF part IS NULL THEN ${INVALID}; END IF;
  RETURN ora.span_of_months(${SIGN} * (${field(2)} * 12 + ${field(3)}));
END`;

const INTERVAL_TEXT = `
DECLARE
  amount numeric := CASE WHEN in_months THEN ${MONTHS} ELSE round(extract(epoch FROM span), fraction_digits) END;
  unit integer := CASE WHEN in_months THEN 12 ELSE 86400 END;
  lead text := div(abs(amount), unit);
  rest numeric := mod(abs(amount), unit);
BEGIN
  RETURN CASE WHEN amount < 0 THEN '-' ELSE '+' END || lpad(lead, GREATEST(length(lead), lead_digits), '0')
    || CASE WHEN in_months THEN to_char(rest, 'FM"-"00')
      ELSE to_char(make_interval(secs => trunc(rest)), ' HH24:MI:SS') || ltrim(mod(rest, 1)::text, '0') END;
END`;

export const intervalHelpers = (): HelperDefinition[] => [
  helper(
    "span_of_seconds",
    "A day-second interval, with less than a day in its time.",
    procedural("span_of_seconds(seconds numeric)", "interval", "IMMUTABLE STRICT", OF_SECONDS),
  ),
  helper(
    "span_of_months",
    "A year-month interval, rounded to months.",
    procedural("span_of_months(months numeric)", "interval", "IMMUTABLE STRICT", OF_MONTHS),
  ),
  helper(
    "times",
    "Multiplies an interval. A part of a month is dropped.",
    expression(
      "times(span interval, factor numeric)",
      "interval",
      "IMMUTABLE",
      scaledInterval((amount) => `${amount} * factor`),
    ),
  ),
  helper(
    "elapsed",
    "The day-second interval between two timestamps.",
    ...[
      "later timestamp, earlier timestamp",
      "later timestamptz, earlier timestamptz",
      "later date, earlier timestamp",
    ].map((parameters) => expression(`elapsed(${parameters})`, "interval", "IMMUTABLE", "later - earlier")),
  ),
  helper(
    "numtodsinterval",
    "So many days, hours, minutes or seconds.",
    procedural(
      "numtodsinterval(amount numeric, unit text)",
      "interval",
      "IMMUTABLE STRICT",
      fromNumber("span_of_seconds", { DAY: 86_400, HOUR: 3600, MINUTE: 60, SECOND: 1 }),
    ),
  ),
  helper(
    "numtoyminterval",
    "So many years or months.",
    procedural(
      "numtoyminterval(amount numeric, unit text)",
      "interval",
      "IMMUTABLE STRICT",
      fromNumber("span_of_months", { YEAR: 12, MONTH: 1 }),
    ),
  ),
  helper(
    "to_dsinterval",
    "Reads a day-second interval, in SQL's form or ISO's.",
    procedural("to_dsinterval(source text)", "interval", "IMMUTABLE STRICT", READ_SECONDS),
  ),
  helper(
    "to_yminterval",
    "Reads a year-month interval, in SQL's form or ISO's.",
    procedural("to_yminterval(source text)", "interval", "IMMUTABLE STRICT", READ_MONTHS),
  ),
  helper(
    "interval_text",
    "Prints an interval with the precisions of its type.",
    procedural(
      "interval_text(span interval, in_months boolean, lead_digits integer, fraction_digits integer)",
      "text",
      "IMMUTABLE STRICT",
      INTERVAL_TEXT,
    ),
  ),
];
