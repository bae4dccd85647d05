import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { afterAll, beforeAll, expect, test } from "@jest/globals";
import { procProgram } from "../proc/program.ts";
import { type Server, startServer } from "../support/global-setup.ts";
import { freshDatabase, migrate, type Migrated } from "../support/index.ts";

/** Each has its own quotes and order of words. */
const LANGUAGES = ["de_DE", "fr_FR", "ja_JP", "ru_RU"];

const SCHEMA = `CREATE TABLE owner (id integer PRIMARY KEY, code varchar(3) NOT NULL, share numeric(2), since timestamp(0));
  CREATE TABLE pet (owner integer REFERENCES owner);
  INSERT INTO owner VALUES (1, '007', 1, '2020-01-01'); INSERT INTO pet VALUES (1)`;

const STATEMENTS = [
  ["INSERT INTO owner (id, code) VALUES (1, 'x')", -1],
  ["INSERT INTO owner (id) VALUES (2)", -1400],
  ["UPDATE owner SET code = NULL", -1407],
  ["INSERT INTO pet VALUES (9)", -2291],
  ["DELETE FROM owner", -2292],
  ["UPDATE owner SET code = 'long'", -12899],
  ["UPDATE owner SET share = 100", -1438],
  ["UPDATE owner SET since = since + 1, share = code WHERE code = 7", 0],
  ["UPDATE owner SET share = NVL(code, 1) WHERE code BETWEEN 1 AND 8 AND id LIKE '1%'", 0],
  ["UPDATE owner SET code = CASE WHEN id = 1 THEN code ELSE id END WHERE id IN (SELECT code - 6 FROM owner)", 0],
] as const;

/** Oracle would not compile these in a block. */
const MISTAKES = [
  ["INSERT INTO pet VALUES (1, 2)", -913],
  ["INSERT INTO owner (id, code) VALUES (3)", -947],
  ["UPDATE owner SET id = absent.NEXTVAL", -2289],
  ["DELETE FROM absent", -942],
  ["UPDATE owner SET share = absent(1)", -904],
  ["DELETE FROM owner WHERE since = id", -932],
] as const;

const source = procProgram(
  [
    "int code;",
    ...STATEMENTS.map(
      ([statement]) => String.raw`EXEC SQL ${statement}; printf("%d ", sqlca.sqlcode); code = 0;
        EXEC SQL EXECUTE BEGIN ${statement}; EXCEPTION WHEN OTHERS THEN :code := SQLCODE; END; END-EXEC;
        printf("%d\n", sqlca.sqlcode ? sqlca.sqlcode : code);`,
    ),
    ...MISTAKES.map(([statement]) => String.raw`EXEC SQL ${statement}; printf("%d\n", sqlca.sqlcode);`),
    "EXEC SQL ROLLBACK RELEASE; EXEC SQL CONNECT :login;",
  ].join("\n"),
);

let locales: string;
let server: Server;
let migrated: Migrated;

beforeAll(async () => {
  // The server chooses its messages by the locale's name alone.
  locales = fs.mkdtempSync(path.join(os.tmpdir(), "ecpg2ts-locales-"));
  fs.chmodSync(locales, 0o755);
  for (const language of LANGUAGES) fs.symlinkSync("/usr/lib/locale/C.utf8", path.join(locales, `${language}.UTF-8`));
  server = await startServer(process.env["PG_BIN"]!, { ...process.env, LOCPATH: locales });
  migrated = await migrate({ "main.pc": source });
});

afterAll(() => {
  server.remove();
  fs.rmSync(locales, { recursive: true });
});

test.each(LANGUAGES)("error numbers and conversions hold on a server that speaks %s", async (language) => {
  const database = await freshDatabase(SCHEMA, server.port);
  await database.query(`ALTER DATABASE ${database.name} SET lc_messages = '${language}.UTF-8'`);
  await expect(database.query("SELECT 1 / 0")).rejects.not.toThrow("division by zero");
  const { stdout, stderr } = await migrated.run({ database });
  expect(stderr).toBe("");
  expect(stdout.trimEnd().split("\n")).toEqual([
    ...STATEMENTS.map(([, code]) => `${code} ${code}`),
    ...MISTAKES.map(([, code]) => `${code}`),
  ]);
});

test("a program says once that the database sorts by a language's rules", async () => {
  const { name, url, env, query } = await freshDatabase("", server.port);
  await query(`CREATE DATABASE ${name}_icu TEMPLATE template0 LOCALE_PROVIDER icu ICU_LOCALE 'en'`);
  const { stderr } = await migrated.run({ env: { ...env, ECPG2TS_DATABASE_URL: `${url}_icu` } });
  expect(stderr).toMatch(/^ecpg2ts: this database sorts text by a language's rules.*LC_COLLATE 'C'\.\n$/);
});
