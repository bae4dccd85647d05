import type { Random } from "./random.ts";

export const SAMPLE_TABLE = `
CREATE TABLE sample (id integer PRIMARY KEY, small smallint, whole integer, big bigint, amount numeric(9,2), free numeric,
  word varchar(12), digits varchar(6), padded char(4), moment timestamp(0), day date, exact timestamp(3));
INSERT INTO sample VALUES
  (1, 32000, 2000000000, 4000000000, 0.50, -12.345, 'Ab c', '007', 'NE', '2020-01-31 18:30:05', '2020-02-29', '2020-01-31 18:30:05.750'),
  (2, -3, 7, 0, 1200.00, 0.001, ' é ', '-1.5', 'WEST', '1999-12-31 00:00:00', '2001-01-01', '2021-06-01 00:00:00.000'),
  (3, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);`;

export const SAMPLE_HOSTS = `int count = 3; double ratio = 2.5; char label[8] = "b c"; char nothing[4] = "";`;

type Kind = "N" | "T" | "D" | "C";

/** `@` stands before a column. */
const LEAVES: Readonly<Record<Kind, readonly string[]>> = {
  N: ["@small", "@whole", "@big", "@amount", "@free", "0", "2", "-7", "0.25", "100000", ":count", ":ratio"],
  T: ["@word", "@digits", "(@padded || '')", "'a'", "' '", "'B c'", ":label", ":nothing"],
  D: ["@moment", "@day", "DATE '2020-03-31'", "TO_DATE('15/06/2020 12', 'DD/MM/YYYY HH24')"],
  C: [
    "@padded = 'NE'",
    "@digits = 7",
    "@digits < :count",
    "@whole = '7'",
    "@moment > '01-JAN-20'",
    "@exact > @moment",
    "@word = ''",
  ],
};

/** A capital in braces is a number, text, date or condition. */
const FORMS: Readonly<Record<Kind, readonly string[]>> = {
  N: [
    "({N} + {N})",
    "({N} - {N})",
    "({N} * {N})",
    "({N} / {N})",
    "(- {N})",
    "({D} - {D})",
    "(@digits + {N})",
    "(@digits * 2)",
    "MOD({N}, {N})",
    "ROUND({N})",
    "ROUND({N}, 1)",
    "TRUNC({N}, -1)",
    "ABS({N})",
    "SIGN({N})",
    "CEIL({N})",
    "FLOOR({N})",
    "POWER({N}, 2)",
    "NVL({N}, {N})",
    "NVL({N}, '5')",
    "COALESCE({N}, {N})",
    "NULLIF({N}, {N})",
    "GREATEST({N}, {N})",
    "LENGTH({T})",
    "INSTR({T}, {T})",
    "ASCII({T})",
    "TO_NUMBER(@digits)",
    "MONTHS_BETWEEN({D}, {D})",
    "EXTRACT(YEAR FROM {D})",
    "CASE WHEN {C} THEN {N} ELSE {N} END",
    "CASE {N} WHEN {N} THEN {N} END",
    "CAST({N} AS INTEGER)",
  ],
  T: [
    "({T} || {T})",
    "({T} || {N})",
    "({D} || {T})",
    "(@padded || {T})",
    "CONCAT({N}, {T})",
    "SUBSTR({T}, 2)",
    "SUBSTR({T}, -2, :count)",
    "SUBSTR({N}, 1, 3)",
    "UPPER({T})",
    "LOWER({T})",
    "INITCAP({T})",
    "TRIM({T})",
    "LTRIM({T}, 'aA0')",
    "RTRIM({T})",
    "LPAD({T}, 6, '*')",
    "RPAD({N}, 5)",
    "REPLACE({T}, {T}, {T})",
    "TRANSLATE({T}, 'ab ', 'X')",
    "NVL({T}, {T})",
    "NVL({T}, {N})",
    "LEAST({T}, {T})",
    "TO_CHAR({N})",
    "TO_CHAR({N}, 'FM999G990D00')",
    "TO_CHAR({D})",
    "TO_CHAR({D}, 'Dy DD HH24:MI')",
    "TO_CHAR(@exact)",
    "TO_CHAR(@exact - {D})",
    "('at ' || NVL(@exact, @exact))",
    "TO_CHAR(@exact, 'SS.FF2')",
    "CASE WHEN {C} THEN {T} END",
    "REGEXP_SUBSTR({T}, '[a-z0-9]+')",
  ],
  D: [
    "({D} + MOD({N}, 400))",
    "({D} - MOD({N}, 400))",
    "({D} + 1 / 24)",
    "(:count + {D})",
    "({D} + INTERVAL '90' MINUTE)",
    "TRUNC({D})",
    "TRUNC({D}, 'MM')",
    "ROUND({D})",
    "ADD_MONTHS({D}, :count)",
    "LAST_DAY({D})",
    "NEXT_DAY({D}, 'MONDAY')",
    "NVL({D}, {D})",
    "GREATEST({D}, {D})",
    "CAST(@exact AS DATE)",
    "CASE WHEN {C} THEN {D} ELSE {D} END",
  ],
  C: [
    "{N} = {N}",
    "{N} < {N}",
    "{T} = {T}",
    "{T} > {T}",
    "{D} <= {D}",
    "{N} BETWEEN {N} AND {N}",
    "{N} IN (0, {N}, 7)",
    "{T} NOT IN ('a', {T})",
    "{T} LIKE '%b%'",
    "{N} LIKE '1%'",
    "{T} IS NULL",
    "{N} IS NOT NULL",
    "({C} AND {C})",
    "({C} OR {C})",
    "NOT ({C})",
  ],
};

function of(random: Random, kind: Kind, depth: number): string {
  if (depth === 0 || random.between(0, 4) === 0) return random.pick(LEAVES[kind]);
  return random.pick(FORMS[kind]).replace(/\{(\w)\}/g, (_, inner: Kind) => of(random, inner, depth - 1));
}

/** An expression over a row of `sample` that gives text, and is valid in both SQL and PL/SQL. */
export function anyExpression(random: Random, depth: number): string {
  const whole = random.pick([
    "TO_CHAR({N})",
    "{T}",
    "TO_CHAR({D}, 'YYYY-MM-DD HH24:MI:SS')",
    "CASE WHEN {C} THEN 'y' ELSE 'n' END",
  ]);
  return whole.replace(/\{(\w)\}/, (_, kind: Kind) => of(random, kind, depth));
}
