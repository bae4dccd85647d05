import fs from "node:fs";
import path from "node:path";
import { expect, test } from "@jest/globals";
import { ecpg2ts, folderWith, migrate, PROJECT_ROOT } from "../support/index.ts";

const MAIN = "int main(void) { return 0; }\n";

test.each([
  ["", "Name a command: report, migrate"],
  ["migrat src", "Did you mean migrate?"],
  ["migrate src --encodng gbk", "Did you mean --encoding?"],
  ["migrate src --encoding klingon", 'Unknown encoding "klingon"'],
  ["migrate src --dialect db2", "--dialect must be one of auto, ecpg, proc, informix."],
  ["report src --format htm", "Did you mean html?"],
  ["run", "missing from: ecpg2ts run <out> [program]"],
  ["run notes loader -v", "A program's own arguments follow --"],
  ["migrate src --out a --out b", "--out is given more than once"],
  ["migrate src -D 9x", 'Cannot define "9x"'],
  ["migrate src --schema none.sql", "none.sql: no such file or directory"],
  ["migrate", "Name the C source files"],
  ["migrate nowhere", "nowhere: no such file or directory"],
  ["migrate notes", "notes: no source files found"],
  ["migrate src --out notes", "notes is not empty, and ecpg2ts did not make it"],
  ["migrate src --out .", "holds the input src"],
  ["migrate src --out notes/todo.txt", "is a file"],
  ["migrate src --config typo.json", 'unknown key "defines". Did you mean define?'],
  ["migrate src --config future.json", "version 2 is unknown"],
  ["migrate src --config broken.json", "broken.json: this is not valid JSON"],
  ["migrate src --config gone.json", "programs.a.sources[0] names a.pc, which does not exist"],
  ["run notes", "notes is not a folder that ecpg2ts migrate wrote"],
])("`ecpg2ts %s` is refused with its cause", async (line, message) => {
  const cwd = folderWith({
    "src/main.c": MAIN,
    "notes/todo.txt": "mine",
    "typo.json": '{ "defines": [] }',
    "future.json": '{ "version": 2 }',
    "broken.json": '{ "database": postgresql://me:secret@127.0.0.1/x }',
    "gone.json": '{ "programs": { "a": { "sources": ["a.pc"] } } }',
  });
  const before = fs.readdirSync(cwd, { recursive: true });
  const { status, stdout, stderr } = await ecpg2ts(line.split(" ").filter(Boolean), { cwd });
  expect(stderr).toContain(message);
  expect(stderr).not.toMatch(/^\s+at |secret/m);
  expect([status, stdout, fs.readdirSync(cwd, { recursive: true })]).toEqual([2, "", before]);
});

test("a file that fails is named with its place, and the others still migrate", async () => {
  const { outcome, report, run } = await migrate({
    "bad.pgc": "int x;\n/* open",
    "good.c": "int main(void) { return 7; }\n",
  });
  expect(outcome.status).toBe(1);
  expect(outcome.stdout + outcome.stderr).toMatch(/bad\.pgc:2.*never closed/s);
  expect(report.files).toMatchObject([
    { path: "bad.pgc", status: "failed" },
    { path: "good.c", status: "migrated" },
  ]);
  expect((await run()).status).toBe(7);
});

test("a version 1 config builds one source into two programs, each with its own folders and defines", async () => {
  const cwd = folderWith({
    "ecpg2ts.config.json": fs.readFileSync(path.join(PROJECT_ROOT, "test/cli/fixtures/version-1/ecpg2ts.config.json")),
    "src/main.c":
      '#include <stdio.h>\nint site(void);\nint main(void) { printf("%s %d\\n", GREETING, site()); return 0; }\n',
    "src/site.c": "#include <site.h>\nint site(void) { return SITE; }\n",
    "src/east/site.h": "#define SITE 1\n",
    "src/west/site.h": "#define SITE 2\n",
    "src/attic/broken.c": "}{",
  });
  expect((await ecpg2ts(["migrate"], { cwd })).status).toBe(0);
  const [east, west, neither] = await Promise.all(
    [["east"], ["west"], []].map((name) => ecpg2ts(["run", "migrated", ...name], { cwd })),
  );
  expect([east!.stdout, west!.stdout]).toEqual(["hello 1\n", "howdy 2\n"]);
  expect(neither).toMatchObject({ status: 2, stderr: expect.stringContaining("Name one of: east, west") });
});
