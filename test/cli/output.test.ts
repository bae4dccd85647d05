import fs from "node:fs";
import path from "node:path";
import { describe, expect, test } from "@jest/globals";
import { mergeThreeWays } from "../../transpiler/project/merge.ts";
import { ecpg2ts, folderWith, migrate, writeFiles } from "../support/index.ts";
import { contentOf, program, write } from "./output.ts";

test("migrating again keeps hand edits, shows a dry run, and reports a conflict", async () => {
  const { legacy, out, run } = await migrate({ "main.c": program("first", "last") });
  const again = (...flags: string[]) => ecpg2ts(["migrate", legacy, "--out", out, ...flags]);
  const [module, text] = Object.entries(contentOf(out)).find(
    ([name, content]) => name.startsWith("src") && content.includes('"third"'),
  )!;
  writeFiles(out, { [module]: text.replace('"first"', '"edited"'), "notes.txt": "mine" });
  writeFiles(legacy, { "main.c": program("first", "new") });

  const [input, output] = [contentOf(legacy), contentOf(out)];
  expect((await again("--dry-run")).stdout).toMatch(/^-.*"last".*\n\+.*"new"/m);
  expect(contentOf(out)).toEqual(output);

  expect(await again()).toMatchObject({ status: 0, stderr: expect.stringContaining("merged your edits") });
  expect((await run()).stdout).toBe("edited\nsecond\nthird\nnew\n");
  expect([contentOf(legacy), contentOf(out)["notes.txt"]]).toEqual([input, "mine"]);

  writeFiles(legacy, { "main.c": program("changed", "new") });
  for (const _ of ["the conflict arises", "it is still there"]) {
    expect(await again()).toMatchObject({ status: 1, stderr: expect.stringMatching(/\.ts:\d+: conflict/) });
  }
  expect((await run()).stderr).toMatch(/main\.ts:\d+: a merge conflict/);
  expect(contentOf(out)[module]).toMatch(/<<<<<<< your edits\n.*"edited".*\n=======\n.*"changed"/);
});

test("migrating only a part of the tree into its output says what that removes", async () => {
  const { legacy, out } = await migrate({ "main.c": program("first", "last"), "rates.c": "int rate = 3;\n" });
  const { stderr } = await ecpg2ts(["migrate", path.join(legacy, "main.c"), "--out", out]);
  expect(stderr).toContain("removed 1 module that this input no longer gives, such as src/rates.ts");
});

test("a module whose source is gone is removed, unless it was edited", () => {
  const out = folderWith();
  write(out, { "x/a.ts": "a\n", "b.ts": "b\n", "c.ts": "c\n" });
  writeFiles(out, { "b.ts": "mine\n", "c.ts": "c\r\n", "d.ts": "my own\n" });
  expect(write(out, { "c.ts": "c2\n", "d.ts": "d\n" })).toEqual([
    "c.ts updated",
    "d.ts conflict",
    "x/a.ts removed",
    "b.ts orphaned",
  ]);
  expect(contentOf(out)).toMatchObject({ "b.ts": "mine\n", "d.ts": expect.stringContaining("my own\n") });
});

describe("nothing is written outside the output", () => {
  test("by a name, a link or a manifest", () => {
    const home = folderWith({ "elsewhere/keep.ts": "" });
    const out = path.join(home, "out");
    write(out, {});
    fs.symlinkSync("../elsewhere", path.join(out, "src"));
    expect(() => write(out, { "../a.ts": "" })).toThrow("not inside");
    expect(() => write(out, { "src/a.ts": "" })).toThrow("is a link");
    writeFiles(out, {
      ".ecpg2ts/manifest.json":
        '{ "version": 1, "programs": [], "files": { "../elsewhere/keep.ts": "e3b0c44298fc1c149afbf4c8" } }',
    });
    expect(() => write(out, {})).toThrow("not inside");
    expect([fs.readdirSync(home), fs.readdirSync(path.join(home, "elsewhere"))]).toEqual([
      ["elsewhere", "out"],
      ["keep.ts"],
    ]);
  });

  test("for a header above the input", async () => {
    const cwd = folderWith({
      "a/b/main.c": '#include "../../up.h"\nint main(void) { return up(); }\n',
      "up.h": "static int up(void) { return 5; }\n",
    });
    expect((await ecpg2ts(["migrate", "a/b", "--out", "out"], { cwd })).status).toBe(0);
    expect(fs.readdirSync(cwd).sort()).toEqual(["a", "out", "up.h"]);
    expect((await ecpg2ts(["run", "out"], { cwd })).status).toBe(5);
  });
});

test.each([
  ["a b c d", "A b c d", "a b c D", "A b c D"],
  ["a b c", "a B c", "a B c", "a B c"],
  ["a b c d", "b c d", "a b c d e", "b c d e"],
  ["a b c", "a X c", "a Y c", "a <<<<<<< your edits X ======= Y >>>>>>> new migration c"],
  ["a b c", "a c", "a Y c", "a <<<<<<< your edits ======= Y >>>>>>> new migration c"],
])("merging %s, edited to %s, with %s gives %s", (base, edited, fresh, merged) => {
  const lines = (words: string): string => `${words.replaceAll(" ", "\n")}\n`;
  expect(mergeThreeWays(lines(base), lines(edited), lines(fresh)).replaceAll("\n", " ").trim()).toBe(merged);
});
