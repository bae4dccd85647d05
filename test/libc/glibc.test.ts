import path from "node:path";
import { beforeAll, expect, test } from "@jest/globals";
import { execute, folderWith, migrate, type Migrated, runNative } from "../support/index.ts";
import { fixture } from "./fixture.ts";

// Most of these print a seeded table of calls and their results. LIBC_ROUNDS makes the tables longer.
const PROGRAMS = [
  "printf-table",
  "printf-repeated",
  "scanf-table",
  "time-table",
  "math-table",
  "strings",
  "files",
  "options",
  "threads",
  "signals",
  "patterns-table",
  "posix",
];
const defines = process.env["LIBC_ROUNDS"] ? [`-DROUNDS=${process.env["LIBC_ROUNDS"]}`] : [];
const stdin = "1,2 word\n 3,x 4,5 overlongword\n6,";

let migrated: Migrated;
const run = (name: string) =>
  execute([process.execPath, path.join(migrated.out, `dist/${name}.js`)], { stdin, cwd: folderWith() });

beforeAll(async () => {
  migrated = await migrate(fixture("seeded.h", "sloppy.c", ...PROGRAMS.map((name) => `${name}.c`)), defines);
  await migrated.build();
});

test.each(PROGRAMS)("%s prints what it prints with glibc", async (name) => {
  const scenario = { stdin, gccFlags: ["-fno-builtin", "-U_FORTIFY_SOURCE", ...defines] };
  const [native, ours] = await Promise.all([runNative(fixture("seeded.h", `${name}.c`), scenario), run(name)]);
  const [wanted, got] = [native, ours].map(({ stdoutBytes }) => stdoutBytes.toString("latin1").split("\n"));
  // A diff of two whole tables would take minutes, and say less.
  const differences = wanted!.flatMap((line, i) =>
    line === got![i] ? [] : [{ after: wanted![i - 1], line, got: got![i] }],
  );
  expect({ stderr: ours.stderr, differences: differences.slice(0, 10) }).toEqual({ stderr: "", differences: [] });
  expect([native.status, ours.status, got!.length]).toEqual([0, 0, wanted!.length]);
});

test("undefined C that works in production goes on working", async () => {
  const stdout = " on\nfresh\n12ab\nN/A\n1 0\n[(null)] [0] [(null)]\nfreed\nleft right\n";
  expect(await run("sloppy")).toMatchObject({ stdout, status: 0 });
});

test("a bundle holds only the parts of libc that its program uses", () => {
  const bundle = JSON.parse(migrated.read("dist/sloppy.js.map")).sources.join(" ");
  expect(bundle).toContain("libc/stdio/printf");
  expect(bundle.match(/libc\/(time|threads|posix|math)\/\S+|child_process/g)).toBeNull();
});
