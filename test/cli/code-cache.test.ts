import fs from "node:fs";
import path from "node:path";
import { beforeAll, expect, test } from "@jest/globals";
import { execute, folderWith, migrate, mustExecute } from "../support/index.ts";

const SOURCE = String.raw`#include <stdio.h>
int main(int argc, char **argv) {
  printf("first */ *\\/ *\\\\/ /* año %d\n", argc);
  return argc > 1;
}`;
const PRINTED = "first */ *\\/ *\\\\/ /* año 1\n";

let out = "";
beforeAll(async () => {
  const migrated = await migrate({ "main.c": SOURCE });
  await migrated.build();
  out = migrated.out;
});

/** The one file, in a folder of its own. */
function installed() {
  const script = path.join(folderWith(), "main.js");
  fs.copyFileSync(path.join(out, "dist/main.js"), script);
  const run = async (env = {}) => (await mustExecute([process.execPath, script], { env })).stdout;
  return { script, cache: `${script}.cache`, run };
}

test("the first run that succeeds leaves a cache, which later runs keep", async () => {
  const { script, cache, run } = installed();
  expect((await execute([process.execPath, script, "fail"])).status).toBe(1);
  expect(await run({ NODE_DISABLE_COMPILE_CACHE: "1" })).toBe(PRINTED);
  expect(fs.readdirSync(path.dirname(script))).toEqual(["main.js"]);
  expect(await run()).toBe(PRINTED);
  const { ino } = fs.statSync(cache);
  expect(await run()).toBe(PRINTED);
  expect(fs.statSync(cache).ino).toBe(ino);
});

test("a program of the same length and date does not run the old one's code", async () => {
  const { script, run } = installed();
  await run();
  const { atime, mtime, size } = fs.statSync(script);
  const module = path.join(out, "src/main.ts");
  const original = fs.readFileSync(module, "utf8");
  const rebuild = async (text: string) => {
    fs.writeFileSync(module, text);
    await mustExecute([process.execPath, "build.mjs"], { cwd: out });
  };
  await rebuild(original.replace("first", "later"));
  fs.copyFileSync(path.join(out, "dist/main.js"), script);
  await rebuild(original);
  fs.utimesSync(script, atime, mtime);
  expect(fs.statSync(script).size).toBe(size);
  expect(await run()).toBe(PRINTED.replace("first", "later"));
});

test.each([
  ["others can write", (cache: string) => fs.chmodSync(cache, 0o666)],
  ["is cut short", (cache: string) => fs.truncateSync(cache, 5000)],
  ["is empty", (cache: string) => fs.truncateSync(cache, 0)],
])("a cache that %s is replaced", async (_, spoil) => {
  const { cache, run } = installed();
  await run();
  spoil(cache);
  const spoiled = fs.statSync(cache).ino;
  expect(await run()).toBe(PRINTED);
  expect(fs.statSync(cache).ino).not.toBe(spoiled);
});

test("a cache that cannot be written costs nothing but time", async () => {
  const { script, cache, run } = installed();
  fs.mkdirSync(cache);
  expect(await run()).toBe(PRINTED);
  expect(fs.readdirSync(path.dirname(script)).sort()).toEqual(["main.js", "main.js.cache"]);
});
