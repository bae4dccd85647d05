import { expect, test } from "@jest/globals";
import { expectSameAsNative, freshDatabase, migrate, migrateAndRun } from "../support/index.ts";

const TICK = "`";

test("backticks, ${, */ and backslashes in SQL, strings and comments stay text", () =>
  expectSameAsNative(
    {
      "main.pgc": String.raw`
        #include <stdio.h>
        #include <string.h>
        // a line comment with */ and ${TICK} and \u0041 @ts-nocheck ${"\u2028"}process.exit(9);
        /* @ts-expect-error ${TICK}${"$"}{1}${TICK} //# sourceMappingURL=x */
        #define ODD "${TICK}${"$"}{process.exit(9)}${TICK} */ \\ \" %d"
        int main(void) {
          EXEC SQL BEGIN DECLARE SECTION;
          char back[80], value[40] = "'); drop table note; -- $1 \\";
          EXEC SQL END DECLARE SECTION;
          char line[80];
          sprintf(line, "${TICK}${"$"}{%d}\\n*/", 7);
          printf(ODD "%s\n", 1, line);
          EXEC SQL CONNECT TO testdb;
          EXEC SQL INSERT INTO note VALUES ('${TICK}${"$"}{1} */ \n \\ \u0041' /* ${TICK} ${"$"}{2} */), (:value);
          EXEC SQL SELECT min(body) AS "${TICK}${"$"}{x}" INTO :back FROM note;
          puts(back);
          EXEC SQL COMMIT;
          return 0;
        }`,
    },
    { schema: "create table note (body text)", check: "select body from note order by 1", typeCheck: true },
  ));

test("odd file names, and C names that mean something to JavaScript, give a project that builds", async () => {
  const migrated = await migrate({
    "it's `${a}` #1/main.d.c": `#include "x*/y.h"
      struct odd { int constructor, __proto__, then; };
      int main(void) { struct odd Math = { 1, 2, 3 }, *await = &Math; return await->constructor + Math.__proto__ + LIMIT + eval(); }`,
    "it's `${a}` #1/x*/y.h":
      "#define LIMIT 4\nstatic int eval(void) { int undefined = 5, NaN = 1; return undefined * NaN; }\n",
  });
  await migrated.build();
  expect((await migrated.run()).status).toBe(12);
});

const ODD = "'); drop table note; -- $1 :x $$ \\ \" {a,b} NULL `${1}` */";

test("in Pro*C too, and no host value becomes SQL in a batch, a block or a dynamic statement", async () => {
  const { rows, stdout } = await migrateAndRun(
    {
      "main.pc": String.raw`
        #include <stdio.h>
        #include <string.h>
        #include <sqlca.h>
        int main(void) {
          char *login = "clerk/secret", *odd = ${JSON.stringify(ODD)}, *text = "INSERT INTO note VALUES ('dynamic', :v)";
          VARCHAR many[40][80];
          int n;
          for (n = 0; n < 40; n++) many[n].len = sprintf((char *) many[n].arr, "%s", odd);
          EXEC SQL CONNECT :login;
          EXEC SQL INSERT INTO note VALUES ('literal', '${ODD.replaceAll("'", "''")}' /* ${TICK} \ */);
          EXEC SQL INSERT INTO note VALUES ('value', :odd);
          EXEC SQL FOR :n INSERT INTO note VALUES ('batch', :many);
          EXEC SQL EXECUTE BEGIN
            INSERT INTO note VALUES ('block', :odd);
            INSERT INTO note VALUES ('block', '${ODD.replaceAll("'", "''")}');
          END; END-EXEC;
          EXEC SQL PREPARE adding FROM :text;
          EXEC SQL EXECUTE adding USING :odd;
          EXEC SQL SELECT count(*) INTO :n FROM note WHERE body = :odd;
          printf("%d", n);
          EXEC SQL COMMIT;
          return 0;
        }`,
    },
    { schema: "create table note (way text, body text)", check: "select distinct way, body from note order by 1" },
  );
  expect(rows).toEqual(["batch", "block", "dynamic", "literal", "value"].map((way) => [way, ODD]));
  expect(stdout).toBe("45");
});

test("source and file names that are quoted for want of a translation stay comments", async () => {
  const escape = "*/ ` ${process.exit(9)} \u2028process.exit(9); \u2029process.exit(9); \\u000aprocess.exit(9);";
  const migrated = await migrate({
    "line\nprocess.exit(9);\u2028\\.c": "int lost(void) { return absent(); }\nint five(void) { return 5; }",
    "main.pgc": `int broken = = "${escape}";
      int five(void), lost(void);
      int main(int argc) {
        if (argc > 1) { __asm__("${escape}"); EXEC SQL NONSENSE '${escape}'; lost(); }
        return five();
      }`,
  });
  await migrated.build();
  expect((await migrated.run()).status).toBe(5);
});

test.each([
  [
    "main.pgc",
    `EXEC SQL CONNECT TO sales USER clerk USING Qz1;
     EXEC SQL CONNECT TO tcp:postgresql://127.0.0.1/sales?password=Qz2 AS second;
     EXEC SQL ALTER USER nobody PASSWORD 'Qz3';
     EXEC SQL ALTER USER nobody PASSWORD'Qz4';
     EXEC SQL CREATE SUBSCRIPTION s CONNECTION 'password=Qz5' PUBLICATION p WITH (unknown);
     EXEC SQL INSERT INTO link VALUES ('postgresql://clerk:Qz6@127.0.0.1/sales');`,
  ],
  [
    "main.pc",
    `EXEC SQL CONNECT 'clerk/Qz1';
     char *plain = "ALTER USER nobody IDENTIFIED BY Qz2", *quoted = "ALTER USER nobody IDENTIFIED BY\\"Qz3\\"";
     EXEC SQL EXECUTE IMMEDIATE :plain;
     EXEC SQL EXECUTE IMMEDIATE :quoted;`,
  ],
])("the statement log of %s has no password", async (name, statements) => {
  const migrated = await migrate({
    [name]: `EXEC SQL INCLUDE sqlca;
      int main(void) {
        EXEC SQL BEGIN DECLARE SECTION; char *word = "Qz0"; EXEC SQL END DECLARE SECTION;
        ${statements}
        EXEC SQL UPDATE account SET secret = :word;
        return 0;
      }`,
  });
  const { stderr } = await migrated.run({ database: await freshDatabase(), env: { ECPG2TS_SQL_LOG: "1" } });
  expect(stderr).toMatch(/update account/i);
  expect(stderr).not.toContain("Qz");
});
