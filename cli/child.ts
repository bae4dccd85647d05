import type { ChildProcess } from "node:child_process";
import { once } from "node:events";
import os from "node:os";
import { isatty } from "node:tty";
import { tether } from "../verify/tether.ts";

const FORWARDED: readonly NodeJS.Signals[] = ["SIGTERM", "SIGHUP", "SIGUSR1", "SIGUSR2", "SIGINT", "SIGQUIT"];

export interface Ending {
  /** The exit code, or 128 plus the number of the signal. */
  readonly status: number;
  readonly signal: NodeJS.Signals | null;
}

/** Waits for a child that stands in for this process: it gets this one's signals, and does not outlive it. */
export async function standInFor(child: ChildProcess): Promise<Ending> {
  tether(child, "process");
  // A terminal sends Ctrl-C to the child by itself; passing it on would deliver it twice.
  const fromTerminal = (signal: NodeJS.Signals): boolean => isatty(0) && (signal === "SIGINT" || signal === "SIGQUIT");
  const forward = (signal: NodeJS.Signals): void => void (fromTerminal(signal) || child.kill(signal));
  for (const signal of FORWARDED) process.on(signal, forward);
  try {
    const [code, signal] = (await once(child, "close")) as [number, null] | [null, NodeJS.Signals];
    return { status: code ?? 128 + os.constants.signals[signal], signal };
  } finally {
    for (const signal of FORWARDED) process.off(signal, forward);
  }
}
