import { afterAll, beforeAll, expect, test } from "@jest/globals";
import { columnText, AMERICAN } from "../../runtime/src/proc/column-text.ts";
import { answer, examples } from "./answers.ts";
import { Random } from "./random.ts";
import { OracleServer } from "./server.ts";

let server: OracleServer;
beforeAll(async () => {
  server = await OracleServer.start();
  await server.postgres("SET timezone = 'Europe/Madrid'");
});
afterAll(() => server.client.end());

test.each(
  examples(`
  ora.divide(1, 3) => 0.${"3".repeat(40)}
  ora.divide(20, 3) => 6.${"6".repeat(37)}7
  ora.divide(10, 4), ora.divide(0, 7), ora.divide(NULL, 0), ora.divide(6::smallint, '3') => 2.5|0|NULL|2
  ora.divide(1e-100, 1e100) => 0
  ora.divide(1e100, 1e-100) => ORA-01426
  ora.divide(1, 0) => division by zero
  ora.fitted(ora.divide(1, 3) + 1), ora.fitted(1.50), ora.fitted(0.0) => 1.${"3".repeat(38)}|1.5|0
  ora.wide(32767::smallint) + ora.wide(1::smallint), pg_typeof(ora.wide(1::bigint)), ora.wide(NULL) => 32768|bigint|NULL
  pg_typeof(ora.wide(1.5)), pg_typeof(ora.wide(1::real)), pg_typeof(ora.wide(current_date)) => numeric|real|date
  ora.plus(date '2024-01-31', 0.5), ora.plus(1, date '2024-01-31') => 2024-01-31 12:00:00|2024-02-01 00:00:00
  ora.plus(date '2024-01-31', NULL), ora.plus('1', timestamp '2024-01-31'), ora.plus('1', 2) => NULL|2024-02-01 00:00:00|3
  ora.plus(timestamptz '2024-03-30 12:00:00.9', 1) => 2024-03-31 12:00:00
  ora.plus(timestamptz '2024-03-30 12:00', interval '1 day') => 2024-03-31 13:00:00+02
  ora.plus(interval '2 months', date '2024-01-31') => 2024-03-31 00:00:00
  ora.plus(date '2024-01-31', interval '1 month') => ORA-01839
  ora.minus(timestamp '2024-02-29', interval '1 year') => ORA-01839
  ora.plus(date '9999-12-31', 1) => ORA-01841
  ora.minus(date '4712-01-02 BC', 1), ora.plus(timestamp '9999-12-31 23:59:59', interval '0.99 s') => 4712-01-01 00:00:00 BC|9999-12-31 23:59:59.99
  ora.minus(date '2000-01-01', 1e9) => ORA-01841
  ora.minus(date '4712-01-01 BC', 0.00001) => ORA-01841
  ora.minus(date '2000-01-01', interval '9000 years') => ORA-01841
  ora.plus(timestamp 'infinity', 1), ora.plus(timestamp '-infinity', interval '1 day') => infinity|-infinity
  ora.minus(date '2024-04-01', date '2024-03-01'), ora.minus(date '2024-04-01', '2024-03-31 12:00') => 31|0.5
  ora.minus(timestamptz '2024-04-01', timestamp '2024-03-01'), ora.minus(localtimestamp, NULL) => 31|NULL
  ora.plus(interval '20 hours', interval '5 hours'), ora.minus(interval '1 day', interval '1 hour') => 1 day 01:00:00|23:00:00
  ora.elapsed(timestamp '2024-03-01 01:00', timestamp '2024-03-03 06:00') => -2 days -05:00:00
  ora.elapsed(timestamptz '2024-04-01', timestamptz '2024-03-31'), ora.elapsed(date '2024-04-01', date '2024-03-31') => 23:00:00|1 day
  ora.times(interval '10 hours', 2.5), ora.divide(interval '1 day', 3), ora.times(interval '1 year', ora.divide(1, 3)) => 1 day 01:00:00|08:00:00|4 mons
  ora.divide(interval '1 year', 5) => 2 mons
  ora.numtodsinterval(200000, 'second'), ora.numtodsinterval(-1.5, ' DAY ') => 2 days 07:33:20|-1 days -12:00:00
  ora.numtoyminterval(1.6, 'MONTH'), ora.numtoyminterval(-1.5, 'year') => 2 mons|-1 years -6 mons
  ora.numtodsinterval(1, 'MONTH') => ORA-01760
  ora.numtodsinterval(1e9, 'DAY') => ORA-01873
  ora.to_dsinterval('-1 2:03:04.5'), ora.to_dsinterval('P1DT36H') => -1 days -02:03:04.5|2 days 12:00:00
  ora.to_dsinterval('1 24:00:00') => ORA-01850
  ora.to_dsinterval('P1Y') => ORA-01867
  ora.to_yminterval('-01-02'), ora.to_yminterval('P1Y14M3D') => -1 years -2 mons|2 years 2 mons
  ora.to_yminterval('1-12') => ORA-01843
  ora.to_char(interval '12 years 5 months'), ora.to_char(interval '-26.5 hours') => +12-05|-01 02:30:00.000000
  ora.interval_text('0', true, 9, 0), ora.interval_text('123 days 1.25 s', false, 2, 9), ora.interval_text('1 s', false, 1, 0) => +000000000-00|+123 00:00:01.250000000|+0 00:00:01
  ora.timestamp_text(timestamp '2024-03-05 14:30:15.25'), ora.timestamp_text(timestamp '2024-03-05', 0) => 05-MAR-24 02.30.15.250000 PM|05-MAR-24 12.00.00 AM
  ora.timestamp_text(timestamptz '2024-03-05 14:30:15.25', 3) => 05-MAR-24 02.30.15.250 PM EUROPE/MADRID
  ora.to_char(timestamptz '2024-07-05 12:00Z', 'HH24 TZH:TZM TZD "TZR"') => 14 +02:00 CEST TZR
  ora.to_char(date '2024-07-05', 'TZH') => ORA-01821
  ora.as_date(timestamp '2023-12-31 23:59:59.8'), ora.to_date('2023 59.8', 'YYYY SS.FF')::time => 2023-12-31 23:59:59|00:00:59
  ora.to_timestamp('2023 59.8', 'YYYY SS.FF')::time => 00:00:59.8
`),
)("%s is %s", async (expressions, expected) => {
  expect(await answer(server, expressions)).toBe(expected);
});

