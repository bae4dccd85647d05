import { expect, test } from "@jest/globals";
import { runNative } from "../support/index.ts";

test("the real ecpg and gcc build a program that reaches the scratch server", async () => {
  const source = `#include <stdio.h>
    int main(void) {
      EXEC SQL BEGIN DECLARE SECTION; int n; EXEC SQL END DECLARE SECTION;
      EXEC SQL CONNECT TO testdb;
      EXEC SQL INSERT INTO t VALUES (41) RETURNING n + 1 INTO :n;
      EXEC SQL COMMIT;
      printf("%d\\n", n);
      return 3;
    }`;
  const result = await runNative({ "main.pgc": source }, { schema: "create table t (n int)", check: "table t" });
  expect(result).toMatchObject({ stdout: "42\n", status: 3, rows: [["41"]] });
});
