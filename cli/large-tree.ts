import { once } from "node:events";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import v8 from "node:v8";
import { parentPort, Worker, workerData } from "node:worker_threads";
import { packageRoot } from "../transpiler/installation.ts";
import { isSource } from "../transpiler/read/file-kinds.ts";
import { rootOf } from "../transpiler/read/read.ts";
import { listFiles } from "../transpiler/read/walk.ts";
import { UserError } from "../transpiler/user-error.ts";
import type { SourceFlags } from "./source-flags.ts";
import { locateSources } from "./sources.ts";

// The whole tree is held in memory. Node fixes its heap when it starts, at 4 GB or less, and aborts when that is
// full. So the command runs again in a thread, whose heap can be sized, and whose end can be explained.

/** A byte of source takes about 100 of heap, and far more in a header that many files include. */
const HEAP_PER_SOURCE_BYTE = 4096;
const SHARE_OF_MEMORY = 0.8;
const YOUNG_HEAP_MB = 96;
const MB = 2 ** 20;
const STREAMS = ["stdout", "stderr"] as const;
const SIGNALS = ["SIGINT", "SIGTERM"] as const;

type Stream = (typeof STREAMS)[number];
type Terminals = Record<Stream, { isTTY: boolean; columns: number }>;
type Message =
  | { readonly kind: "write"; readonly stream: Stream; readonly text: string }
  | { readonly kind: "signals"; readonly ignored: boolean }
  | { readonly kind: "heap"; readonly bytes: number };

const heapLimit = (): number => v8.getHeapStatistics().heap_size_limit;
const send = (message: Message): void => parentPort!.postMessage(message);
const ignoreSignal = (): void => {};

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

/** A thread's own streams are no terminals and wait while it is busy, and signals do not reach it. */
function actThroughMainThread(terminals: Terminals): void {
  for (const stream of STREAMS) {
    const write = (text: string): boolean => (send({ kind: "write", stream, text }), true);
    Object.assign(process[stream], terminals[stream], { write });
  }
  process.on("newListener", (event) => event === "SIGINT" && send({ kind: "signals", ignored: true }));
  process.on("removeListener", (event) => event === "SIGINT" && send({ kind: "signals", ignored: false }));
  send({ kind: "heap", bytes: heapLimit() });
}

async function runInThread(): Promise<number> {
  const memory = Math.min(os.totalmem(), process.constrainedMemory() || Infinity);
  const terminal = (stream: Stream) => ({ isTTY: process[stream].isTTY, columns: process[stream].columns });
  // Left alone, a large heap grows to four times what is in use.
  v8.setFlagsFromString("--heap-growing-percent=50");
  const worker = new Worker(path.join(packageRoot(), "bin/ecpg2ts.js"), {
    argv: process.argv.slice(2),
    workerData: { stdout: terminal("stdout"), stderr: terminal("stderr") } satisfies Terminals,
    resourceLimits: {
      maxOldGenerationSizeMb: (memory * SHARE_OF_MEMORY) / MB,
      maxYoungGenerationSizeMb: YOUNG_HEAP_MB,
    },
  });
  let heap = 0;
  worker.on("message", (message: Message) => {
    if (message.kind === "write") process[message.stream].write(message.text);
    else if (message.kind === "heap") heap = message.bytes;
    else for (const signal of SIGNALS) process[message.ignored ? "on" : "off"](signal, ignoreSignal);
  });
  try {
    return ((await once(worker, "exit")) as [number])[0];
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "ERR_WORKER_OUT_OF_MEMORY") throw error;
    const isUsersLimit = /max[-_]old[-_]space[-_]size/.test(`${process.execArgv} ${process.env["NODE_OPTIONS"]}`);
    const remedy = isUsersLimit ? "Raise or remove Node's --max-old-space-size" : "Use a machine with more";
    throw new UserError(
      `This tree needs more than ${Math.round(heap / MB)} MB of memory. ${remedy}, or name only some of its folders.`,
      1,
    );
  }
}

/** Runs a command that translates a tree, with the memory that the tree needs. Gives its exit code. */
export function withRoomFor(flags: SourceFlags, command: () => Promise<number>): Promise<number> {
  if (parentPort === null) return isLarge(flags) ? runInThread() : command();
  actThroughMainThread(workerData as Terminals);
  return command();
}