/** Long division in base 100, to 20 digits. */
function quotient(dividend: bigint, divisor: bigint): string {
  let places = -100;
  const scaled = (extra: bigint): bigint =>
    (extra * dividend * 100n ** BigInt(places + 100)) / (divisor * 100n ** 100n);
  while (scaled(1n) < 100n ** 19n) places++;
  return `${(scaled(2n) + 1n) / 2n}e${-2 * places}`;
}

test("quotients of every size have 20 digits of base 100", async () => {
  const random = new Random(1);
  const number = (): bigint =>
    BigInt(random.between(1, 99_999)) * 10n ** BigInt(random.pick([0, random.between(0, 45)]));
  const rows = Array.from({ length: 300 }, () => {
    const dividend = number();
    const divisor = number();
    return `(${dividend}, ${divisor}, ${quotient(dividend, divisor)})`;
  });
  expect(
    await server.postgres(`SELECT * FROM (VALUES ${rows.join()}) sample (a, b, q) WHERE ora.divide(-a, b) <> -q`),
  ).toEqual([]);
});

test("SYSDATE is in the server's zone, where that is known", async () => {
  const ahead = "round(extract(epoch FROM ora.now() - localtimestamp) / 3600), ora.clock() - ora.now() < '1 minute'";
  expect(await answer(server, ahead)).toBe("0|t");
  await server.postgres("BEGIN; SET LOCAL timezone = 'UTC'; SET LOCAL ora.server_zone = 'Asia/Tokyo'");
  expect(await answer(server, ahead)).toBe("9|t");
  await server.postgres("SET LOCAL timezone = 'Europe/Paris'; SET LOCAL ora.server_zone = 'CET'");
  expect(await answer(server, ahead)).toBe("0|t");
  await server.postgres("COMMIT");
  expect(await answer(server, ahead)).toBe("0|t");
});

test.each([
  ["interval '-14 months'", "-01-02"],
  ["'0'::interval year to month", "+00-00"],
  ["interval '0'", "+00 00:00:00.000000"],
  ["interval '100 days -1.5 seconds'", "+99 23:59:58.500000"],
  ["'-50 hours'::interval day to second(2)", "-02 02:00:00.00"],
])("%s is fetched as %s", async (value, text) => {
  const { rows, fields } = await server.client.query<string[]>({
    text: `SELECT (${value})::text, ${value}`,
    rowMode: "array",
  });
  const column = { type: fields[1]?.dataTypeID ?? 0, modifier: fields[1]?.dataTypeModifier ?? 0 };
  expect(columnText(rows[0]?.[0] ?? "", column, AMERICAN, 40)).toBe(text);
});
