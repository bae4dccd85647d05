import fs from "node:fs";
import path from "node:path";
import { beforeAll, describe, expect, test } from "@jest/globals";
import { lintProblems } from "../../verify/corpus/lint.ts";
import { migrate, type Migrated, runNative } from "../support/index.ts";
import { PROJECT_ROOT } from "../support/process.ts";

const files = { "texts.c": fs.readFileSync(path.join(PROJECT_ROOT, "test/lift/fixtures/texts.c"), "utf8") };

const IN_EVERY_ENCODING = [
  'row.code = "00";',
  "date = rtrimText(date)",
  'date.includes("-1")',
  'date.endsWith(" ")',
  "label: string | null;",
  'const months = ["Jan", "Feb", "Mar"];',
  "const reused = char.array(12);",
  "gmtime(now)",
  "turn++",
  "malloc(Number(rows) * width * short.size)",
  'print!(sink_2, "%d lines\\n"',
];

describe.each([
  ["utf-8", ["mid(date, 4, 2)", 'date.includes("a")', "strlen(date)"]],
  ["latin1", ["date.slice(4, 6)", 'date.charAt(at) === "a"', "date.length"]],
  ["gbk", ["mid(date, 4, 2)", 'strchr(date, ch("a"))']],
])("text in %s", (encoding, forms) => {
  let lifted: Migrated;
  beforeAll(async () => void (lifted = await migrate(files, ["--encoding", encoding])), 120_000);

  test("prints the bytes that the native build prints", async () => {
    const { stdoutBytes, status } = await runNative(files);
    expect(await lifted.run()).toMatchObject({ stdoutBytes, status });
  }, 240_000);

  test("takes the forms that this encoding allows", async () => {
    for (const form of [...IN_EVERY_ENCODING, ...forms]) expect(lifted.read("src/texts.ts")).toContain(form);
    if (encoding !== "latin1") return;
    await lifted.build();
    expect(lintProblems(lifted.out, ["src"])).toEqual([]);
  }, 240_000);
});
