import { afterAll, beforeAll, expect, test } from "@jest/globals";
import { formatDate } from "../../oracle/formats/date-text.ts";
import { numbered } from "../../oracle/index.ts";
import { Random } from "./random.ts";
import { OracleServer } from "./server.ts";

const SAMPLES = 600;

/** Where orafce answers otherwise, and what Oracle's SQL Language Reference says there. */
interface Disagreement {
  readonly when: string;
  readonly manual: string;
}

type Comparison = readonly [oracle: string, orafce: string, disagreement?: Disagreement];

const UNITS = ["CC", "YYYY", "IYYY", "Q", "MM", "WW", "IW", "W", "DD", "DAY", "HH", "MI"];
const DATE_MASKS = [
  "YYYY-MM-DD HH24:MI:SS",
  "DD-MON-YY",
  "Day Month Dy Mon",
  "day month",
  "DDD D Q WW IW IYYY J CC",
  "HH12:MI AM",
  "hh:mi p.m.",
  'YYY Y "week" W',
  "RM DDTH",
];
const NUMBER_MASKS = [
  "99999",
  "9,999,999.99",
  "000000.000",
  "99990.9",
  "S99999",
  "99999MI",
  "99999PR",
  "FM999990.00",
  "FM99999.99",
  "999G999D99",
  "99999V99",
  "99",
];

const POSITION_ZERO = { when: "i = 0", manual: "INSTR: the position must not be 0, so nothing is found" };
const NEGATIVE_ZERO = { when: "n < 0 AND round(n) = 0", manual: "Number formats: a negative value gets its sign" };

const ROUNDING: Readonly<Record<string, Disagreement>> = {
  CC: {
    when: "extract(year FROM d) % 100 = 50",
    manual: "CC: a century runs from 01 to 00, so 50 is in its first half",
  },
  IYYY: {
    when: "to_char(d, 'MMDD') NOT BETWEEN '0104' AND '1228'",
    manual: "Year: rounds up on July 1, so to the nearest start",
  },
  IW: {
    when: "to_char(d, 'MMDD') NOT BETWEEN '0104' AND '1227'",
    manual: "IW: the week starts on Monday, across a new year too",
  },
};

const NUMBER_FORMATS: Readonly<Record<string, Disagreement>> = {
  "99999": NEGATIVE_ZERO,
  S99999: NEGATIVE_ZERO,
  "99999MI": NEGATIVE_ZERO,
  "99999PR": NEGATIVE_ZERO,
  "99": { when: `abs(n) >= 99.5 OR ${NEGATIVE_ZERO.when}`, manual: "Number formats: # replaces the whole value" },
};

const COMPARISONS: readonly Comparison[] = [
  ["SUBSTR(s, i)", "oracle.substr(s, i)"],
  ["SUBSTR(s, i, j)", "oracle.substr(s, i, j)"],
  ["INSTR(s, t)", "oracle.instr(s, t)"],
  ["INSTR(s, t, i)", "oracle.instr(s, t, i)", POSITION_ZERO],
  ["INSTR(s, t, i, k)", "oracle.instr(s, t, i, k)", POSITION_ZERO],
  ["LPAD(s, i, t)", "oracle.lpad(s, i, t)"],
  ["RPAD(c, i)", "oracle.rpad(c, i)"],
  ["LTRIM(s, t)", "oracle.ltrim(s, t)"],
  ["RTRIM(c, t)", "oracle.rtrim(c, t)"],
  ["LENGTH(c)", "oracle.length(c)"],
  ["NVL(s, t)", "oracle.nvl(s, t)"],
  ["NVL2(s, i, j)", "oracle.nvl2(s, i, j)"],
  ["DECODE(s, t, i, 'a', j, k)", "oracle.decode(s, t, i, 'a', j, k)"],
  ["LNNVL(i > j)", "oracle.lnnvl(i > j)"],
  ["GREATEST(i, j, k)", "oracle.greatest(i, j, k)"],
  ["LEAST(s, t)", "oracle.least(s, t)"],
  ["MOD(i, j)", "oracle.mod(i, j)"],
  [
    "REMAINDER(i, k)",
    "oracle.remainder(i, k)",
    {
      when: "2 * abs(mod(i, k)) = k OR i IS NULL",
      manual: "REMAINDER: a tie goes to the even quotient; NULL gives NULL",
    },
  ],
  ["BITAND(i, j)", "oracle.bitand(i, j)"],
  ["REGEXP_COUNT(s, 'a+', k)", "oracle.regexp_count(s, 'a+', k)"],
  ["REGEXP_INSTR(s, 'a.', 1, k)", "oracle.regexp_instr(s, 'a.', 1, k)"],
  ["REGEXP_SUBSTR(s, '[^ ]+', 1, k)", "oracle.regexp_substr(s, '[^ ]+', 1, k)"],
  ["REGEXP_REPLACE(s, '(a)(b)', '\\2\\1')", "oracle.regexp_replace(s, '(a)(b)', '\\2\\1')"],
  ["ADD_MONTHS(d, i)", "oracle.add_months(d::timestamptz, i)"],
  ["LAST_DAY(d)", "oracle.last_day(d::timestamptz)"],
  ["NEXT_DAY(d, 'TUESDAY')", "oracle.next_day(d::timestamptz, 'TUESDAY')"],
  [
    "TO_CHAR(ROUND(MONTHS_BETWEEN(d, e), 8))",
    "ora.to_char(round(oracle.months_between(d::timestamptz, e::timestamptz), 8))",
    { when: "d::time <> e::time", manual: "MONTHS_BETWEEN: the time of day counts" },
  ],
  ["ROUND((d - e) * 86400)", "round((d::oracle.date OPERATOR(oracle.-) e::oracle.date)::numeric * 86400)"],
  ["CAST(d AS DATE) + i", "d::oracle.date OPERATOR(oracle.+) i"],
  ...UNITS.flatMap((unit): Comparison[] => [
    [
      `TRUNC(d, '${unit}')`,
      `oracle.trunc(d, '${unit}')`,
      unit === "CC" ? { when: "extract(year FROM d) = 2000", manual: "CC: 2000 is in the 20th century" } : undefined,
    ],
    [`ROUND(d, '${unit}')`, `oracle.round(d, '${unit}')`, ROUNDING[unit]],
  ]),
  ["TO_CHAR(n)", "oracle.to_char(n)", { when: "abs(n) < 1", manual: "Number format 9: leading zeros are blank" }],
  ["TO_NUMBER(TO_CHAR(n)) - n", "oracle.to_number(n::text) - n"],
  // orafce leaves masks to PostgreSQL's own functions.
  ...DATE_MASKS.map((mask): Comparison => [`TO_CHAR(d, 'FX${mask}')`, `to_char(d, '${mask}')`]),
  ...NUMBER_MASKS.map((mask): Comparison => [`TO_CHAR(n, '${mask}')`, `to_char(n, '${mask}')`, NUMBER_FORMATS[mask]]),
  ...["YYYYMMDDHH24MISS", "DD/MM/YYYY", "DD Month YYYY HH:MI AM", "YYYY DDD SSSSS", "J"].map((mask): Comparison => {
    const text = `TO_CHAR(d, '${mask}')`;
    return [`TO_DATE(${text}, '${mask}')`, `oracle.to_date(${text}, '${mask}')`];
  }),
];

