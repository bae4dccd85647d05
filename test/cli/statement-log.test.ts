import fs from "node:fs";
import path from "node:path";
import { expect, test } from "@jest/globals";
import { folderWith, freshDatabase, migrate } from "../support/index.ts";

const main = (connect: string): string => `#include <stdio.h>
EXEC SQL INCLUDE sqlca;
int total(void);
int main(void) {
  EXEC SQL ${connect};
  EXEC SQL DELETE FROM item WHERE n = 9;
  printf("%d\\n", total());
  EXEC SQL COMMIT;
  return 0;
}
`;
const TOTAL = `EXEC SQL INCLUDE sqlca;
int total(void) {
  EXEC SQL BEGIN DECLARE SECTION; int n, sum = 0, least = 31337; EXEC SQL END DECLARE SECTION;
  EXEC SQL DECLARE items CURSOR FOR SELECT n FROM item WHERE n < :least;
  EXEC SQL OPEN items;
  EXEC SQL WHENEVER NOT FOUND DO break;
  for (;;) {
    EXEC SQL FETCH items INTO :n;
    sum += n;
  }
  return sum;
}
`;

test.each([
  ["pgc", "CONNECT TO testdb USER clerk USING tiger", 100],
  ["pc", "CONNECT 'clerk/tiger'", 1403],
])("the log of a .%s program has each statement's file, line and duration", async (extension, connect, notFound) => {
  const { run } = await migrate({ [`main.${extension}`]: main(connect), [`lib/total.${extension}`]: TOTAL });
  const database = await freshDatabase("create table item (n int); insert into item values (3), (4)");
  const file = path.join(folderWith(), "sql.log");
  expect(await run({ database, env: { ECPG2TS_SQL_LOG: file } })).toMatchObject({ stdout: "7\n", stderr: "" });
  const log = fs.readFileSync(file, "utf8");
  expect(
    log.replace(/^sql line (\d+) of (.+)\.\w+: \d+\.\d{3} ms, sqlcode (\d+): .+$/gm, "$2:$1 $3").split("\n"),
  ).toEqual([
    ...["main:5 0", `main:6 ${notFound}`],
    ...["lib/total:5 0", "lib/total:8 0", "lib/total:8 0", `lib/total:8 ${notFound}`],
    ...["main:8 0", ""],
  ]);
  expect(log).not.toMatch(/tiger|31337/);
});
