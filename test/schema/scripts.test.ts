import { describe, expect, test } from "@jest/globals";
import { readDatabase } from "../../database/read-database.ts";
import { translateDatabase } from "../../oracle/index.ts";
import { missing } from "../../rules/oracle/missing.ts";
import { script } from "../../rules/oracle/script.ts";
import { folderWith } from "../support/index.ts";
import { Random } from "../oracle/random.ts";
import { findingsOf, install, read } from "./install.ts";

const namesOf = ({ objects }: ReturnType<typeof read>): string[] => objects.map(({ name }) => name).toSorted();

test("SQL*Plus's commands are followed", async () => {
  const installed = await install({
    "setup.sql": `REM the ferry's database\0
SET ECHO OFF DEFINE ON
PROMPT ----- it's starting -----
DEFINE fleet = north
ACCEPT home CHAR DEFAULT 'Old Quay' -
  PROMPT 'Home port: '
CONNECT &fleet/secret@ferries
@@parts\\TABLES
START parts/port 1 "&home"
@parts/port.sql 2 Skerry
@/opt/elsewhere/parts/port 3 'R&fleet..x'
SET DEFINE ~
INSERT INTO port VALUES (4, '~fleet & &fleet');
SET DEFINE OFF
INSERT INTO port VALUES (5, q'[it's; ~fleet]')
/
INSERT INTO port VALUES (6, 'undone');
COMMIT;
DELETE FROM port WHERE id = 6;
SAVEPOINT kept;
DELETE FROM port;
ROLLBACK TO kept;
EXEC add_port(7, -
  'called')
ALTER SESSION SET NLS_DATE_FORMAT = 'YYYY/DD/MM';
ALTER SESSION SET CURRENT_SCHEMA = south;
CREATE TABLE sailing (day DATE);
INSERT INTO sailing VALUES ('2024/01/02');
EXIT
INSERT INTO sailing VALUES (NULL);
`,
    "parts/tables.sql": `BEGIN EXECUTE IMMEDIATE 'DROP TABLE port'; EXCEPTION WHEN OTHERS THEN NULL; END;
/
BEGIN EXECUTE IMMEDIATE 'CREATE TABLE port (id NUMBER(3), name VARCHAR2(30))'; END;
/
CREATE PROCEDURE add_port (n NUMBER, title VARCHAR2) IS
BEGIN
  INSERT INTO port VALUES (n, title);
  COMMIT;
  INSERT INTO port VALUES (n + 1, 'after its commit');
END;
SHOW ERRORS`,
    "parts/port.sql": "INSERT INTO port VALUES (&1-\n, '&2' -\n);",
    "then.sql": "INSERT INTO south.sailing VALUES ('03-FEB-24');",
  });
  expect(await installed.rows("SELECT * FROM north.port ORDER BY id")).toEqual([
    "1|Old Quay",
    "2|Skerry",
    "3|Rnorth.x",
    "4|north & &fleet",
    "5|it's; ~fleet",
    "7|called",
    "8|after its commit",
  ]);
  expect(await installed.rows("SELECT day::date FROM sailing")).toEqual(["2024-02-01", "2024-02-03"]);
  expect(findingsOf(installed)).toContain("setup.sql:30 differs: what follows EXIT is not run");
  expect(JSON.stringify([installed.files, installed.findings])).not.toContain("secret");
});

test("what is not read as it stands is a finding at its line", () => {
  const database = read({
    "a.sql": `CREATE TABLE quay (name VARCHAR2(9))
CREATE TABLE pier (name VARCHAR2(9));
INSERT INTO quay VALUES ('R&D'); -- Q&A
/
HOST sqlldr control=quay.ctl
@@absent
@@a
LOAD quay quay.csv
INSERT INTO quay VALUES ('it's');
CREATE TABLE last_one (n NUMBER);
CREATE DATABASE LINK far CONNECT TO x IDENTIFIED BY hush;`,
    "quay.csv": "a,b",
    "empty.tab": "",
    "broken.sql": Buffer.alloc(100, "\0\u0001"),
  });
  expect(namesOf(database)).toEqual(["public.last_one", "public.pier", "public.quay", "public.quay"]);
  expect(findingsOf(database).map((finding) => finding.slice(0, 50))).toEqual([
    "a.sql:1 note: nothing ends this statement, so it i",
    "a.sql:11 unsupported: CREATE DATABASE LINK is not ",
    "a.sql:3 differs: the variable D has no value, so i",
    "a.sql:4 differs: SQL*Plus would run the statement ",
    "a.sql:5 differs: SQL*Plus's HOST is not run, so an",
    "a.sql:6 unsupported: the script absent is not amon",
    "a.sql:7 differs: a is not run here, as the scripts",
    "a.sql:8 unsupported: the lines from here to the ne",
    "a.sql:9 unsupported: a quote is never closed",
    "broken.sql:1 unsupported: this file cannot be read",
    "empty.tab:1 note: this script is empty",
    "quay.csv:1 differs: the rows of a data file are no",
  ]);
});

