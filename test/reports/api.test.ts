import fs from "node:fs";
import path from "node:path";
import { expect, test } from "@jest/globals";
import * as api from "../../api/index.ts";
import { folderWith, mustExecute, PROJECT_ROOT } from "../support/index.ts";
import { inMain } from "./samples.ts";

/** It compiles only while every promised name, option and field is there. */
const USER = `import { migrate, report, UserError } from "ecpg2ts";
import type { CompatibilityReport, FindingEntry, FormatName, MigrateOptions, MigrateResult } from "ecpg2ts";
import type { ReportOptions, ReportResult, Status } from "ecpg2ts";

const options: Required<ReportOptions> = {
  paths: ["a"], dialect: "proc", include: [], define: [], encoding: "", schema: "", lift: true, config: "",
  database: "", baseline: "", failOn: "differs", onProgress: (step: string) => void step,
};
const withOut: Required<MigrateOptions> = { ...options, out: "b" };
const reported: ReportResult = await report(options);
const migrated: MigrateResult = await migrate(withOut);
const whole: CompatibilityReport = reported.report;
const finding: FindingEntry = whole.findings[0]!;
const format: FormatName = "sarif";
export const used: [Status, boolean, string, readonly string[], 1 | 2] =
  [finding.status, migrated.passed, reported.format(format), migrated.conflicts, new UserError("").exitCode];
`;

function projectWith(files: Record<string, string>): string {
  const cwd = folderWith({ "package.json": '{"type": "module"}', "node_modules/.keep": "", ...files });
  fs.symlinkSync(PROJECT_ROOT, path.join(cwd, "node_modules/ecpg2ts"));
  fs.symlinkSync(path.join(PROJECT_ROOT, "examples"), path.join(cwd, "examples"));
  return cwd;
}

test("the package exports these names and types", async () => {
  expect(Object.keys(api).sort()).toEqual(["UserError", "migrate", "report"]);
  const tsc = [
    path.join(PROJECT_ROOT, "node_modules/.bin/tsc"),
    "--noEmit",
    "--strict",
    "--module",
    "nodenext",
    "user.ts",
  ];
  await mustExecute(tsc, { cwd: projectWith({ "user.ts": USER }) });
});

test("the example of docs/reports.md runs", async () => {
  const docs = fs.readFileSync(path.join(PROJECT_ROOT, "docs/reports.md"), "utf8");
  const cwd = projectWith({ "example.js": /```js\n([^]*?)```/.exec(docs)![1]! });
  const { stdout, stderr } = await mustExecute([process.execPath, "example.js"], { cwd });
  expect([stdout, stderr]).toEqual([expect.stringMatching(/^true [^]*## ecpg2ts: passed/), ""]);
  expect(fs.existsSync(path.join(cwd, "migrated/src/load_stock.ts"))).toBe(true);
});

test("a wrong option rejects with a UserError", async () => {
  const paths = [folderWith({ "main.c": inMain() })];
  await expect(api.report({ paths, failOn: "warning" as "never" })).rejects.toBeInstanceOf(api.UserError);
  await expect(api.migrate({ paths, out: paths[0]! })).rejects.toThrow("holds the input");
});
