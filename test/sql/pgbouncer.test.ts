import { afterAll, beforeAll, expect, test } from "@jest/globals";
import { type Database, execute, type Files, freshDatabase, migrate } from "../support/index.ts";
import { type PgBouncer, startPgBouncer, throughPort } from "../support/pgbouncer.ts";

const WORKERS = Array.from({ length: 16 }, (_, worker) => worker);
const BACKENDS = 3;
const ROUNDS = 30;
const SCHEMA = `create table ledger (worker int, round int, backend int, primary key (worker, round));
  create table total (amount int); insert into total values (0)`;

let pooler: PgBouncer;
beforeAll(async () => (pooler = await startPgBouncer(BACKENDS)));
afterAll(() => pooler.stop());

/** Runs all workers at once, and gives what each printed. */
async function runWorkers(files: Files, database: Database): Promise<string[]> {
  const migrated = await migrate(files);
  expect(migrated.outcome.status).toBe(0);
  await migrated.build();
  const env = { ECPG2TS_DATABASE_URL: throughPort(database.url, pooler.port) };
  const script = `${migrated.out}/dist/worker.js`;
  const outcomes = await Promise.all(
    WORKERS.map((worker) => execute([process.execPath, script, `${worker}`], { env })),
  );
  return outcomes.map(({ stdout, stderr }) => stdout + stderr);
}

async function expectSharedBackends(database: Database): Promise<void> {
  const [[rows, backends, moved] = []] = await database.query(`select count(*), count(distinct backend),
    count(distinct (worker, backend)) > count(distinct worker) from ledger`);
  expect({ rows, moved }).toEqual({ rows: `${WORKERS.length * ROUNDS}`, moved: "t" });
  expect(Number(backends)).toBeLessThanOrEqual(BACKENDS);
}

test("ECPG workers keep their own prepared statements, and leave no pile of them", async () => {
  const source = `#include <stdio.h>
#include <stdlib.h>
int main(int argc, char **argv) {
  EXEC SQL BEGIN DECLARE SECTION;
  int worker = atoi(argv[1]), round, value, names;
  char text[80];
  EXEC SQL END DECLARE SECTION;
  int wrong = 0, fetched = 0, i;
  EXEC SQL WHENEVER SQLERROR GOTO failed;
  EXEC SQL CONNECT TO testdb;
  sprintf(text, "select %d + ?", worker * 1000);
  EXEC SQL PREPARE mine FROM :text;
  for (round = 0; round < ${ROUNDS}; round++) {
    EXEC SQL INSERT INTO ledger VALUES (:worker, :round, pg_backend_pid());
    EXEC SQL UPDATE total SET amount = amount + :worker;
    EXEC SQL COMMIT;
    EXEC SQL EXECUTE mine INTO :value USING :round;
    wrong += value != worker * 1000 + round;
    EXEC SQL DECLARE numbers CURSOR FOR SELECT g FROM generate_series(1, 50) g;
    EXEC SQL OPEN numbers;
    for (i = 1; i <= 50; i++) {
      EXEC SQL FETCH numbers INTO :value;
      fetched += value == i;
    }
    EXEC SQL COMMIT;
  }
  EXEC SQL DEALLOCATE PREPARE mine;
  EXEC SQL SELECT count(*) INTO :names FROM pg_prepared_statements;
  printf("wrong %d fetched %d piled %d\\n", wrong, fetched, names > 16);
  return 0;
failed:
  printf("%s\\n", sqlca.sqlerrm.sqlerrmc);
  return 1;
}`;
  const database = await freshDatabase(SCHEMA);
  const printed = await runWorkers({ "worker.pgc": source }, database);
  expect(printed).toEqual(WORKERS.map(() => `wrong 0 fetched ${50 * ROUNDS} piled 0\n`));
  expect(await database.query("select amount from total")).toEqual([[`${120 * ROUNDS}`]]);
  await expectSharedBackends(database);
});

test("Pro*C workers keep their date formats, helper functions, blocks and cursors across transactions", async () => {
  const source = `#include <stdio.h>
#include <stdlib.h>
#include <string.h>
EXEC SQL INCLUDE sqlca;
int main(int argc, char **argv) {
  int worker = atoi(argv[1]), round, value, sum = 0, duplicates = 0, changed = 0;
  char *login = "scott/tiger";
  VARCHAR day[20];
  char first[20] = "";
  EXEC SQL WHENEVER SQLERROR GOTO failed;
  EXEC SQL CONNECT :login;
  if (worker % 3 == 1) EXEC SQL ALTER SESSION SET NLS_DATE_FORMAT = 'YYYY/MM/DD';
  if (worker % 3 == 2) EXEC SQL ALTER SESSION SET NLS_DATE_FORMAT = 'DD.MM.YYYY' NLS_DATE_LANGUAGE = 'AMERICAN';
  EXEC SQL DECLARE rounds CURSOR FOR SELECT n FROM rounds ORDER BY n;
  EXEC SQL OPEN rounds;
  EXEC SQL WHENEVER NOT FOUND DO BREAK;
  for (;;) {
    EXEC SQL FETCH rounds INTO :round;
    EXEC SQL WHENEVER NOT FOUND CONTINUE;
    EXEC SQL INSERT INTO ledger VALUES (:worker, :round, pg_backend_pid());
    EXEC SQL WHENEVER SQLERROR CONTINUE;
    EXEC SQL INSERT INTO ledger VALUES (:worker, :round, 0);
    duplicates += sqlca.sqlcode == -1;
    EXEC SQL WHENEVER SQLERROR GOTO failed;
    EXEC SQL EXECUTE BEGIN IF :round >= 0 THEN :value := :round * 2; END IF; END; END-EXEC;
    sum += value;
    EXEC SQL COMMIT;
    if (round % 3 == 1) EXEC SQL SET TRANSACTION READ ONLY;
    EXEC SQL SELECT TO_CHAR(ADD_MONTHS(TO_DATE('20240131', 'YYYYMMDD'), 1)) INTO :day FROM dual;
    day.arr[day.len] = 0;
    if (round == 0) strcpy(first, (char *) day.arr);
    changed += strcmp(first, (char *) day.arr) != 0;
    EXEC SQL ROLLBACK;
  }
  printf("%s changed %d duplicates %d sum %d\\n", first, changed, duplicates, sum);
  return 0;
failed:
  printf("%.*s\\n", sqlca.sqlerrm.sqlerrml, sqlca.sqlerrm.sqlerrmc);
  return 1;
}`;
  const database = await freshDatabase(`${SCHEMA}; create table rounds as select generate_series(0, ${ROUNDS - 1}) n`);
  const days = ["29-FEB-24", "2024/02/29", "29.02.2024"];
  const rest = `changed 0 duplicates ${ROUNDS} sum ${ROUNDS * (ROUNDS - 1)}\n`;
  expect(await runWorkers({ "worker.pc": source }, database)).toEqual(WORKERS.map((n) => `${days[n % 3]} ${rest}`));
  await expectSharedBackends(database);
});
