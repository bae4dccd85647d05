import { describe, expect, test } from "@jest/globals";
import { buildNative, freshDatabase, migrate } from "../support/index.ts";

// Row 1 is committed, the later ones are not, and then the program ends in the way that its argument names.
const ENDINGS = String.raw`
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
EXEC SQL INCLUDE sqlca;
int main(int argc, char **argv) {
  EXEC SQL BEGIN DECLARE SECTION;
  int id = 1, *none = NULL;
  char *target;
  EXEC SQL END DECLARE SECTION;
  target = getenv("PGDATABASE");
  EXEC SQL CONNECT TO :target;
  EXEC SQL INSERT INTO entry VALUES (:id);
  EXEC SQL COMMIT;
  EXEC SQL WHENEVER SQLERROR GOTO failed;
  for (id = 2; id < (strcmp(argv[1], "drop") ? 20 : 900); id++) {
    EXEC SQL INSERT INTO entry VALUES (:id);
  }
  if (!strcmp(argv[1], "exit")) exit(3);
  if (!strcmp(argv[1], "signal")) raise(SIGTERM);
  if (!strcmp(argv[1], "fault")) return *none;
  if (!strcmp(argv[1], "return")) return 0;
  EXEC SQL COMMIT;
  return 0;
failed:
  puts("failed");
  return 4;
}`;

// The server drops the connection at row 500. A sequence outlives the rollback, and so counts every attempt.
const SCHEMA = `
  create table entry (id int);
  create sequence attempts;
  create function arrive() returns trigger language plpgsql as $$ begin
    perform nextval('attempts');
    if new.id = 500 then perform pg_terminate_backend(pg_backend_pid()); perform pg_sleep(30); end if;
    return new;
  end $$;
  create trigger arrive before insert on entry for each row execute function arrive();`;
const STATE = "select count(*), (select last_value from attempts) from entry";

describe("a migrated program commits what the C commits", () => {
  const programs = Promise.all([buildNative({ "main.pgc": ENDINGS }), migrate({ "main.pgc": ENDINGS })]);

  test.each(["commit", "return", "exit", "signal", "fault", "drop"])("when it ends by %s", async (ending) => {
    const [runNative, migrated] = await programs;
    const [before, after] = [await freshDatabase(SCHEMA), await freshDatabase(SCHEMA)];
    const native = await runNative({ database: before, args: [ending], env: { PGDATABASE: before.name } });
    const ported = await migrated.run({ database: after, args: [ending], env: { PGDATABASE: after.name } });
    const statuses: Record<string, number> = { SIGTERM: 143, SIGSEGV: 139 };
    expect([ported.status, ported.stdout]).toEqual([statuses[native.status] ?? native.status, native.stdout]);
    expect(await after.query(STATE)).toEqual(await before.query(STATE));
  });
});

test("a batch whose connection drops is reported, and is not sent again", async () => {
  const migrated = await migrate({
    "main.pc": String.raw`
      #include <stdio.h>
      #include <sqlca.h>
      int main(void) {
        int ids[900], n;
        char *login = "clerk/secret";
        for (n = 0; n < 900; n++) ids[n] = n + 1;
        EXEC SQL CONNECT :login;
        EXEC SQL FOR :n INSERT INTO entry VALUES (:ids);
        printf("%d", sqlca.sqlcode < 0);
        EXEC SQL COMMIT;
        printf("%d", sqlca.sqlcode < 0);
        return 0;
      }`,
  });
  const database = await freshDatabase(SCHEMA);
  expect((await migrated.run({ database })).stdout).toBe("11");
  expect(await database.query(STATE)).toEqual([["0", "500"]]);
});
