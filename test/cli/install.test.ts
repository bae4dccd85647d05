import fs from "node:fs";
import path from "node:path";
import { expect, test } from "@jest/globals";
import { execute, folderWith, mustExecute, PROJECT_ROOT } from "../support/index.ts";

const HELLO = '#include <stdio.h>\nint main(void) { printf("%5.2f\\n", 2.675); return 0; }\n';
const INSTALL = ["npm", "install", "--no-audit", "--no-fund", "--prefer-offline"];
const LONG_MS = 400_000;

/** The working tree as a repository of its own, so that packing builds there and not under the other tests. */
async function repository(): Promise<string> {
  const cwd = folderWith();
  const left = /^(\.git|node_modules|dist|migrated|corpus|test|runtime\/dist)$/;
  fs.cpSync(PROJECT_ROOT, cwd, { recursive: true, filter: (file) => !left.test(path.relative(PROJECT_ROOT, file)) });
  const git = ["git", "-c", "user.name=test", "-c", "user.email=test@example.invalid", "-c", "commit.gpgsign=false"];
  for (const command of [
    ["init", "-q"],
    ["add", "."],
    ["commit", "-qm", "Snapshot"],
  ])
    await mustExecute([...git, ...command], { cwd });
  return cwd;
}

async function installed(source: string): Promise<string> {
  const cwd = folderWith({ "package.json": "{}", "legacy/hello.c": HELLO });
  await mustExecute([...INSTALL, source], { cwd, timeoutMs: LONG_MS });
  return cwd;
}

async function expectWorkingCommand(cwd: string): Promise<void> {
  const command = path.join(cwd, "node_modules/.bin/ecpg2ts");
  await mustExecute([command, "migrate", "legacy"], { cwd });
  expect((await execute([command, "run", "migrated"], { cwd })).stdout).toBe(" 2.67\n");
}

async function packed(cwd: string): Promise<string> {
  const destination = folderWith();
  await mustExecute(["npm", "pack", "--pack-destination", destination], { cwd });
  return path.join(destination, fs.readdirSync(destination)[0]!);
}

test(
  "both packages install from npm pack, and the output builds by itself",
  async () => {
    const source = await repository();
    fs.symlinkSync(path.join(PROJECT_ROOT, "node_modules"), path.join(source, "node_modules"));
    const home = await installed(await packed(source));
    await expectWorkingCommand(home);

    const out = path.join(folderWith(), "migrated");
    fs.renameSync(path.join(home, "migrated"), out);
    await mustExecute(INSTALL, { cwd: out });
    await mustExecute(["npm", "run", "build"], { cwd: out });
    expect((await execute([process.execPath, "dist/hello.js"], { cwd: out })).stdout).toBe(" 2.67\n");

    const user = await installed(await packed(path.join(source, "runtime")));
    const script =
      'import { strlen } from "@ecpg2ts/runtime/libc"; import "@ecpg2ts/runtime/ecpg"; console.log(strlen("four"));';
    expect((await execute([process.execPath, "--input-type=module", "-e", script], { cwd: user })).stdout).toBe("4\n");
  },
  LONG_MS,
);

test(
  "the command installs from a git URL",
  async () => expectWorkingCommand(await installed(`git+file://${await repository()}`)),
  LONG_MS,
);
