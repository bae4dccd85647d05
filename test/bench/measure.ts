import fs from "node:fs";
import path from "node:path";
import { folderWith, mustExecute, type Outcome, type ProcessOptions } from "../support/process.ts";
import { type Command, schemaOf } from "./programs.ts";

export interface Measured extends Outcome {
  readonly seconds: number;
}

const TIMEOUT_MS = 3_600_000;
const TICKS_PER_SECOND = 100;
const PEAK_PROBE = `const fs = require("node:fs");
process.on("exit", () => fs.appendFileSync(__dirname + "/status", fs.readFileSync("/proc/self/status")));`;

/** Makes `testdb`, which the programs connect to, anew for one of them. */
export async function resetDatabase(name: string): Promise<void> {
  const psql = ["psql", "-X", "-q", "-v", "ON_ERROR_STOP=1"];
  const stdin = `drop database if exists testdb with (force); create database testdb;\n\\c testdb\n${schemaOf(name)}\ncheckpoint;`;
  await mustExecute([...psql, "postgres"], { stdin });
}

/** Sends both native and migrated programs to `testdb` through this port. */
export const viaPort = (port: number | string = process.env["PGPORT"]!): Record<string, string> => ({
  PGPORT: String(port),
  ECPG2TS_DATABASE_URL: `postgresql://testuser@127.0.0.1:${port}/testdb`,
});

/** Times a whole process, which must succeed. */
export async function timed(command: Command, options: ProcessOptions = { env: viaPort() }): Promise<Measured> {
  const start = performance.now();
  const outcome = await mustExecute(command, { ...options, timeoutMs: TIMEOUT_MS });
  return { ...outcome, seconds: (performance.now() - start) / 1000 };
}

/** The same for a Node program, with its peak resident memory in bytes, and that of any Node process it starts. */
export async function weighed(
  [node, ...args]: Command,
  options?: ProcessOptions,
): Promise<Measured & { peak: number }> {
  const folder = folderWith({ "probe.cjs": PEAK_PROBE });
  const measured = await timed([node!, "--require", path.join(folder, "probe.cjs"), ...args], options);
  const peaks = [...fs.readFileSync(path.join(folder, "status"), "utf8").matchAll(/VmHWM:\s*(\d+)/g)];
  return { ...measured, peak: peaks.reduce((bytes, [, kilobytes]) => bytes + Number(kilobytes) * 1024, 0) };
}

/** The processor time of all child processes that have ended, in seconds. */
export function childProcessorTime(): number {
  const fields = fs.readFileSync("/proc/self/stat", "utf8").split(") ")[1]!.split(" ");
  return (Number(fields[13]) + Number(fields[14])) / TICKS_PER_SECOND;
}

export interface Pair {
  readonly first: number;
  readonly second: number;
}

/** Runs two programs in turn, each on a new database, and gives the pair of times whose ratio is the median. */
export async function medianPair(
  name: string,
  commands: readonly [Command, Command],
  runs: number,
  env = viaPort(),
): Promise<Pair> {
  const pairs: Pair[] = [];
  const afresh = (command: Command) => resetDatabase(name).then(() => timed(command, { env }));
  while (pairs.length < runs) {
    const [first, second] = [await afresh(commands[0]), await afresh(commands[1])];
    if (first.stdout !== second.stdout) throw new Error(`${name} printed\n${second.stdout}and not\n${first.stdout}`);
    pairs.push({ first: first.seconds, second: second.seconds });
  }
  return pairs.sort((a, b) => a.first / a.second - b.first / b.second)[pairs.length >> 1]!;
}
