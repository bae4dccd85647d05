import { expression, helper, procedural, type HelperDefinition } from "./definition.ts";
import { scaledInterval } from "./intervals.ts";

/** The powers of 100 from 1e-6 to 1e12, between which nearly all numbers lie. */
const USUAL_SIZES = `'{${Array.from({ length: 10 }, (_, step) => `1e${2 * step - 6}`).join()}}'::numeric[]`;

/** Returns `amount` with 20 digits of base 100, if it is of a usual size. */
const returnIfUsual = (amount: string): string => `
  IF size BETWEEN 1 AND 9 THEN RETURN trim_scale(round(${amount}, 46 - 2 * size)); END IF;`;

const FITTED = `
DECLARE
  size integer := width_bucket(abs(amount), ${USUAL_SIZES});
BEGIN${returnIfUsual("amount")}
  IF abs(amount) < 1e-130 THEN RETURN 0; END IF;
  IF abs(amount) >= 1e126 THEN RAISE 'ORA-01426: numeric overflow'; END IF;
  RETURN trim_scale(round(amount, 170 - 2 * ((length(trunc(abs(amount) * 1e130)::text) + 1) / 2)));
END`;

/** PostgreSQL gives a quotient as many decimals as its dividend has. */
const QUOTIENT = `
DECLARE
  quotient numeric := (dividend + 0e-64) / divisor;
  size integer := width_bucket(abs(quotient), ${USUAL_SIZES});
BEGIN${returnIfUsual("quotient")}
  RETURN CASE dividend WHEN 0 THEN 0 ELSE ora.fitted((dividend + 0e-210) / divisor) END;
END`;

export const divisionHelpers = (): HelperDefinition[] => [
  helper(
    "fitted",
    "Rounds to what a NUMBER holds: 20 digits of base 100.",
    procedural("fitted(amount numeric)", "numeric", "IMMUTABLE STRICT", FITTED),
    // A quotient plus a column of unknown type may be a date.
    expression("fitted(value anyelement)", "anyelement", "IMMUTABLE", "value"),
  ),
  helper(
    "divide",
    "A quotient with as many digits as Oracle gives it.",
    procedural("divide(dividend numeric, divisor numeric)", "numeric", "IMMUTABLE STRICT", QUOTIENT),
    expression(
      "divide(span interval, divisor numeric)",
      "interval",
      "IMMUTABLE",
      scaledInterval((amount) => `(${amount} + 0e-20) / divisor`),
    ),
  ),
  helper(
    "wide",
    "Gives a small whole number 64 bits, and leaves any other value as it is.",
    // As `numeric`, a sum could not be looked up in the index of an integer column.
    ...["smallint", "integer"].map((type) => expression(`wide(value ${type})`, "bigint", "IMMUTABLE", "value::bigint")),
    // A value of no type, such as NULL, is taken as text.
    ...["text", "bpchar", "anyelement"].map((type) => expression(`wide(value ${type})`, type, "IMMUTABLE", "value")),
  ),
];
