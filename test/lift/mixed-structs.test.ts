import fs from "node:fs";
import path from "node:path";
import { beforeAll, expect, test } from "@jest/globals";
import { lintProblems } from "../../verify/corpus/lint.ts";
import { migrate, type Migrated, runNative } from "../support/index.ts";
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
