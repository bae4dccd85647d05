import { FIRST_GREGORIAN_DAY } from "../formats/date-text.ts";
import { GROUPS, ORDINAL_ENDINGS, SMALL_NUMBERS, TENS } from "../formats/spelled.ts";
import { YEAR_OUT_OF_RANGE } from "./date-arithmetic.ts";
import { helper, procedural, type HelperDefinition } from "./definition.ts";

/**
 * An old date keeps its year, month and day, though Oracle's calendar is then the Julian one. A leap day that
 * PostgreSQL's calendar lacks is held as 28 February and a microsecond, so that any number can be spelled by way of J.
 */
const LEAP_DAY_MARK = "'00:00:00.000001'";

const JULIAN_DAY = `
DECLARE
  day integer := extract(julian FROM moment::date);
  since_march integer := (extract(month FROM moment) + 9) % 12;
  years integer := extract(year FROM moment) + 4800 - since_march / 10;
BEGIN
  IF day >= ${FIRST_GREGORIAN_DAY} THEN RETURN day; END IF;
  day := years * 1461 / 4 + (153 * since_march + 2) / 5 + extract(day FROM moment) - 32083;
  -- Oracle's first year has no leap day.
  IF day < 59 THEN RETURN day + 1; END IF;
  RETURN day + (to_char(moment, 'MMDD') = '0228' AND moment - date_trunc('second', moment) = ${LEAP_DAY_MARK})::integer;
END`;

const JULIAN_DATE = `
DECLARE
  days integer := day + 32082 - (day < 60)::integer;
  years integer := (4 * days + 3) / 1461;
  rest integer := days - 1461 * years / 4;
  since_march integer := (5 * rest + 2) / 153;
  year integer := years - 4800 + since_march / 10;
  result date;
BEGIN
  IF day NOT BETWEEN 1 AND 5373484 THEN RAISE 'ORA-01854: julian date must be between 1 and 5373484'; END IF;
  IF day >= ${FIRST_GREGORIAN_DAY} THEN RETURN to_date(day::text, 'J'); END IF;
  IF year = 0 THEN ${YEAR_OUT_OF_RANGE}; END IF;
  result := make_date(year, (since_march + 2) % 12 + 1, 1) + rest - (153 * since_march + 2) / 5;
  IF rest = 365 AND extract(day FROM result) = 1 THEN RETURN result - 1 + TIME ${LEAP_DAY_MARK}; END IF;
  RETURN result;
END`;

const SPELLED = `
BEGIN${GROUPS.map(
  ({ size, name }) => `
  IF amount >= ${size} THEN RETURN concat_ws(' ', ora.spelled(amount / ${size}), '${name}', ora.spelled(NULLIF(amount % ${size}, 0))); END IF;`,
).join("")}
  IF amount < 20 THEN RETURN split_part('${SMALL_NUMBERS}', ' ', amount + 1); END IF;
  RETURN concat_ws('-', split_part('${TENS}', ' ', amount / 10 - 1), ora.spelled(NULLIF(amount % 10, 0)));
END`;

const SPELLED_ORDINAL = `
DECLARE
  words text := ora.spelled(amount);
BEGIN
  RETURN CASE${ORDINAL_ENDINGS.map(
    ([ending, ordinal]) => `
    WHEN words LIKE '%${ending}' THEN left(words, -${ending.length}) || '${ordinal}'`,
  ).join("")}
    ELSE words || 'TH' END;
END`;

export const calendarHelpers = (): HelperDefinition[] => [
  helper(
    "julian_day",
    "A date's number, as the mask J gives it.",
    procedural("julian_day(moment timestamp)", "integer", "IMMUTABLE STRICT", JULIAN_DAY),
  ),
  helper(
    "julian_date",
    "The date that has this number.",
    procedural("julian_date(day integer)", "timestamp", "IMMUTABLE STRICT", JULIAN_DATE),
  ),
  helper(
    "spelled",
    "A number in English words.",
    procedural("spelled(amount integer)", "text", "IMMUTABLE STRICT", SPELLED),
  ),
  helper(
    "spelled_ordinal",
    "An ordinal number in English words.",
    procedural("spelled_ordinal(amount integer)", "text", "IMMUTABLE STRICT", SPELLED_ORDINAL),
  ),
];
