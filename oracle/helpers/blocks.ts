import { errorText } from "../errors/messages.ts";
import { expression, helper, type HelperDefinition, procedural } from "./definition.ts";

const raise = (number: number, cause?: string): string => `RAISE '${errorText(number, "", cause)}';`;
const NO_NUMBER = raise(6502, "character to number conversion error");

const FIT_TEXT = `
BEGIN
  IF length(source) > size THEN ${raise(6502, "character string buffer too small")} END IF;
  RETURN source;
END`;

const FIT_RANGE = `
BEGIN
  IF round(amount) NOT BETWEEN least_one AND greatest_one THEN ${raise(6502)} END IF;
  RETURN amount;
END`;

const IF_OPEN = `
BEGIN
  IF NOT is_open THEN ${raise(1001)} END IF;
  RETURN attribute;
END`;

const VALUE_NUMBER = `
BEGIN
  IF mask IS NULL AND source ~ '^ *-?[0-9]+ *$' THEN RETURN source::numeric; END IF;
  BEGIN
    RETURN CASE WHEN mask IS NULL THEN ora.to_number(source) ELSE ora.to_number(source, mask, marks) END;
  EXCEPTION WHEN raise_exception THEN
    IF starts_with(SQLERRM, 'ORA-01722') THEN ${NO_NUMBER} END IF;
    RAISE;
  END;
END`;

const SERVER_ZONE = "COALESCE(NULLIF(current_setting('ora.server_zone', true), ''), current_setting('timezone'))";

export const blockHelpers = (): HelperDefinition[] => [
  helper(
    "fit_text",
    "Text for a variable, which it must fit with all its blanks.",
    procedural("fit_text(source text, size integer)", "text", "IMMUTABLE STRICT", FIT_TEXT),
  ),
  helper(
    "fit_range",
    "A number for a variable of a subtype with a range.",
    procedural(
      "fit_range(amount numeric, least_one numeric, greatest_one numeric)",
      "numeric",
      "IMMUTABLE STRICT",
      FIT_RANGE,
    ),
  ),
  helper(
    "value_number",
    "TO_NUMBER outside SQL, where a failure is VALUE_ERROR.",
    procedural(
      "value_number(source text, mask text DEFAULT NULL, marks text DEFAULT NULL)",
      "numeric",
      "STABLE",
      VALUE_NUMBER,
    ),
  ),
  helper(
    "server_time",
    "SYSDATE at a moment.",
    expression(
      "server_time(moment timestamptz)",
      "timestamp",
      "STABLE",
      `date_trunc('second', moment AT TIME ZONE ${SERVER_ZONE})`,
    ),
  ),
  helper(
    "new_cursor",
    "A name that no open cursor has.",
    expression("new_cursor()", "refcursor", "VOLATILE", "('cursor ' || gen_random_uuid())::refcursor"),
  ),
  helper(
    "is_open",
    "%ISOPEN of a cursor variable.",
    expression(
      "is_open(portal refcursor)",
      "boolean",
      "VOLATILE",
      "EXISTS (SELECT FROM pg_cursors WHERE name = portal::text)",
    ),
  ),
  helper(
    "if_open",
    "An attribute of a cursor, which must be open.",
    procedural("if_open(is_open boolean, attribute anyelement)", "anyelement", "STABLE", IF_OPEN),
  ),
  helper(
    "difference",
    "A subtraction in which two moments give an interval.",
    ...["timestamp", "timestamptz"].flatMap((type) => [
      expression(`difference(later ${type}, earlier ${type})`, "interval", "STABLE", "ora.elapsed(later, earlier)"),
      expression(
        `difference(moment ${type}, days numeric)`,
        "timestamp",
        "STABLE",
        "ora.minus(moment::timestamp, days)",
      ),
      expression(`difference(moment ${type}, span interval)`, type, "STABLE", "ora.minus(moment, span)"),
    ]),
    expression("difference(one interval, other interval)", "interval", "STABLE", "ora.minus(one, other)"),
  ),
];
