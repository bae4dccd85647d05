import fs from "node:fs";
import path from "node:path";
import { expect, test } from "@jest/globals";
import { procProgram } from "../proc/program.ts";
import { folderWith, freshDatabase, migrate, mustExecute } from "../support/index.ts";

const COMPILER = /oracle\/(compile|bind\/|rewrite\/|syntax\/statement)/;

/** In a bundle, a module that loads on demand is a function with its path for a name. */
function modulesRun(coverage: string): string[] {
  return fs
    .readdirSync(coverage)
    .flatMap((file) => JSON.parse(fs.readFileSync(path.join(coverage, file), "utf8")).result)
    .flatMap(({ functions }) => functions)
    .filter(({ ranges }) => ranges[0].count > 0)
    .map(({ functionName }) => functionName);
}

test("the compiler is loaded by the first dynamic statement, and not before", async () => {
  const migrated = await migrate({
    "main.pc": procProgram(String.raw`
  int n = 0;
  char *built = getenv("BUILT");
  EXEC SQL SELECT INSTR(TO_CHAR(made + 1, 'fmMonth'), 'r') INTO :n FROM part WHERE code = 7;
  EXEC SQL EXECUTE BEGIN IF :n > 0 THEN :n := :n * 10; END IF; END; END-EXEC;
  if (built) { EXEC SQL EXECUTE IMMEDIATE :built; }
  printf("%d %d", n, sqlca.sqlcode);`),
  });
  await migrated.build();
  const database = await freshDatabase(
    "CREATE TABLE part (code varchar(3), made timestamp(0)); INSERT INTO part VALUES ('007', '2020-01-31')",
  );
  async function compilerModules(env: Record<string, string>): Promise<string[]> {
    const coverage = folderWith();
    const { stdout } = await mustExecute([process.execPath, path.join(migrated.out, "dist/main.js")], {
      env: { ...database.env, ...env, NODE_V8_COVERAGE: coverage },
    });
    expect(stdout).toBe("40 0");
    return modulesRun(coverage).filter((name) => COMPILER.test(name));
  }
  expect(await compilerModules({})).toEqual([]);
  expect(await compilerModules({ BUILT: "DELETE part" })).not.toEqual([]);
});