function sampleRows(): string {
  const random = new Random(5);
  const text = (longest: number): string =>
    `NULLIF('${Array.from({ length: random.between(0, longest) }, () => random.pick([..."aab "])).join("")}', '')`;
  const moment = (): string => {
    const day = new Date(
      Date.UTC(
        random.between(1940, 2060),
        random.between(0, 11),
        random.pick([0, 1, 15, 16, 28, random.between(1, 31)]),
      ),
    );
    return `'${new Date(day.getTime() + random.pick([0, 43_200, random.between(0, 86_399)]) * 1000).toISOString()}'`;
  };
  const small = (): string => (random.between(0, 20) ? String(random.between(-9, 9)) : "NULL");
  const amount = (): string =>
    `${random.pick(["", "-"])}${random.between(0, 10 ** random.between(0, 4))}.${random.pick(["0", "5", random.between(0, 999)])}`;
  return Array.from(
    { length: SAMPLES },
    () =>
      `(${[text(8), text(2), text(6), small(), small(), random.between(1, 3), amount(), moment(), moment()].join()})`,
  ).join();
}

let server: OracleServer;
beforeAll(async () => {
  server = await OracleServer.start(`CREATE EXTENSION orafce;
    CREATE TABLE sample (s text, t text, c char(6), i integer, j integer, k integer, n numeric, d timestamp, e timestamp);
    INSERT INTO sample VALUES ${sampleRows()}`);
  await server.postgres("SET timezone = 'UTC'; SET lc_numeric = 'C'");
});
afterAll(() => server.client.end());

test.each(COMPARISONS.map(([oracle, orafce, disagreement]) => ({ oracle, orafce, disagreement })))(
  "$oracle agrees with orafce",
  async ({ oracle, orafce, disagreement }) => {
    const ours = numbered(server.compiled(`SELECT ${oracle} AS ours, sample.* FROM sample`));
    // orafce gives empty text where Oracle, for which that is NULL, cannot.
    const differences =
      await server.postgres(`SELECT ${disagreement?.when ?? "false"}, concat_ws('|', ours, theirs), s, t, c, i, j, k, n, d, e
    FROM (${ours}) mine, LATERAL (SELECT NULLIF((${orafce})::text, '') AS theirs) other WHERE ours::text IS DISTINCT FROM theirs`);
    expect(
      differences
        .filter(([settled]) => settled !== "t")
        .slice(0, 3)
        .map(String),
    ).toEqual([]);
    expect(differences.length > 0).toBe(disagreement !== undefined);
  },
);

test.each([...DATE_MASKS, "fmDD Month fmMM ddth SSSSS RRRR", "SYYYY A.D. SSXFF3"])(
  "the runtime prints %s as the server does",
  async (mask) => {
    const rows = await server.postgres("SELECT d, ora.to_char(d, $1, 'SPANISH') FROM sample", [mask]);
    expect(rows.map(([moment]) => formatDate(moment ?? "", mask, "SPANISH"))).toEqual(rows.map(([, text]) => text));
  },
);
