import fs from "node:fs";
import path from "node:path";
import { beforeAll, expect, test } from "@jest/globals";
import { type Database, freshDatabase, migrate, type Migrated, mustExecute } from "../support/index.ts";
import { PROJECT_ROOT } from "../support/process.ts";

const page = fs.readFileSync(path.join(PROJECT_ROOT, "docs/runtime.md"), "utf8");
const examples = [...page.matchAll(/```ts\n([^]*?)```/g)].map((match) => match[1]!);
const [withSqlca, withValues] = examples;

const MODULES = {
  sqlca: `${withSqlca}
import { textOf } from "@ecpg2ts/runtime";
console.log(textOf(name), total.value, total_ind.value, sqlca.sqlcode);
await sql.disconnect();`,
  values: `${withValues}\nawait pool.end();`,
};

let migrated: Migrated;
beforeAll(async () => {
  migrated = await migrate({ "main.pgc": "int main(void) { EXEC SQL COMMIT; return 0; }\n" });
  for (const [name, text] of Object.entries(MODULES)) fs.writeFileSync(path.join(migrated.out, `src/${name}.ts`), text);
  await migrated.build();
}, 120_000);

async function run(name: keyof typeof MODULES, { env }: Database): Promise<string> {
  const cwd = migrated.out;
  const flags = ["--bundle", "--platform=node", "--format=esm", "--external:pg", `--outfile=${name}.mjs`];
  await mustExecute([path.join(PROJECT_ROOT, "node_modules/.bin/esbuild"), `src/${name}.ts`, ...flags], { cwd });
  return (await mustExecute([process.execPath, `${name}.mjs`], { cwd, env })).stdout;
}

test("the page has no example that is not run here", () => {
  expect(examples).toHaveLength(Object.keys(MODULES).length);
});

test("the example of sql fills its variables", async () => {
  const database = await freshDatabase("create table customers as select 7 as id, 'Ada' as name, null::int as total");
  expect(await run("sqlca", database)).toBe("Ada 0 -1 0\n");
});

test("the example of db commits its batch and streams it back", async () => {
  const database = await freshDatabase("create table line (id int, note text)");
  expect(await run("values", database)).toBe("1\n");
  expect(await database.query("select * from line")).toEqual([["1", "first"]]);
});
