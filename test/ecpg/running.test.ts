import net from "node:net";
import { beforeAll, expect, test } from "@jest/globals";
import { freshDatabase, migrate, type Migrated } from "../support/index.ts";

const SOURCE = `#include <stdio.h>
struct line { int id; varchar note[8]; };
int main(void) {
  struct line lines[3] = { { 1, { 3, "one" } }, { 2, { 3, "two" } }, { 1, { 5, "again" } } };
  int n = 2;
  char name[64];
  EXEC SQL CONNECT TO legacy@localhost AS main;
  if (sqlca.sqlcode) { printf("%ld %s\\n", sqlca.sqlcode, sqlca.sqlerrm.sqlerrmc); return 3; }
  EXEC SQL CREATE TABLE line (id int PRIMARY KEY, note text);
  EXEC SQL FOR :n INSERT INTO line VALUES (:lines);
  printf("%ld rows\\n", sqlca.sqlerrd[2]);
  struct line copies[3];
  EXEC SQL DECLARE c CURSOR FOR SELECT * FROM line ORDER BY id LIMIT:n;
  EXEC SQL OPEN c;
  EXEC SQL FOR :n FETCH c INTO :copies;
  puts(copies[1].note.arr);
  EXEC SQL DELETE FROM line;
  EXEC SQL INSERT INTO line VALUES (:lines);
  printf("%ld after %ld rows\\n", sqlca.sqlcode, sqlca.sqlerrd[2]);
  EXEC SQL CONNECT TO legacy@localhost AS audit;
  EXEC SQL SELECT current_database() INTO :name;
  puts(name);
  return 0;
}
`;

let migrated: Migrated;
beforeAll(async () => {
  migrated = await migrate({ "main.pgc": SOURCE });
});

test("arrays of structs and FOR :n work in ECPG, each connection can have its own URL, and statements are logged", async () => {
  const [main, audit] = [await freshDatabase(), await freshDatabase()];
  const env = { ECPG2TS_DATABASE_URL_AUDIT: audit.url, ECPG2TS_SQL_LOG: "1" };
  const { stdout, stderr } = await migrated.run({ database: main, env });
  expect(stdout).toBe(`2 rows\ntwo\n-403 after 2 rows\n${audit.name}\n`);
  expect(stderr).toMatch(/^sql line 18: [\d.]+ ms, sqlcode -403: INSERT INTO line VALUES \(\$1, \$2\)$/m);
});

test("a server that hangs up is the program's to handle, and stderr names the cause without the password", async () => {
  const server = net.createServer((socket) => socket.destroy()).listen(0, "127.0.0.1");
  await new Promise((listening) => server.once("listening", listening));
  const { port } = server.address() as net.AddressInfo;
  const env = { ECPG2TS_DATABASE_URL: `postgresql://clerk:tiger@127.0.0.1:${port}/sales` };
  const { stdout, stderr, status } = await migrated.run({ env }).finally(() => server.close());
  expect([status, stdout]).toEqual([3, '-402 could not connect to database "legacy" on line 7\n']);
  expect(stderr).toContain(
    `cannot connect to database "sales" at 127.0.0.1:${port} (ECPG2TS_DATABASE_URL) on line 7: `,
  );
  expect(stderr).not.toContain("tiger");
});

test("the embedded database runs batches, and says when a second transaction needs a server", async () => {
  const { stdout, stderr } = await migrated.run();
  expect(stdout).toBe("2 rows\ntwo\n-403 after 2 rows\n");
  expect(stderr).toContain("cannot hold transactions on two connections at once");
});
