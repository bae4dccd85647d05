import { expect, test } from "@jest/globals";
import { expectSameAsNative, migrate } from "../support/index.ts";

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
