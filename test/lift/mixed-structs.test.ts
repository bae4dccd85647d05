import fs from "node:fs";
import path from "node:path";
import { beforeAll, expect, test } from "@jest/globals";
import { lintProblems } from "../../verify/corpus/lint.ts";
import { freshDatabase, migrate, type Migrated, runNative } from "../support/index.ts";
import { PROJECT_ROOT } from "../support/process.ts";

const files = { "main.c": fs.readFileSync(path.join(PROJECT_ROOT, "test/lift/fixtures/mixed-structs.c"), "utf8") };
let migrated: Migrated;
beforeAll(async () => void (migrated = await migrate(files)), 120_000);

const source = (fn: string): string => new RegExp(`function ${fn}\\([^]*?\\n}`).exec(migrated.read("src/main.ts"))![0];

const findings = (status: string): string[] =>
  migrated.report.findings
    .filter((finding) => finding.rule === "c/record" && finding.status === status)
    .map(({ message }) => message);

test("does what the native build does, type-checks and passes the linter", async () => {
  const { stdout, status } = await runNative(files);
  expect(await migrated.run()).toMatchObject({ stdout, status });
  await migrated.build();
  expect(lintProblems(migrated.out, ["src"])).toEqual([]);
}, 120_000);

test("structs stay as bytes if one memset may clear several, or if they are small and may come in millions", () => {
  expect(findings("emulated").map((message) => message.split(" ")[0])).toEqual(["half", "halves", "point", "weight"]);
  expect(findings("exact")).toContainEqual(
    expect.stringMatching(/^card becomes a plain object, with bytes in track because .*main\.c:\d+/),
  );
});

test("an array of char arrays is an array of strings", () => {
  expect(source("tables")).toContain('seen[turn] = "seen";');
  expect(source("tables")).toContain("at < seen.length");
  expect(source("tables")).toContain('.titles.fill("");');
});

test("a struct that is passed by value is copied only where that can show", () => {
  const copiers = ["price", "deeper", "doubled", "same"].filter((fn) => source(fn).includes(".create("));
  expect(copiers).toEqual(["deeper", "doubled", "same"]);
});

test("reading what followed a string's NUL, from the member before it, stops the program at that line", async () => {
  expect((await migrated.run({ args: ["7"] })).stdout).toMatch(/\n0\n$/);
  expect(await migrated.run({ args: ["9"] })).toMatchObject({
    status: 139,
    stderr: expect.stringMatching(/main\.c:\d+:.*after the end of a struct's text/),
  });
}, 120_000);

test("host arrays of strings and of plain rows give what their bytes give", async () => {
  const batches = { "main.pc": fs.readFileSync(path.join(PROJECT_ROOT, "test/lift/fixtures/batches.pc"), "utf8") };
  const database = await freshDatabase(`create table staff (id int, name varchar(30));
    create table copies (id int, name varchar(30));
    insert into staff values (1, 'Ada'), (2, 'Much too long'), (3, 'Eve'), (4, 'Bo'), (5, null), (6, 'Kim'), (7, 'Li');`);
  const [lifted, plain] = [await migrate(batches), await migrate(batches, ["--no-lift"])];
  const { stdout, status } = await plain.run({ database });
  expect(stdout).toMatch(/^fetch 0 3: \[Ada\|Ada {2}\|/);
  expect(await lifted.run({ database })).toMatchObject({ stdout, status });
  await lifted.build();
  const text = lifted.read("src/main.ts");
  for (const form of ["textArray(ROWS, 8)", "textArray(ROWS, 6)", "name: string[]", "line.each(many)", "runAhead"])
    expect(text).toContain(form);
}, 120_000);
