import os from "node:os";

const ENDING: readonly NodeJS.Signals[] = ["SIGINT", "SIGTERM", "SIGHUP"];

/** Turns Ctrl-C into an abort, so that the work unwinds and removes what it made. Gives the exit code. */
export async function untilInterrupted(
  work: (signal: AbortSignal) => Promise<number>,
  tell: (message: string) => void,
): Promise<number> {
  const controller = new AbortController();
  let received: NodeJS.Signals | undefined;
  const interrupt = (name: NodeJS.Signals): void => {
    received ??= name;
    tell("interrupted; removing the scratch databases and folders");
    controller.abort();
  };
  for (const name of ENDING) process.on(name, interrupt);
  try {
    return await work(controller.signal);
  } catch (error) {
    if (received === undefined) throw error;
    return 128 + os.constants.signals[received];
  } finally {
    for (const name of ENDING) process.off(name, interrupt);
  }
}
