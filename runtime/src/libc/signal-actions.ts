/** What the program asked for a signal. One that is not listed has its default action. */
export interface SignalAction {
  /** Undefined when the signal is ignored. */
  readonly handler: ((signal: number) => unknown) | undefined;
}

export const SIGABRT = 6;
export const SIGPIPE = 13;

export const signalActions = new Map<number, SignalAction>();
