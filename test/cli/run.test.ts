import path from "node:path";
import { expect, test } from "@jest/globals";
import {
  ecpg2ts,
  execute,
  folderWith,
  freshDatabase,
  migrate,
  mustExecute,
  PROJECT_ROOT,
  writeFiles,
} from "../support/index.ts";

const COUNTER = `#include <stdio.h>
int main(void) {
  EXEC SQL BEGIN DECLARE SECTION; int n; EXEC SQL END DECLARE SECTION;
  EXEC SQL WHENEVER SQLERROR STOP;
  for (int round = 0; round < 2; round++) {
    EXEC SQL CONNECT TO testdb AS ledger;
    EXEC SQL CREATE TEMP TABLE scratch (n int);
    EXEC SQL UPDATE counter SET n = n + 1 RETURNING n INTO :n;
    EXEC SQL COMMIT;
    EXEC SQL DISCONNECT;
  }
  printf("%d\\n", n);
  return 0;
}
`;
const SCHEMA = "create table counter (n int); insert into counter values (10);";

test("a program gets the caller's folder, input and arguments, and one without SQL starts no database", async () => {
  const { run } = await migrate({
    "echo.c": `#include <stdio.h>
      int main(int argc, char **argv) {
        for (int i = 1; i < argc; i++) printf("[%s]", argv[i]);
        printf("%c%c", getchar(), fgetc(fopen("here.txt", "r")));
        return 9;
      }`,
  });
  const outcome = await run({
    args: ["--help", "007", "-Dx", "a b", "", "--"],
    stdin: "i",
    cwd: folderWith({ "here.txt": "f" }),
  });
  expect(outcome).toMatchObject({ status: 9, stdout: "[--help][007][-Dx][a b][][--]if", stderr: "" });
});

test("a fault names its legacy line, under run and from dist", async () => {
  const { out, run, build } = await migrate({
    "main.c": "struct node { int n; };\nint value(struct node *);\nint main(void) { return value(0); }\n",
    "lib/value of.c":
      "struct node { int n; };\n\nint value(struct node *p) {\n  int base = 1;\n  return base + p->n;\n}\n",
  });
  await build();
  for (const outcome of [await run(), await execute([path.join(out, "dist/main.js")])]) {
    expect(outcome.stderr).toMatch(/^main: lib\/value of\.c:5: null pointer/);
    expect(outcome.status).not.toBe(0);
  }
});

test("the embedded database loads pg_dump's output, is kept with --data, and gives each connection a clean session", async () => {
  const [{ out }, original] = await Promise.all([migrate({ "count.pgc": COUNTER }), freshDatabase(SCHEMA)]);
  const dump = await mustExecute([path.join(process.env["PG_BIN"]!, "pg_dump"), original.url]);
  const cwd = folderWith({
    "dump.sql": dump.stdout,
    "bad.sql": "create table a (n int);\n\ncreate table b (\n  n integr\n);\n",
  });
  const run = (...flags: string[]) => ecpg2ts(["run", out, ...flags], { cwd });
  expect(await run("--schema", "bad.sql", "--data", "db")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('bad.sql:4: the schema does not load: type "integr" does not exist'),
  });
  expect(await run("--schema", "dump.sql", "--data", "db")).toMatchObject({
    stdout: "12\n",
    stderr: expect.stringContaining("embedded database"),
  });
  expect((await run("--data", "db")).stdout).toBe("14\n");
  expect((await run("--data", ".")).stderr).toContain("holds no embedded database");
});

test("the embedded database has the common extensions, for a program and for a kept schema", async () => {
  const digest = (setUp: string): string => `#include <stdio.h>
    int main(void) {
      EXEC SQL BEGIN DECLARE SECTION; char hash[41]; EXEC SQL END DECLARE SECTION;
      EXEC SQL CONNECT TO testdb;
      ${setUp}
      EXEC SQL SELECT encode(digest('abc', 'sha1'), 'hex') INTO :hash;
      printf("%.8s", hash);
      return 0;
    }`;
  const { out } = await migrate({ "own.pgc": digest("EXEC SQL CREATE EXTENSION pgcrypto;"), "given.pgc": digest("") });
  const cwd = folderWith({ "schema.sql": 'create extension pgcrypto; create extension "uuid-ossp";' });
  for (const flags of ["own", "given --schema schema.sql", "given --schema schema.sql --data db"])
    expect([flags, (await ecpg2ts(["run", out, ...flags.split(" ")], { cwd })).stdout]).toEqual([flags, "a9993e36"]);
});

