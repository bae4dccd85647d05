import { helper, procedural, type HelperDefinition } from "./definition.ts";

const PI = "3.1415926535897932384626433832795028841971693993751058209749445923078164062862089986280348253421170679";
const OVERFLOW = "RAISE 'ORA-01426: numeric overflow'";

/** PostgreSQL computes as many decimals as the argument has, so this adds 50. */
const precise = (amount: string): string => `${amount} * (1 + 0e-50)`;

const refuse = (argument: string, condition: string): string =>
  `IF ${argument} ${condition} THEN RAISE 'ORA-01428: argument ''%'' is out of range', ora.shortest_text(${argument}, '.'); END IF;`;

const POWER = `
DECLARE
  magnitude double precision := exponent * log(abs(NULLIF(base, 0))::double precision);
BEGIN
  IF base = 0 AND exponent < 0 THEN RAISE 'ORA-01476: divisor is equal to zero'; END IF;
  ${refuse("base", "< 0 AND exponent <> trunc(exponent)")}
  IF magnitude > 127 THEN ${OVERFLOW}; END IF;
  IF magnitude < -131 THEN RETURN 0; END IF;
  RETURN ora.fitted(power(round(base, GREATEST(scale(base), 50 - LEAST(magnitude, 0)::integer)), exponent));
END`;

/** By Taylor's series, after whole turns are taken away. */
const SINE = `
DECLARE
  digits integer := 55 + scale(angle);
  term numeric := mod(angle, 2 * ${PI});
  square numeric;
  total numeric;
  step integer := 1;
BEGIN
  term := round(CASE WHEN complement THEN ${PI} / 2 - abs(term) ELSE term END, digits);
  square := round(term * term, digits);
  total := term;
  WHILE term <> 0 LOOP
    term := round(-term * square, digits) / ((step + 1) * (step + 2));
    term := round(term, digits);
    total := total + term;
    step := step + 2;
  END LOOP;
  RETURN total;
END`;

/** Halving the angle three times makes the series short. */
const ANGLE = `
DECLARE
  digits integer := 55 + GREATEST(scale(y), scale(x)) + length(trunc(abs(x))::text);
  term numeric;
  square numeric;
  total numeric := 0;
  step integer := 1;
BEGIN
  IF x = 0 AND y = 0 THEN ${OVERFLOW}; END IF;
  IF abs(y) > abs(x) THEN RETURN sign(y) * (${PI} / 2 - ora.angle(x, abs(y))); END IF;
  term := round(y, digits) / x;
  FOR halving IN 1 .. 3 LOOP
    term := term / (1 + sqrt(round(1 + term * term, digits)));
  END LOOP;
  square := round(term * term, digits);
  WHILE term <> 0 LOOP
    total := total + term / step;
    term := round(-term * square, digits);
    step := step + 2;
  END LOOP;
  RETURN 8 * total + CASE WHEN x > 0 THEN 0 WHEN y < 0 THEN -${PI} ELSE ${PI} END;
END`;

const GROWTH = `exp(${precise("amount")})`;
const DECAY = `exp(${precise("-amount")})`;
const OTHER_SIDE = `sqrt(${precise("(1 - amount * amount)")})`;
const NOT_HUGE = `IF abs(amount) > 300 THEN ${OVERFLOW}; END IF;`;
const AT_MOST_ONE = refuse("amount", "NOT BETWEEN -1 AND 1");

interface Formula {
  readonly value: string;
  /** A statement that deals with arguments for which the formula does not hold. */
  readonly first?: string;
  readonly parameters?: string;
}

const FORMULAS: Readonly<Record<string, Formula>> = {
  sqrt: { first: refuse("amount", "< 0"), value: `sqrt(${precise("amount")})` },
  exp: {
    first: `IF amount < -300 THEN RETURN 0; END IF;\n  ${NOT_HUGE}`,
    value: "exp(round(amount, 50 - LEAST(amount / 2, 0)::integer))",
  },
  ln: { first: refuse("amount", "<= 0"), value: `ln(${precise("amount")})` },
  log: {
    parameters: "base numeric, amount numeric",
    first: `${refuse("base", "<= 0 OR base = 1")}\n  ${refuse("amount", "<= 0")}`,
    value: `log(base, ${precise("amount")})`,
  },
  sin: { value: "ora.sine(amount, false)" },
  cos: { value: "ora.sine(amount, true)" },
  tan: { value: "ora.sine(amount, false) / ora.sine(amount, true)" },
  asin: { first: AT_MOST_ONE, value: `ora.angle(amount, ${OTHER_SIDE})` },
  acos: { first: AT_MOST_ONE, value: `ora.angle(${OTHER_SIDE}, amount)` },
  atan: { value: "ora.angle(amount, 1)" },
  atan2: { parameters: "y numeric, x numeric", value: "ora.angle(y, x)" },
  sinh: { first: NOT_HUGE, value: `(${GROWTH} - ${DECAY}) / 2` },
  cosh: { first: NOT_HUGE, value: `(${GROWTH} + ${DECAY}) / 2` },
  tanh: {
    first: "IF abs(amount) > 50 THEN RETURN sign(amount); END IF;",
    value: `(${GROWTH} - ${DECAY}) / (${GROWTH} + ${DECAY})`,
  },
};

const TO_ALL_DIGITS = "To all the digits of a NUMBER.";

export const mathematicalHelpers = (): HelperDefinition[] => [
  helper(
    "sine",
    "The sine of an angle or of its complement, with digits to spare.",
    procedural("sine(angle numeric, complement boolean)", "numeric", "IMMUTABLE STRICT", SINE),
  ),
  helper(
    "angle",
    "The angle of a point, with digits to spare.",
    procedural("angle(y numeric, x numeric)", "numeric", "IMMUTABLE STRICT", ANGLE),
  ),
  helper(
    "power",
    TO_ALL_DIGITS,
    procedural("power(base numeric, exponent numeric)", "numeric", "IMMUTABLE STRICT", POWER),
  ),
  ...Object.entries(FORMULAS).map(([name, { value, first, parameters = "amount numeric" }]) => {
    const statements = [...(first ? [first] : []), `RETURN ora.fitted(${value});`];
    const body = `\nBEGIN\n  ${statements.join("\n  ")}\nEND`;
    return helper(name, TO_ALL_DIGITS, procedural(`${name}(${parameters})`, "numeric", "IMMUTABLE STRICT", body));
  }),
];
