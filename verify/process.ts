import { spawn } from "node:child_process";
import { tether } from "./tether.ts";

export interface Invocation {
  readonly command: readonly string[];
  readonly argv0?: string | undefined;
  readonly cwd: string;
  readonly env?: NodeJS.ProcessEnv;
  readonly stdin?: Buffer | undefined;
  readonly seconds: number;
  readonly signal: AbortSignal;
}

export interface Ended {
  readonly exit: number | string;
  readonly stdout: Buffer;
  readonly stderr: Buffer;
  readonly pid: number | undefined;
  /** Why it had to be stopped, as the end of a sentence. */
  readonly stopped: string | undefined;
}

const MOST_OUTPUT_MB = 256;

/** Runs a command in a process group of its own, of which nothing outlives the call. */
export function runToEnd({ command, argv0, cwd, env, stdin, seconds, signal }: Invocation): Promise<Ended> {
  signal.throwIfAborted();
  const child = spawn(command[0]!, command.slice(1), { cwd, env, argv0, detached: true });
  tether(child, "group");
  const [stdout, stderr]: [Buffer[], Buffer[]] = [[], []];
  let stopped: string | undefined;
  let printed = 0;

  const endGroup = (): void => {
    try {
      if (child.pid !== undefined) process.kill(-child.pid, "SIGKILL");
    } catch {
      child.kill("SIGKILL");
    }
  };
  const stop = (why: string): void => {
    stopped ??= why;
    endGroup();
    // A daemon that left the group may hold the pipes open.
    child.stdout.destroy();
    child.stderr.destroy();
  };
  const keepIn = (chunks: Buffer[]) => (chunk: Buffer) => {
    chunks.push(chunk);
    printed += chunk.length;
    if (printed > MOST_OUTPUT_MB * 2 ** 20) stop(`printed more than ${MOST_OUTPUT_MB} MB`);
  };
  const interrupt = (): void => stop("was interrupted");
  const timer = setTimeout(() => stop(`did not end within ${seconds} s`), seconds * 1000);
  signal.addEventListener("abort", interrupt);
  child.stdout.on("data", keepIn(stdout));
  child.stderr.on("data", keepIn(stderr));
  // A program need not read its input.
  child.stdin.on("error", () => {}).end(stdin);

  return new Promise<Ended>((resolve, reject) => {
    child.on("error", reject);
    child.on("close", (code, killedBy) => {
      endGroup();
      if (signal.aborted) return reject(signal.reason);
      const exit = code ?? killedBy!;
      resolve({ exit, stdout: Buffer.concat(stdout), stderr: Buffer.concat(stderr), pid: child.pid, stopped });
    });
  }).finally(() => {
    clearTimeout(timer);
    signal.removeEventListener("abort", interrupt);
  });
}
