import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import v8 from "node:v8";
import { packageRoot } from "../transpiler/installation.ts";
import { isSource } from "../transpiler/read/file-kinds.ts";
import { rootOf } from "../transpiler/read/read.ts";
import { listFiles } from "../transpiler/read/walk.ts";
import { UserError } from "../transpiler/user-error.ts";
import type { SourceFlags } from "./source-flags.ts";
import { locateSources } from "./sources.ts";

// The whole tree is held in memory. Node fixes its heap when it starts, at 4 GB or less, and aborts when that is
// full. So the command runs again in a child process, whose heap can be sized, and whose end can be explained.

/** A byte of source takes about 100 of heap, and far more in a header that many files include. */
const HEAP_PER_SOURCE_BYTE = 4096;
const SHARE_OF_MEMORY = 0.8;
const MB = 2 ** 20;
const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
/** Left alone, a large heap grows to four times what is in use. */
const HEAP_FLAGS = ["--heap-growing-percent=50", "--max-semi-space-size=32"];
/** Marks the child, and tells it of the terminal that its stderr ends in. */
const CHILD_VARIABLE = "ECPG2TS_PARENT_STDERR";
const OUT_OF_MEMORY = /\n?<--- Last few GCs|FATAL ERROR: .*out of memory/;

const heapLimit = (): number => v8.getHeapStatistics().heap_size_limit;

function bytesIn(file: string): number {
  try {
    return fs.statSync(file).size;
  } catch {
    // Reading the tree reports it.
    return 0;
  }
}

function isLarge(flags: SourceFlags): boolean {
  const { paths } = locateSources(flags);
  // It refuses a path that is not there.
  rootOf(paths);
  const { files } = listFiles(
    paths.map((input) => path.resolve(input)),
    () => false,
  );
  const sources = files.filter((file) => isSource(file) || /\.h$/i.test(file));
  return sources.reduce((bytes, file) => bytes + bytesIn(file), 0) * HEAP_PER_SOURCE_BYTE > heapLimit();
}

function startChild(heapFlags: readonly string[]) {
  const { isTTY, columns } = process.stderr;
  const command = [path.join(packageRoot(), "bin/ecpg2ts.js"), ...process.argv.slice(2)];
  return spawn(process.execPath, [...process.execArgv, ...heapFlags, ...command], {
    stdio: ["inherit", "inherit", "pipe"],
    env: { ...process.env, [CHILD_VARIABLE]: JSON.stringify({ isTTY, columns }) },
  });
}

async function runInChild(): Promise<number> {
  const isUsersLimit = /max[-_]old[-_]space[-_]size/.test(`${process.execArgv} ${process.env["NODE_OPTIONS"]}`);
  const memory = Math.min(os.totalmem(), process.constrainedMemory() || Infinity);
  const megabytes = Math.round((isUsersLimit ? heapLimit() : memory * SHARE_OF_MEMORY) / MB);
  const child = startChild(isUsersLimit ? [] : [`--max-old-space-size=${megabytes}`, ...HEAP_FLAGS]);
  let isOutOfMemory = false;
  child.stderr.setEncoding("utf8").on("data", (text: string) => {
    const dump = text.search(OUT_OF_MEMORY);
    if (!isOutOfMemory) process.stderr.write(dump < 0 ? text : text.slice(0, dump));
    isOutOfMemory ||= dump >= 0;
  });
  const forward = (signal: NodeJS.Signals): void => void child.kill(signal);
  for (const signal of SIGNALS) process.on(signal, forward);
  const [status, signal] = (await once(child, "close")) as [number, null] | [null, NodeJS.Signals];
  for (const each of SIGNALS) process.off(each, forward);
  if (!isOutOfMemory) return status ?? 128 + os.constants.signals[signal];
  const remedy = isUsersLimit ? "Raise or remove Node's --max-old-space-size" : "Use a machine with more";
  throw new UserError(
    `This tree needs more than ${megabytes} MB of memory. ${remedy}, or name only some of its folders.`,
    1,
  );
}

/** Runs a command that translates a tree, with the memory that the tree needs. Gives its exit code. */
export function withRoomFor(flags: SourceFlags, command: () => Promise<number>): Promise<number> {
  const terminal = process.env[CHILD_VARIABLE];
  if (terminal === undefined) return isLarge(flags) ? runInChild() : command();
  Object.assign(process.stderr, JSON.parse(terminal) as object);
  return command();
}
