import path from "node:path";
import { beforeAll, expect, test } from "@jest/globals";
import { buildNative, execute, migrate, type Migrated } from "../support/index.ts";
import { fixture } from "./fixture.ts";

const files = fixture("endings.c");
let native: Awaited<ReturnType<typeof buildNative>>;
let migrated: Migrated;
let script: string;

const run = (how: string, ...nodeFlags: string[]) => execute([process.execPath, ...nodeFlags, script, how]);
const lineOf = (how: string): number =>
  String(files["endings.c"])
    .split("\n")
    .findIndex((line) => line.includes(`"${how}"`)) + 1;

beforeAll(async () => {
  migrated = await migrate(files);
  [native] = await Promise.all([buildNative(files), migrated.build()]);
  script = path.join(migrated.out, "dist/endings.js");
});

test.each(["return", "exit", "_exit", "thread", "handler", "caught", "order"])(
  "%s gives the output and exit code of the native build",
  async (how) => {
    const [wanted, got] = await Promise.all([native({ args: [how] }), run(how)]);
    expect([got.stdout, got.status]).toEqual([wanted.stdout, wanted.status]);
  },
);

test("a failed assertion prints glibc's message and flushes nothing", async () => {
  const [wanted, got] = await Promise.all([native({ args: ["assert"] }), run("assert")]);
  expect(got).toMatchObject({ status: 134, stdout: "", stderr: wanted.stderr.replace("native", "endings") });
});

test.each([
  ["null", "null pointer followed (SIGSEGV)", 139],
  ["overrun", "8 bytes at offset 0 touched, outside an object of 4 (SIGSEGV)", 139],
  ["divide", "division by zero (SIGFPE)", 136],
])("%s stops with one line that names the legacy place", async (how, message, status) => {
  const stderr = `endings: endings.c:${lineOf(how)}: ${message}\n`;
  expect(await run(how)).toMatchObject({ status, stdout: "buffered\n", stderr });
});

test("`run` gives recursion the stack that C has", async () => {
  expect(await migrated.run({ args: ["deep"] })).toMatchObject({ status: 3, stdout: expect.stringContaining("50000") });
});

test("endless recursion is a stack overflow", async () => {
  const stderr = expect.stringMatching(/^endings: endings.c:\d+: stack overflow.* \(SIGSEGV\)\n$/);
  expect(await run("recurse")).toMatchObject({ status: 139, stderr });
});

test("a closed pipe ends the program quietly, as SIGPIPE does", async () => {
  const pipeline = '{ "$0" "$1" endless; echo $? >&2; } | head -n 2';
  const outcome = await execute(["sh", "-c", pipeline, process.execPath, script]);
  expect(outcome).toMatchObject({ stdout: "buffered\ny\n", stderr: "141\n" });
});

test("a loop of malloc and free runs in a small heap", async () => {
  expect(await run("churn", "--max-old-space-size=48")).toMatchObject({ status: 3, stderr: "" });
});

test("so does one that builds and frees long lists", async () => {
  expect(await run("lists", "--max-old-space-size=48")).toMatchObject({ status: 3, stderr: "" });
});

test("so does one that stores the address of a local on each pass", async () => {
  expect(await run("locals", "--max-old-space-size=96")).toMatchObject({ status: 3, stderr: "" });
});

test("so does one whose structs are plain objects, with their pointers kept in bytes", async () => {
  expect(migrated.read("src/endings.ts")).toContain("objectPtr<reading>()");
  expect(await run("objects", "--max-old-space-size=48")).toMatchObject({ status: 3, stderr: "" });
});
