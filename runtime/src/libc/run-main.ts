import { readFileSync } from "node:fs";
import { setFlagsFromString } from "node:v8";
import { runInThisContext } from "node:vm";
import { Fault } from "../fault.ts";
import { type CString, NULL, type Ptr } from "../memory/pointer.ts";
import { environmentVector, programArguments, stringVector } from "./environment.ts";
import { killedBy, ProgramExit, ThreadExit } from "./exit.ts";
import { endProgram } from "./shutdown.ts";
import { signalActions, SIGUSR1 } from "./signal-actions.ts";

type Status = number | bigint | void;
type Main = (argc: number, argv: Ptr<CString>, envp: Ptr<CString>) => Status | Promise<Status>;

const MOST_STACK_KB = 64 * 1024;
const SPARE_STACK_KB = 1024;

/** Node uses 1 MB of the stack that the system grants; recursive C counts on all of it. */
function useWholeStack(): void {
  let limit: string | undefined;
  try {
    limit = /^Max stack size\s+(\S+)/m.exec(readFileSync("/proc/self/limits", "latin1"))?.[1];
  } catch {
    return;
  }
  const kilobytes = Math.min(limit === "unlimited" ? Infinity : Number(limit) >>> 10, MOST_STACK_KB) - SPARE_STACK_KB;
  if (kilobytes <= 1024) return;
  setFlagsFromString(`--stack-size=${kilobytes}`);
  // V8 takes up the new size when a script next runs.
  runInThisContext("");
}

/** Runs a C program's `main`, then ends the process as `exit` does. */
export async function runMain(main: Main): Promise<void> {
  useWholeStack();
  process.on("uncaughtException", endProgram);
  process.on("unhandledRejection", endProgram);
  // Node would answer this one by opening its debugger.
  process.on("SIGUSR1", () => signalActions.has(SIGUSR1) || endProgram(killedBy(SIGUSR1)));
  process.once("beforeExit", () => endProgram(new Fault("deadlock: every thread waits for another", "SIGABRT")));
  try {
    const args = programArguments();
    const status = await main(args.length, stringVector(args), main.length > 2 ? environmentVector() : NULL);
    await endProgram(new ProgramExit(Number(status ?? 0), true));
  } catch (error) {
    if (error instanceof ThreadExit) await error.others();
    await endProgram(error instanceof ThreadExit ? new ProgramExit(0, true) : error);
  }
}
