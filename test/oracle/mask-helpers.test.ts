import { afterAll, beforeAll, expect, test } from "@jest/globals";
import { formatDate } from "../../oracle/formats/date-text.ts";
import { maskKind } from "../../oracle/formats/masks.ts";
import { AMERICAN, columnText } from "../../runtime/src/proc/column-text.ts";
import { OID } from "../../runtime/src/sql/type-oids.ts";
import { answer, examples } from "./answers.ts";
import { OracleServer } from "./server.ts";

let server: OracleServer;
beforeAll(async () => {
  server = await OracleServer.start();
});
afterAll(() => server.client.end());

test.each([
  ["2024-03-02", "DDSP Ddspth ddthsp MISPTH", "TWO Second second ZEROETH"],
  ["2024-12-20", "MmSPTH, DdSpth", "Twelfth, Twentieth"],
  ["2024-03-02", "Year/SYEAR/YYYYSP", "Twenty Twenty-Four/ TWENTY TWENTY-FOUR/TWO THOUSAND TWENTY-FOUR"],
  ["2005-03-02", "year Y,YYY SCC fmSCC CCTH", "two thousand five 2,005  21 21 21ST"],
  ["2015-01-10 09:05:03", "DL TS", "Saturday, January 10, 2015 9:05:03 AM"],
  ["2015-01-10", "DS", "1/10/2015"],
  ["0044-03-15 BC", "SYYYY YYYY B.C. ad SCC SYEAR", "-0044 0044 B.C. bc -01 -FORTY-FOUR"],
  ["4712-01-01 BC", "J", "0000001"],
  ["0001-01-01", "J DY D", "1721424 SAT 7"],
  ["1582-10-04", "J DY", "2299160 THU"],
  ["1582-10-15", "J DY", "2299161 FRI"],
])("%s by '%s' is '%s'", async (moment, mask, text) => {
  expect(await answer(server, `ora.to_char(timestamp '${moment}', '${mask}')`)).toBe(text);
  expect(formatDate(moment, mask)).toBe(text);
});

test.each([
  "JSP Jspth J D Day",
  "SYEAR Year SYYYY Y,YYY fmY,YYY SYYYYTH",
  "SCC CCSP BC a.d. RM Rm DAY MONTH",
  "DDDSPTH SSSSSsp IYYY IW WW",
  "DL TS",
])("the runtime prints %s as the server does, in all ages", async (mask) => {
  const rows = await server.postgres(
    `SELECT moment, ora.to_char(moment, $1, 'SPANISH')
       FROM generate_series(timestamp '4712-01-05 BC', '9999-12-31', '17891 days 3671 seconds') moment`,
    [mask],
  );
  expect(rows.map(([moment]) => formatDate(moment ?? "", mask, "SPANISH"))).toEqual(rows.map(([, text]) => text));
});

test.each(["DD-MON-RR", "dd Mon rrrr hh:mi pm", "yy/mon HH12.SS AM"])(
  "%s is the same by the quick way",
  async (mask) => {
    expect(
      await server.postgres(`SELECT moment FROM generate_series(timestamp '0100-01-05 BC', '9999-12-31', '17891 days 3671 seconds') moment
      WHERE ora.to_char(moment, '${mask}') <> ora.to_char(moment, 'FX${mask}')`),
    ).toEqual([]);
  },
);

test("a day's number comes back from its date, on the leap days of the Julian calendar too", async () => {
  const days = `SELECT generate_series(1, 3000) UNION SELECT generate_series(1721424, 1723000)
    UNION SELECT generate_series(2268900, 2269100) UNION SELECT generate_series(2299100, 2299200) UNION SELECT 5373484`;
  expect(
    await server.postgres(
      `SELECT day FROM (${days}) days (day) WHERE ora.to_char(ora.to_date(day::text, 'J'), 'fmJ') <> day::text`,
    ),
  ).toEqual([]);
});

