import path from "node:path";
import { expect, test } from "@jest/globals";
import pg from "pg";
import type { ReportResult } from "../../api/index.ts";
import { ecpg2ts, folderWith, freshDatabase, migrate } from "../support/index.ts";
import { inMain, reportOn } from "./samples.ts";

const SCHEMA = `CREATE TABLE customers (id bigint PRIMARY KEY, name varchar(40), code varchar(5), joined timestamp);
CREATE SEQUENCE ids;
INSERT INTO customers VALUES (1, 'Ada', '7', '2020-01-01');`;

/** Each statement, and the rules that it meets. */
const ECPG = [
  ["SELECT name, count(*) INTO :roomy, :n FROM customers WHERE id = :n GROUP BY name", ""],
  ["DELETE FROM customers", ""],
  ["SELECT nextval('ids') INTO :n", ""],
  ["DROP TABLE customers", ""],
  ["CREATE TEMP TABLE scratch (n int)", ""],
  ["DELETE FROM scratch", ""],
  ["DELETE FROM suppliers", "unknown-table"],
  ["UPDATE customers SET city = :tight", "unknown-column"],
  ["SELECT rating(id) INTO :n FROM customers", "unknown-function"],
  ["DELETE FROM customers WHERE code = 7", "type-mismatch"],
  ["SELECT joined INTO :n FROM customers", "type-mismatch"],
  ["SELECT code, name INTO :tight FROM customers", "type-mismatch"],
  ["SELECT id, name INTO :n, :tight FROM customers", "small-host-variable small-host-variable"],
  ["DECLARE names CURSOR FOR SELECT name FROM customers", ""],
  ["FETCH names INTO :tight", "small-host-variable"],
  ["DECLARE cities CURSOR FOR SELECT city FROM customers", "unknown-column"],
  ["FETCH cities INTO :tight", ""],
];

const PROC = [
  ["SELECT TO_CHAR(ADD_MONTHS(joined, :n) + 1, 'YYYY') INTO :tight FROM customers WHERE ROWNUM = 1", ""],
  ["DELETE FROM customers WHERE code = 7 AND name = :n AND :n + :n > 0", ""],
  ["INSERT INTO customers (id) VALUES (ids.NEXTVAL)", ""],
  ["SELECT NVL(city, 'none') INTO :tight FROM customers", "unknown-column"],
  ["SELECT billing.rating(id) INTO :n FROM customers", "unknown-function"],
  ["DECLARE names CURSOR FOR SELECT name FROM customers", ""],
  ["FETCH names INTO :tight", "small-host-variable"],
];

const programOf = (statements: string[][]): string =>
  inMain(
    "EXEC SQL BEGIN DECLARE SECTION; int n; char tight[40], roomy[41]; EXEC SQL END DECLARE SECTION;",
    ...statements.map(([statement]) => `EXEC SQL ${statement};`),
  );
const TREE = { "a.pgc": programOf(ECPG), "b.pc": programOf(PROC) };

function expectVerdicts({ report }: ReportResult): void {
  const verdicts = (file: string, statements: string[][]) =>
    statements.map(([statement], at) => {
      const own = report.findings.filter(
        (it) => it.file === file && it.line === at + 5 && it.rule.startsWith("schema/"),
      );
      return [statement, own.map(({ rule }) => rule.slice("schema/".length)).join(" ")];
    });
  expect([verdicts("a.pgc", ECPG), verdicts("b.pc", PROC)]).toEqual([ECPG, PROC]);
  expect(report.schemaCheck).toEqual({ checked: 18, skipped: 1 });
}

test("a server judges each static statement, and is left as it was", async () => {
  const database = await freshDatabase(SCHEMA);
  const state = () =>
    database.query(`SELECT (SELECT json_agg(c) FROM customers c), (SELECT is_called FROM ids), (SELECT count(*) FROM pg_class),
      (SELECT count(*) FROM pg_proc WHERE pronamespace::regnamespace::text NOT LIKE 'pg_temp%')`);
  const before = await state();
  expectVerdicts(await reportOn(TREE, { database: database.url }));
  expect(await state()).toEqual(before);
});

test("the embedded database judges alike", async () => {
  const folder = folderWith({ ...TREE, "schema.sql": SCHEMA });
  const { stdout } = await ecpg2ts(["report", folder, "--schema", path.join(folder, "schema.sql"), "--format", "json"]);
  expectVerdicts({ report: JSON.parse(stdout) } as ReportResult);
});

test("migrate goes on without a schema that does not load", async () => {
  const files = { "a.pgc": programOf([["DELETE FROM customers"]]), "schema.sql": "CREATE TABLE t (a no_such_type);" };
  const { outcome } = await migrate(files, ["--schema", "schema.sql"]);
  expect(outcome).toMatchObject({ status: 0, stderr: expect.stringMatching(/schema\.sql:1: [^]*not checked/) });
});

test("a statement on a locked table is skipped", async () => {
  const { url } = await freshDatabase(SCHEMA);
  const holder = new pg.Client(url);
  await holder.connect();
  await holder.query("BEGIN; LOCK customers");
  const result = await reportOn({ "a.pgc": programOf([["DELETE FROM customers"]]) }, { database: url }).finally(() =>
    holder.end(),
  );
  expect(result.report.schemaCheck).toEqual({ checked: 0, skipped: 1 });
});

test("a database that refuses the connection is named without its password", async () => {
  const database = `${(await freshDatabase()).url.replace("@", ":hunter2@")}_absent`;
  const error = (await reportOn(TREE, { database }).catch((thrown: unknown) => thrown)) as Error;
  expect(error.message).toMatch(/^Cannot connect to the database: .*does not exist/);
  expect(error.message).not.toContain("hunter2");
});
