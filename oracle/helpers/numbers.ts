import { expression, helper, procedural, type HelperDefinition } from "./definition.ts";

/** Works on 32 bits at a time, from the lowest. Rounding down keeps a negative number in two's complement. */
const WIDE_BITAND = `
DECLARE
  word constant numeric := 4294967296;
BEGIN
  IF abs(one) < 9e18 AND abs(other) < 9e18 THEN RETURN ora.bitand(one, other); END IF;
  one := trunc(one);
  other := trunc(other);
  RETURN ora.bitand(mod(mod(one, word) + word, word), mod(mod(other, word) + word, word))
    + word * ora.wide_bitand(floor((one + 0e-20) / word), floor((other + 0e-20) / word));
END`;

const BIN_TO_NUM = `
DECLARE
  digit integer;
  result numeric := 0;
BEGIN
  FOREACH digit IN ARRAY digits LOOP
    IF digit IS NULL THEN RAISE 'ORA-01760: illegal argument for function'; END IF;
    IF digit NOT IN (0, 1) THEN RAISE 'ORA-01428: argument ''%'' is out of range', digit; END IF;
    result := result * 2 + digit;
  END LOOP;
  RETURN result;
END`;

/** Twice the rounded half is the nearest even multiple. */
const TIES_TO_EVEN = `trim_scale(CASE WHEN round(amount, places) - amount = NULLIF(amount - trunc(amount, places), 0)
  THEN 2 * round(amount * 0.5, places) ELSE round(amount, places) END)`;

const RANDOM_TEXT = `
DECLARE
  choices text := CASE upper(kind) WHEN 'L' THEN '[a-z]' WHEN 'A' THEN '[A-Za-z]' WHEN 'X' THEN '[A-Z0-9]' WHEN 'P' THEN '.' ELSE '[A-Z]' END;
BEGIN
  choices := string_agg(chr(code), '') FROM generate_series(32, 126) code WHERE chr(code) COLLATE "C" ~ choices;
  RETURN string_agg(substr(choices, 1 + floor(random() * length(choices))::integer, 1), '') FROM generate_series(1, size);
END`;

export const numberHelpers = (): HelperDefinition[] => [
  helper(
    "mod",
    "A divisor of 0 leaves the number as it is.",
    expression(
      "mod(amount numeric, divisor numeric)",
      "numeric",
      "IMMUTABLE",
      "CASE divisor WHEN 0 THEN amount ELSE mod(amount, NULLIF(divisor, 0)) END",
    ),
  ),
  helper(
    "remainder",
    "The distance from the nearest multiple, which in a tie is the even one.",
    expression(
      "remainder(amount numeric, divisor numeric)",
      "numeric",
      "IMMUTABLE",
      `mod(amount, divisor) - CASE
  WHEN abs(2 * mod(amount, divisor)) > abs(divisor) OR abs(2 * mod(amount, divisor)) = abs(divisor) AND mod(div(amount, divisor), 2) <> 0
  THEN sign(amount) * abs(divisor) ELSE 0 END`,
    ),
  ),
  helper(
    "dbms_random_value",
    "From the lower limit up to, but not including, the upper one.",
    expression(
      "dbms_random_value(low numeric DEFAULT 0, high numeric DEFAULT 1)",
      "numeric",
      "VOLATILE",
      "low + (high - low) * floor(random() * 1e15)::bigint * 1e-15",
    ),
  ),
  helper(
    "bitand",
    "On the whole parts of two numbers.",
    expression(
      "bitand(one numeric, other numeric)",
      "bigint",
      "IMMUTABLE",
      "trunc(one)::bigint & trunc(other)::bigint",
    ),
  ),
  helper(
    "wide_bitand",
    "BITAND for numbers of any size.",
    procedural("wide_bitand(one numeric, other numeric)", "numeric", "IMMUTABLE STRICT", WIDE_BITAND),
  ),
  helper(
    "bin_to_num",
    "The number that has these binary digits.",
    procedural("bin_to_num(VARIADIC digits integer[])", "numeric", "IMMUTABLE STRICT", BIN_TO_NUM),
  ),
  helper(
    "round_ties_to_even",
    "A half goes to the even digit.",
    expression("round_ties_to_even(amount numeric, places integer DEFAULT 0)", "numeric", "IMMUTABLE", TIES_TO_EVEN),
  ),
  helper(
    "nanvl",
    "Replaces NaN.",
    expression(
      "nanvl(amount numeric, substitute numeric)",
      "numeric",
      "IMMUTABLE",
      "CASE amount WHEN 'NaN' THEN substitute ELSE amount END",
    ),
  ),
  helper(
    "dbms_random_string",
    "Random characters of one kind.",
    procedural("dbms_random_string(kind text, size integer)", "text", "VOLATILE", RANDOM_TEXT),
  ),
  helper(
    "dbms_utility_get_time",
    "Hundredths of a second, from an arbitrary start.",
    expression(
      "dbms_utility_get_time()",
      "numeric",
      "VOLATILE",
      "mod(trunc(extract(epoch FROM clock_timestamp()) * 100), 2147483648)",
    ),
  ),
];