test.each(
  examples(`
  ora.to_char(ora.to_date('1000215', 'J'), 'Jsp') => One Million Two Hundred Fifteen
  ora.to_date('0', 'J') => ORA-01854
  ora.to_date('-44/03/15', 'SYYYY/MM/DD'), ora.to_date('15 3 44 bc', 'DD MM YYYY AD') => 0044-03-15 00:00:00 BC|0044-03-15 00:00:00 BC
  ora.to_date('-4713 1', 'SYYYY MM') => ORA-01841
  ora.to_date('2,024-02', 'Y,YYY-MM'), ora.to_date('1/10/2015 9:05:03 PM', 'DS TS') => 2024-02-01 00:00:00|2015-01-10 21:05:03
  ora.to_date('Saturday, January 10, 2015', 'DL') => 2015-01-10 00:00:00
  ora.to_date('MIÉRCOLES 2022-08-24', 'DAY YYYY-MM-DD', 'SPANISH') => 2022-08-24 00:00:00
  ora.to_date('2022 231 08 19 6 3661 01', 'YYYY DDD MM DD D SSSSS MI') => 2022-08-19 01:01:01
  ora.to_date('2459811 2021', 'J YYYY') => ORA-01831
  ora.to_date('2459811 1', 'J DDD') => ORA-01832
  ora.to_date('100 2022-08-19', 'DDD YYYY-MM-DD') => ORA-01833
  ora.to_date('100 2022-04-19', 'DDD YYYY-MM-DD') => ORA-01834
  ora.to_date('MON 2022-08-23', 'DY YYYY-MM-DD') => ORA-01835
  ora.to_date('3661 2', 'SSSSS HH24') => ORA-01836
  ora.to_date('3661 2', 'SSSSS MI') => ORA-01837
  ora.to_date('3661 2', 'SSSSS SS') => ORA-01838
  ora.to_date('2023 366', 'YYYY DDD') => ORA-01848
  ora.to_date('86400', 'SSSSS') => ORA-01853
  ora.to_date('1 JAN', 'MM MON') => ORA-01816
  ora.to_date('10 PM', 'HH24 AM') => ORA-01818
  ora.to_date('1 AD', 'SYYYY BC') => ORA-01819
  ora.to_date('TWO', 'DDSP') => ORA-01820
  ora.to_char(localtimestamp, 'E') => ORA-01821
  ora.to_timestamp('05-MAR-24 02.30.15 PM') => 2024-03-05 14:30:15
  ora.to_timestamp('2024 +01', 'YYYY TZH') => ORA-01821
  ora.to_timestamp_tz('1999-12-01 11:00-8:30', 'YYYY-MM-DD HH:MI TZH:TZM') => 1999-12-01 19:30:00+00
  ora.to_timestamp_tz('01-JUL-24 02.00.00.5 PM Europe/Madrid'), ora.to_timestamp_tz('2024-01', 'YYYY-MM') => 2024-07-01 12:00:00.5+00|2024-01-01 00:00:00+00
  ora.to_char(1994, 'RN'), ora.to_char(3.6, 'fmrn'), ora.to_char(1e12, 'FMRN') =>         MCMXCIV|iv|###############
  ora.to_char(-1234.5, 'TME'), ora.to_char(0.01, 'tme'), ora.to_char(1e63, 'TM9') = 1e63::text, ora.to_char(1e64, 'TM') => -1.2345E+03|1E-02|t|1E+64
  ora.to_char(12.5, 'L99.9'), ora.to_char(-12, 'C99'), ora.to_char(12, 'FM99U'), ora.to_char(1.5, 'FM9L99') =>           $12.5|    -USD12|12$|1$5
  ora.to_char(-1e4, 'L99G999D99MI', 'NLS_NUMERIC_CHARACTERS = '',.'' NLS_CURRENCY = ''Doubloons!''') => Doubloons!10.000,00-
  ora.to_char(5, 'FM9D0C', 'nls_iso_currency=Japan'), ora.to_char(0.5, 'B00.9') => 5.0JPY|   .5
  ora.to_number('-kr100', 'L9G999D99', 'NLS_CURRENCY=''kr'''), ora.to_number('12USD', '99C'), ora.to_number('1.5E+02', '9.9EEEE') => -100|12|150
  ora.to_char(ora.divide(2, 3)), ora.to_char(ora.divide(-20, 3)) => .${"6".repeat(38)}7|-6.${"6".repeat(36)}7
  ora.to_char(1e39), ora.to_char(1e40), ora.to_char(-1e-100) => 1${"0".repeat(39)}|1.${"0".repeat(34)}E+40|-1.${"0".repeat(32)}E-100
  ora.to_char(0.0), ora.to_char(-0.50), ora.to_char(100.010), ora.to_char('NaN'::numeric, '99') => 0|-.5|100.01|###
  ora.to_number('1e126') => ORA-01426
`),
)("%s is %s", async (expressions, expected) => {
  expect(await answer(server, expressions)).toBe(expected);
});

test.each(["NaN", "Infinity", "-inf", "0x1F", "0o7", "1_000"])("no helper takes %s for a number", async (text) => {
  for (const mask of ["", ", '99999999'", ", '9.9EEEE'", ", 'XXXXXXXXX'"])
    expect(await answer(server, `ora.to_number('${text}'${mask})`)).toBe("ORA-01722");
});

test.each([",999", "9,999D99", "L99C", "S99MI", "TM9E", "9.9.9"])("'%s' is no mask", async (mask) => {
  expect(maskKind(mask)).toBeUndefined();
  expect(await answer(server, `ora.to_char(1, '${mask}')`)).toBe("ORA-01481");
});

test("a timestamp is fetched with the digits of its type, and with its offset", () => {
  expect(columnText("2024-03-05 14:30:15.25", { type: OID.timestamp, modifier: 3 }, AMERICAN, 40)).toBe(
    "05-MAR-24 02.30.15.250 PM",
  );
  expect(columnText("2024-03-05 14:30:15-03:30", { type: OID.timestamptz, modifier: 1 }, AMERICAN, 40)).toBe(
    "05-MAR-24 02.30.15.0 PM -03:30",
  );
});
