import fs from "node:fs";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { afterAll, beforeAll, expect, test } from "@jest/globals";
import { type Server, startServer } from "../support/global-setup.ts";
import { buildNative, type Database, folderWith, freshDatabase, migrate } from "../support/index.ts";

/** What is in flight when the server goes. Each commits rows 1 to 400, and is held up at row 500. */
const WORK = ["inserts", "batch", "fetch", "pause", "commit"];

const source = (connect: string, disconnect: string, insertBatch: string): string => String.raw`
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
EXEC SQL INCLUDE sqlca;
EXEC SQL BEGIN DECLARE SECTION;
char *target;
int who;
EXEC SQL END DECLARE SECTION;

void await_server(void) {
  while (access("../restarted", F_OK) != 0) usleep(50000);
}

int inserts(int first, int last) {
  EXEC SQL BEGIN DECLARE SECTION;
  int id;
  EXEC SQL END DECLARE SECTION;
  EXEC SQL WHENEVER SQLERROR GOTO failed;
  for (id = first; id <= last; id++) {
    EXEC SQL INSERT INTO entry VALUES (:who, :id);
  }
  EXEC SQL COMMIT;
  return 0;
failed:
  return 1;
}

int batch(int first) {
  EXEC SQL BEGIN DECLARE SECTION;
  int whos[200], ids[200], n;
  EXEC SQL END DECLARE SECTION;
  for (n = 0; n < 200; n++) whos[n] = who, ids[n] = first + n;
  ${insertBatch}
  EXEC SQL COMMIT;
  return 0;
failed:
  return 1;
}

int fetch(int pause) {
  EXEC SQL BEGIN DECLARE SECTION;
  int id, stuck = pause ? 0 : 500;
  EXEC SQL END DECLARE SECTION;
  EXEC SQL INSERT INTO entry VALUES (:who, 401);
  EXEC SQL DECLARE walk CURSOR FOR SELECT slow_at(n, :stuck) FROM counted;
  EXEC SQL OPEN walk;
  do {
    EXEC SQL FETCH walk INTO :id;
    if (pause && id == 500) {
      fclose(fopen("paused", "w"));
      await_server();
    }
  } while (id < 600);
  EXEC SQL COMMIT;
  return 0;
failed:
  return 1;
}

int commit(void) {
  EXEC SQL INSERT INTO entry VALUES (:who, 401);
  EXEC SQL INSERT INTO checked_at_commit VALUES (:who, 500);
  EXEC SQL COMMIT;
  return 0;
failed:
  return 1;
}

int main(int argc, char **argv) {
  char *work = argv[1];
  int failed;
  EXEC SQL WHENEVER SQLERROR CONTINUE;
  target = getenv("PGDATABASE");
  who = atoi(argv[2]);
  ${connect};
  if (!strcmp(work, "batch")) failed = batch(1) || batch(201) || batch(401);
  else if (inserts(1, 400)) return 9;
  else if (!strcmp(work, "inserts")) failed = inserts(401, 900);
  else if (!strcmp(work, "commit")) failed = commit();
  else failed = fetch(!strcmp(work, "pause"));
  printf("failed: %d\n", failed);

  await_server();
  EXEC SQL INSERT INTO entry VALUES (:who, 1000);
  printf("insert: %d\n", sqlca.sqlcode < 0);
  EXEC SQL COMMIT;
  printf("commit: %d\n", sqlca.sqlcode < 0);
  ${disconnect};
  ${connect};
  printf("on a new connection: %d\n", inserts(2000, 2000));
  return 0;
}`;

// A set gives way at a lock, so a batch is held up by a function instead.
const ECPG = source(
  "EXEC SQL CONNECT TO :target",
  "EXEC SQL DISCONNECT",
  "for (n = 0; n < 200; n++) { EXEC SQL INSERT INTO entry VALUES (:whos[n] + 0 * slow_at(500, :ids[n]), :ids[n]); }",
);
const PROC = source(
  "EXEC SQL CONNECT :target IDENTIFIED BY :target",
  "EXEC SQL ROLLBACK RELEASE",
  "EXEC SQL FOR :n INSERT INTO entry VALUES (:whos + 0 * slow_at(500, :ids), :ids);",
);

// A trigger or a volatile function would turn the fast paths off.
const SCHEMA = `
  create table entry (who int, id int, primary key (who, id));
  create table checked_at_commit (who int, id int, unique (who, id) deferrable initially deferred);
  create table counted as select n from generate_series(1, 900) n;
  create function slow_at(n int, stuck bigint) returns int immutable language plpgsql as $$ begin
    if n = stuck then perform pg_sleep(100); end if;
    return n;
  end $$;`;

// Its locks outlive the server, so no program can slip past them while the server stops.
const HOLD_ROW_500 = `
  begin;
  insert into entry select who, 500 from generate_series(0, 99) who;
  insert into checked_at_commit select who, 500 from generate_series(0, 99) who;
  prepare transaction 'holder'`;

async function heldUp(database: Database, home: string): Promise<number> {
  const waiting = await database.query("select from pg_stat_activity where wait_event in ('transactionid', 'PgSleep')");
  return waiting.length + fs.readdirSync(home).filter((name) => fs.existsSync(path.join(home, name, "paused"))).length;
}

let server: Server;
beforeAll(async () => void (server = await startServer(process.env["PG_BIN"]!)));
afterAll(() => server.remove());

const programs = Promise.all([
  buildNative({ "main.pgc": ECPG }),
  migrate({ "main.pgc": ECPG }),
  migrate({ "main.pc": PROC }),
]);

test.each(["fast", "immediate"] as const)("a restart (%s) leaves what the C leaves, in both dialects", async (mode) => {
  const [native, ecpg, proc] = await programs;
  expect(ecpg.read("src/main.ts")).toContain(".ahead`");
  const database = await freshDatabase(SCHEMA, server.port);
  await database.query(HOLD_ROW_500);
  const home = folderWith();
  const ended: string[] = [];

  const runs = [native, ecpg.run, proc.run].map((run, side) =>
    WORK.map(async (work, at) => {
      const who = String(side * WORK.length + at);
      const cwd = fs.mkdtempSync(path.join(home, "run-"));
      const { status, stdout, stderr } = await run({ database, cwd, args: [work, who] });
      ended.push(`${who} ${work}: ${stdout}${stderr}`);
      return { work, who, status, stdout };
    }),
  );
  while (ended.length === 0 && (await heldUp(database, home)) < runs.flat().length) await sleep(100);
  expect(ended).toEqual([]);
  const inFlight = await database.query("select query from pg_stat_activity where wait_event = 'PgSleep'");
  expect(inFlight.join()).toContain("unnest");

  server.restart(mode);
  await database.query("rollback prepared 'holder'");
  fs.writeFileSync(path.join(home, "restarted"), "");

  const results = runs.map((side) =>
    Promise.all(
      side.map(async (run) => {
        const { who, ...seen } = await run;
        const [rows] = await database.query(`select count(*), sum(id) from entry where who = ${who}`);
        return { ...seen, rows };
      }),
    ),
  );
  const [original, ...migrated] = await Promise.all(results);
  const stdout = "failed: 1\ninsert: 1\ncommit: 1\non a new connection: 0\n";
  expect(original).toEqual(WORK.map((work) => ({ work, status: 0, stdout, rows: ["401", "82200"] })));
  expect(migrated).toEqual([original, original]);
});
