import { PGlite } from "@electric-sql/pglite";
import { expect, test } from "@jest/globals";
import pg from "pg";
import { placeHelpers } from "../../oracle/helpers/index.ts";
import { MAPS_LETTERS } from "../../oracle/helpers/letter-case.ts";
import { freshDatabase } from "../support/index.ts";

function withHelpers(sql: string): string {
  const { text, helpers } = placeHelpers(sql);
  return [...helpers.map((helper) => helper.sql), text].join("\n");
}

/** The last result of `sql` in a new database that is made with these options. */
async function inDatabase(options: string, sql: string): Promise<string> {
  const { name, url, query } = await freshDatabase();
  await query(`CREATE DATABASE ${name}_other TEMPLATE template0 ${options}`);
  const client = new pg.Client({ connectionString: `${url}_other` });
  await client.connect();
  try {
    await client.query("SET client_encoding = 'UTF8'");
    const results = await client.query<unknown[]>({ text: withHelpers(sql), rowMode: "array" });
    return [results].flat().at(-1)?.rows.flat().join("|") ?? "";
  } finally {
    await client.end();
  }
}

const MAPPED = `SELECT ${MAPS_LETTERS}, ora.upper('Logroño ß'), ora.lower('ÁVILA'::char(6)), ora.initcap('éL o''ÑU_2a'),
  ora.upper(NULL) IS NULL, ora.upper('é') = 'É' COLLATE "POSIX"`;
const ANSWER = "true|LOGROÑO ß|ávila |Él O'Ñu_2a|true|true";

test.each([
  "ENCODING 'UTF8'",
  "ENCODING 'LATIN1'",
  "ENCODING 'UTF8' LOCALE 'C.utf8'",
  "LOCALE_PROVIDER icu ICU_LOCALE 'en'",
])("all letters change case in a database of %s", async (options) => {
  expect(await inDatabase(options, MAPPED)).toBe(ANSWER);
});

test("all letters change case in PGlite", async () => {
  const database = new PGlite();
  const results = await database.exec(withHelpers(MAPPED), { rowMode: "array" });
  await database.close();
  expect(results.at(-1)?.rows.flat().join("|")).toBe(ANSWER);
});

test.each([
  ["SQL_ASCII", "false|AB"],
  ["EUC_JP", "true|AB"],
])("a database of %s says whether it can", async (encoding, expected) => {
  expect(await inDatabase(`ENCODING '${encoding}'`, `SELECT ${MAPS_LETTERS}, ora.upper('ab')`)).toBe(expected);
});

test("an index on upper() serves where the locale maps letters", async () => {
  const plan = await inDatabase(
    "LOCALE 'C.utf8'",
    `CREATE TABLE town (name varchar(20)); CREATE INDEX ON town (upper(name)); SET enable_seqscan = off;
    EXPLAIN SELECT 1 FROM town WHERE ora.upper(name) = 'A'`,
  );
  expect(plan).toContain("Index Cond");
});