test("a script that Oracle's tools export serves migrate, run and verify, with its owner named or not", async () => {
  const schema = path.join(PROJECT_ROOT, "test/cli/fixtures/exported.sql");
  const source = `#include <stdio.h>
    int main(void) {
      int labels, id;
      EXEC SQL CONNECT 'depot/depot';
      EXEC SQL INSERT INTO part (id, label) VALUES (part_seq.NEXTVAL, 'NUT');
      EXEC SQL SELECT COUNT(*) INTO :labels FROM labels;
      EXEC SQL SELECT MAX(id) INTO :id FROM depot.part;
      EXEC SQL INSERT INTO part (id, label) VALUES (7, 'AGAIN');
      printf("%d %d %d\\n", labels, id, sqlca.sqlcode);
      return 0;
    }`;
  const { out, outcome } = await migrate({ "main.pc": source }, ["--schema", schema]);
  expect(outcome.stdout).toMatch(/ 0 differs[^]*4 statements checked/);
  expect((await ecpg2ts(["run", out, "--schema", schema])).stdout).toBe("2 21 -1\n");
  const tests = folderWith({ "expected/stdout": "2 21 -1\n", "expected/recording.json": '{"version": 1, "exit": 0}' });
  const verified = await ecpg2ts(["verify", "--out", out, "--schema", schema, "--scenarios", tests]);
  expect(verified.stdout).toContain("1 the same");
});

test("the embedded database converts a Latin-1 program's text, and does not hang when its backend dies", async () => {
  const source = `#include <stdio.h>
    int main(void) {
      EXEC SQL BEGIN DECLARE SECTION; char in[] = "año", out[20]; int code; EXEC SQL END DECLARE SECTION;
      EXEC SQL CONNECT TO testdb;
      EXEC SQL SELECT :in || 'é' || chr(231), ascii(substr(:in, 2)) INTO :out, :code;
      printf("%s %d\\n", out, code);
      EXEC SQL SELECT length(convert_to(:in, 'LATIN1')) INTO :code;
      return sqlca.sqlcode < 0 || code == 3 ? 4 : 5;
    }`;
  const { run } = await migrate({ "text.pgc": Buffer.from(source, "latin1") });
  const { stdoutBytes, status } = await run();
  expect([stdoutBytes.toString("latin1"), status]).toEqual(["añoéç 241\n", 4]);
});

test("a connection's URL comes from the config, and an unreachable server is named without its password", async () => {
  const [named, other] = await Promise.all([freshDatabase(SCHEMA), freshDatabase(SCHEMA)]);
  const config = { version: 1, database: other.url, connections: { ledger: named.url } };
  const { legacy, run } = await migrate({ "count.pgc": COUNTER, "ecpg2ts.config.json": JSON.stringify(config) });
  expect(await run()).toMatchObject({ status: 0, stdout: "12\n", stderr: "" });
  expect([await named.query("table counter"), await other.query("table counter")]).toEqual([[["12"]], [["10"]]]);

  writeFiles(legacy, { "ecpg2ts.config.json": "{}" });
  const failed = await run({ env: { ECPG2TS_DATABASE_URL: `${named.url.replace("@", ":secret@")}_gone` } });
  expect(failed.stderr).toMatch(/127\.0\.0\.1.*ECPG2TS_DATABASE_URL.*does not exist/s);
  expect(failed.stderr).not.toMatch(/secret|^\s+at /m);
  expect(failed.status).toBe(1);
});

test("the example loads its batches on the embedded database", async () => {
  const [example, out] = [path.join(PROJECT_ROOT, "examples/stock-loader"), folderWith()];
  expect((await ecpg2ts(["migrate", example, "--out", out])).status).toBe(0);
  const { stdout } = await ecpg2ts(["run", out, "--schema", "schema.sql", "--", "deliveries.txt"], { cwd: example });
  expect(stdout.split("\n")).toEqual([
    ...["line 4: skipped", "batch of 4 inserted", "batch of 2 inserted", "6 rows loaded"],
    ...["BOLT-M6         750", "HINGE-40        120", "NUT-M6          500", "WASHER-6       1200", ""],
  ]);
});
