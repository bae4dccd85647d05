import fs from "node:fs";
import path from "node:path";
import { beforeAll, beforeEach, expect, test } from "@jest/globals";
import { ecpg2ts, folderWith } from "../support/index.ts";
import { payTree, verify } from "./fixture.ts";

let [folder, module, generated] = ["", "", ""];

beforeAll(async () => {
  folder = payTree();
  await ecpg2ts(["migrate", "legacy"], { cwd: folder });
  expect((await verify(folder, ["legacy", "--scenarios", "tests", "--record"])).stdout).toBe(
    "recorded thirty: exit 7\n",
  );
  module = path.join(folder, "migrated/src/pay.ts");
  generated = fs.readFileSync(module, "utf8");
});

beforeEach(() => fs.writeFileSync(module, generated));

function edit(from: RegExp, to: string): void {
  expect(generated).toMatch(from);
  fs.writeFileSync(module, generated.replace(from, to));
}

const check = (...flags: string[]) => verify(folder, ["--out", "migrated", "--scenarios", "tests", ...flags]);

const LAST_COMMIT = /(?<='paid'[^]*)await sql[^;]*commit[^;]*;/i;

test.each([
  [
    "a wrong value stored",
    /balance - /,
    "balance + ",
    "table account: 1 row changed",
    "~ id=1: balance is 130, not 70",
  ],
  ["a missing commit", LAST_COMMIT, "", "table journal: 1 row missing", '- entry=1, note="paid"'],
  ["a changed line", /: paid/, ": sent", "stdout differs from line 1", "-pay: paid 30\n+pay: sent 30"],
  ["a wrong exit code", /return 7/, "return 0", "exit code 0, where the original has exit code 7", ""],
  [
    "a file not written",
    /"receipt.txt"/,
    '"../receipt.txt"',
    "file receipt.txt: the original wrote it, and the migration did not",
    "",
  ],
  [
    "a number drawn twice",
    /\('paid'\)/,
    "(left('paid', 3 + nextval('journal_entry_seq')::int))",
    "sequence journal_entry_seq last gave 2, not 1",
    "",
  ],
])("names %s", async (_, from, to, message, detail) => {
  edit(from, to);
  const { status, stdout } = await check("--format", "json");
  const { passed, scenarios } = JSON.parse(stdout) as {
    passed: boolean;
    scenarios: { differences: { message: string; detail?: string }[] }[];
  };
  expect([status, passed]).toEqual([1, false]);
  expect(scenarios[0]!.differences.map((difference) => difference.message)).toEqual([message]);
  expect(scenarios[0]!.differences[0]!.detail ?? "").toContain(detail);
});

test("passes an edit that keeps the behaviour, and still traces coverage to legacy lines", async () => {
  edit(/^/, "// Reviewed.\n// Twice.\n");
  const { status, stdout } = await check("legacy", "--live", "--coverage");
  expect(stdout).toMatch(
    /^same +thirty \(pay\), against the original, built by ecpg \d+ and \w+ \d+: stdout, exit 7, 1 file, 2 tables, 1 sequence\n/,
  );
  expect(stdout).toContain(
    "5 of 6 SQL statements\n  lines not reached: 13-14\n  pay.pgc:14: SQL not reached: EXEC SQL DELETE\n",
  );
  expect(status).toBe(0);
});

test("writes JUnit in which a program's output stays text", async () => {
  edit(/: paid/, ": <paid> & \\x1b");
  const { status, stdout } = await check("--format", "junit", "--output", "results.xml");
  const xml = fs.readFileSync(path.join(folder, "results.xml"), "utf8");
  expect([status, stdout]).toEqual([1, expect.stringContaining("1 scenario: 0 the same, 1 different")]);
  expect(xml).toContain('<testsuite name="ecpg2ts verify" tests="1" failures="1">');
  expect(xml).toContain("+pay: &#60;paid&#62; &#38; \\x1b 30");
});

test("sees a missing commit on the embedded database too, where the original also runs", async () => {
  edit(LAST_COMMIT, "");
  const { stdout, stderr } = await check("legacy", "--live", "--server", "embedded");
  expect(stderr).toContain("the embedded database");
  expect(stdout).toMatch(/^DIFFERS.*\n {2}table journal: 1 row missing\n.*\n\n1 scenario/);
});

test("coverage lists a short if whose statement never ran", async () => {
  const source =
    "int main(int argc, char **argv) {\n  if (argc > 1)\n    return 1;\n  if (argc == 1) argc++;\n  return argc;\n}\n";
  const { stdout } = await verify(folderWith({ "legacy/main.c": source }), ["legacy", "--coverage"]);
  expect(stdout).toContain("lines not reached: 2\n");
});
