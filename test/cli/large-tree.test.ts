import fs from "node:fs";
import path from "node:path";
import { expect, test } from "@jest/globals";
import { ecpg2ts, folderWith } from "../support/index.ts";

// A tree counts as large in proportion to Node's heap, so a small heap stands in for a million lines.
const heapOf = (megabytes: number) => ({ env: { NODE_OPTIONS: `--max-old-space-size=${megabytes}` } });

test("a large tree gives the same output, messages and exit code as any other", async () => {
  const padding = `/* ${"padding ".repeat(10)}*/\n`.repeat(1500);
  const legacy = folderWith({ "main.c": `${padding}int main(void) { return undeclared; }\n` });
  const outcomes = [];
  for (const options of [{}, heapOf(200)]) {
    const cwd = folderWith();
    const { status, stdout, stderr } = await ecpg2ts(["migrate", legacy, "-I", "absent"], { ...options, cwd });
    outcomes.push({ status, stdout, stderr, code: fs.readFileSync(path.join(cwd, "migrated/src/main.ts"), "utf8") });
  }
  expect(outcomes[0]).toMatchObject({ status: 1, stdout: expect.stringContaining("undeclared is not declared") });
  expect(outcomes[1]).toEqual(outcomes[0]);
});

test("a tree that does not fit in memory is refused in words, and nothing is written", async () => {
  const cwd = folderWith({ "legacy/main.c": `int n;\nint main(void) {\n${"n = n + 1;\n".repeat(150_000)}}\n` });
  const { status, stderr } = await ecpg2ts(["migrate", "legacy"], { ...heapOf(40), cwd });
  expect(stderr).toMatch(
    /^ecpg2ts: This tree needs more than \d+ MB of memory\. Raise or remove Node's --max-old.*\n$/,
  );
  expect([status, fs.readdirSync(cwd)]).toEqual([1, ["legacy"]]);
});