test("no script erases what another creates, and an included one counts once", async () => {
  const installed = await install({
    "create.sql": `DROP TABLE crew; DROP SEQUENCE crew_no;
      CREATE SEQUENCE crew_no; CREATE TABLE crew (id NUMBER(3), name VARCHAR2(9));
      CREATE TABLE draft (n NUMBER); DROP TABLE draft;
      CREATE TABLE staging (name VARCHAR2(9)); INSERT INTO staging VALUES ('Ines');
      INSERT INTO crew SELECT crew_no.NEXTVAL, name FROM staging; DROP TABLE staging;`,
    "install.sql": "@@create",
    "reinstall.sql": "@@uninstall\n@@create",
    "second.sql": "CREATE TABLE crew (other DATE);\nCREATE OR REPLACE VIEW crew AS SELECT 1 n FROM dual;",
    "uninstall.sql": "DELETE FROM crew;\nDROP TABLE crew;",
    "wipe.sql": "TRUNCATE TABLE crew;\nALTER TABLE crew DROP COLUMN name;",
  });
  expect(await installed.rows("SELECT * FROM crew")).toEqual(["1|Ines"]);
  expect(await installed.rows("SELECT tablename FROM pg_tables WHERE schemaname = 'public'")).toEqual(["crew"]);
  expect(findingsOf(installed)).toEqual(
    expect.arrayContaining([
      "second.sql:1 differs: CREW is also defined at create.sql:2, and that definition is used",
      "wipe.sql:1 note: this script only drops or deletes, and is not run",
    ]),
  );
});

describe("a folder", () => {
  const FILES = {
    "FLEET-OPS/tables/SHIP.TAB": "CREATE TABLE ship (id NUMBER(3))\n/",
    "Public/ship.syn": "CREATE PUBLIC SYNONYM ship FOR fleet_ops.ship\n/",
    "dock/berth.tab": "CREATE TABLE berth (id NUMBER(3))\n/",
    "dock/ping.txt": "create or replace procedure ping is begin null; end;\n/",
    "dock/pong.prc": "PROCEDURE pong IS BEGIN NULL; END;",
    "dock/.svn/old.tab": "CREATE TABLE old (id NUMBER(3))\n/",
  };

  test("tells the owner where a script names it", () => {
    const database = read(FILES);
    expect(namesOf(database)).toEqual(["fleet_ops.ship", "public.berth", "public.ping", "public.pong", "public.ship"]);
    expect(findingsOf(database)).toEqual([expect.stringContaining("no script names dock as an owner")]);
  });

  test("has the owner that the config states", () => {
    expect(namesOf(read(FILES, { owners: { dock: "HARBOUR" } }))).toContain("harbour.berth");
  });

  test("must hold a script", () => {
    expect(() => read({ "README.md": "Nothing yet" })).toThrow("No script was found in");
  });
});

test("a named script finds those that it includes, in their own encodings", () => {
  const row = (name: string): string => `INSERT INTO isle VALUES ('${name}');\r\n`;
  const base = folderWith({
    "all.sql": "\ufeffCREATE TABLE isle (name VARCHAR2(40))\r\n/\r\n@@Wide\r\n@@narrow.sql\r\n\u001a",
    "WIDE.SQL": Buffer.from(`\ufeff${row("Føroyar")}`, "utf16le"),
    "narrow.sql": Buffer.from(row("Isla de la Peña"), "latin1"),
  });
  const { steps, sources } = readDatabase(["all.sql"], { base, encoding: "latin1" });
  expect(sources.map(({ file }) => file)).toEqual(["all.sql", "WIDE.SQL", "narrow.sql"]);
  expect(steps.slice(-2).map(({ sql }) => /'(.*)'/.exec(sql)?.[1])).toEqual(["Føroyar", "Isla de la Peña"]);
});

test("PostgreSQL's scripts stay as they are, also beside Oracle's", async () => {
  const files = {
    "10-view.sql": "CREATE VIEW big AS SELECT n::text FROM tally; -- last",
    "9-table.sql": "CREATE TABLE tally (n int);",
  };
  const { dialect, steps, catalog } = read(files);
  expect([dialect, ...steps.map(({ sql }) => sql)]).toEqual(["postgresql", files["9-table.sql"], files["10-view.sql"]]);
  expect(catalog.table(["tally"])?.columns).toHaveLength(1);
  const mixed = await install({
    ...files,
    "9-table.sql": "CREATE TABLE tally (n NUMBER); INSERT INTO tally VALUES (4);",
  });
  expect(await mixed.rows("SELECT * FROM big")).toEqual(["4"]);
});

test.each([missing, script])("the example of $id has its finding", ({ id, example }) => {
  const { findings } = translateDatabase([{ file: "schema.sql", text: example.schema ?? "" }]);
  expect(findings.map((finding) => `oracle/${finding.id}`)).toContain(id);
});

test("no jumble of a script's words makes the reader fail", () => {
  const words =
    `CREATE ALTER DROP TABLE VIEW INDEX SYNONYM TRIGGER SEQUENCE PUBLIC ON FOR AS ADD MODIFY CONSTRAINT CHECK DEFAULT
    REFERENCES GRANT TO COMMENT IS BEGIN END INSERT INTO VALUES RENAME DISABLE t t t a . , ( ) ; ; ' " & @@ NUMBER 1`.split(
      /\s+/,
    );
  const openings = ["CREATE TABLE t (a NUMBER", "ALTER TABLE t", "CREATE", "GRANT", "DROP", "COMMENT ON", ""];
  const random = new Random(16);
  for (let round = 0; round < 300; round++) {
    const line = () => [random.pick(openings), ...Array.from({ length: 6 }, () => random.pick(words))].join(" ");
    const text = `CREATE TABLE t (a NUMBER)\n/\n${Array.from({ length: 6 }, line).join("\n/\n")}`;
    const { findings } = translateDatabase([{ file: "a.tab", text }]);
    expect(findings.filter(({ line: at }) => !(at >= 1 && at <= 13))).toEqual([]);
  }
});
