/** What the program asked for a signal. One that is not listed has its default action. */
export interface SignalAction {
  /** Undefined when the signal is ignored. */
  readonly handler: ((signal: number) => unknown) | undefined;
}

export const SIGABRT = 6;
export const SIGUSR1 = 10;
export const SIGPIPE = 13;

export const signalActions = new Map<number, SignalAction>();

/** The sleeps that a signal would cut short, oldest first. Each is told of the handler's run, and waits for it. */
export const interruptibleSleeps = new Set<(handled: Promise<void>) => void>();
