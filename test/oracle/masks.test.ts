import { afterAll, beforeAll, expect, test } from "@jest/globals";
import { helperScript, INSTALLED_QUERY } from "../../oracle/helpers/index.ts";
import { numbered } from "../../oracle/index.ts";
import { OracleServer } from "./server.ts";

let server: OracleServer;
beforeAll(async () => {
  server = await OracleServer.start();
});
afterAll(() => server.client.end());

/** The value, or the error's number. */
async function outcome(expression: string): Promise<string | undefined> {
  return server.rows(`SELECT ${expression} FROM dual`).then(
    ([value]) => value,
    (error: Error) => /^ORA-\d+/.exec(error.message)?.[0] ?? error.message,
  );
}

test.each([
  [-1234567890, "9999999999S", "1234567890-"],
  [0, "99.99", "   .00"],
  [-0.2, "90.99", " -0.20"],
  [0, "B9999", "     "],
  [123.456, "9.9EEEE", "  1.2E+02"],
  [123.456, "FM9.9EEEE", "1.2E+02"],
  [123, "FM999.009", "123.00"],
  [123.45, "FML999.99", "$123.45"],
  [-1234.5, "$99,990.99", " -$1,234.50"],
  [255, "FM0XXX", "00FF"],
  [0.5, "TM9", ".5"],
  [1000, "999", "####"],
  [1, "9Z", "ORA-01481"],
])("TO_CHAR(%d, '%s') is '%s'", async (number, mask, text) => {
  expect(await outcome(`TO_CHAR(${number}, '${mask}')`)).toBe(text);
});

test.each([
  ["TO_NUMBER(' 1e2 ')", "100"],
  ["TO_NUMBER('-$1,234.50', '$9,999.99')", "-1234.50"],
  ["TO_NUMBER('1.234,5', '9G999D9', 'NLS_NUMERIC_CHARACTERS='',.''')", "1234.5"],
  ["TO_NUMBER('<12>', '99PR')", "-12"],
  ["TO_NUMBER('ff', 'XX')", "255"],
  ["TO_NUMBER('123', '99')", "ORA-01722"],
  ["TO_NUMBER('NaN')", "ORA-01722"],
  ["TO_CHAR(DATE '2008-04-03', 'fmDDTH Month fmDD')", "3RD April 03"],
])("%s is %s", async (expression, value) => {
  expect(await outcome(expression)).toBe(value);
});

test.each([
  ["20200229235959", "YYYYMMDDHH24MISS", "2020-02-29 23:59:59"],
  ["29-02-2020    ", "dd-mm-yyyy hh24:mi:ss", "2020-02-29 00:00:00"],
  ["0207", "MM/YY", "2007-02-01 00:00:00"],
  ["02#07", "MM/YY", "2007-02-01 00:00:00"],
  ["15/ JAN /1998", "DD-MON-YYYY", "1998-01-15 00:00:00"],
  ["1-january-1998", "DD-MM-RR", "1998-01-01 00:00:00"],
  ["27-OCT-98 12:05 am", "DD-MON-RR HH:MI AM", "1998-10-27 00:05:00"],
  ["1-JAN-1998", "FXFMDD-MON-YYYY", "1998-01-01 00:00:00"],
  ["1-JAN-1998", "FXDD-MON-YYYY", "ORA-01862"],
  ["0207", "fxmm/yy", "ORA-01861"],
  [" 15! JAN % /1998", "DD-MON-YYYY", "ORA-01841"],
  ["20210229", "YYYYMMDD", "ORA-01839"],
  ["20211301", "YYYYMMDD", "ORA-01843"],
  ["20210132", "YYYYMMDD", "ORA-01847"],
  ["20210101240000", "YYYYMMDDHH24MISS", "ORA-01850"],
  ["202101", "YYYYMMDD", "ORA-01840"],
  ["202101011", "YYYYMMDD", "ORA-01830"],
  ["01 10:10", "MM HH24:MM", "ORA-01810"],
])("TO_DATE('%s', '%s') is %s", async (text, mask, value) => {
  expect(await outcome(`TO_DATE('${text}', '${mask}')`)).toBe(value);
});

test("temporary helpers leave nothing behind, and the script installs them all", async () => {
  const kept = "SELECT count(*) FROM pg_proc WHERE oid > 16383 AND pronamespace <> pg_my_temp_schema()";
  expect(await server.postgres(kept)).toEqual([["0"]]);
  expect(await server.postgres(INSTALLED_QUERY)).toEqual([]);
  await server.client.query(helperScript());
  await server.client.query(helperScript());
  expect(await server.postgres(INSTALLED_QUERY)).toEqual([["t"]]);
  expect((await server.client.query("SELECT ora.substr('abc', -2) AS part")).rows).toEqual([{ part: "bc" }]);
});

test("helpers in a condition leave indexes usable", async () => {
  await server.postgres("CREATE TABLE t (code char(8) PRIMARY KEY, at timestamp UNIQUE); SET enable_seqscan = off");
  for (const condition of [
    "code = SUBSTR('abcdefgh', 1, 8)",
    "at = TO_DATE('2020', 'YYYY') + 0.5",
    "ROWID = NVL(:id, USER)",
  ]) {
    const query = numbered(server.compiled(`SELECT 1 FROM t WHERE ${condition}`)).replace("$1", "'AAAAAAABAAAAAAAAAA'");
    expect((await server.postgres(`EXPLAIN ${query}`)).join()).toMatch(/(Index|TID) Cond/);
  }
});
