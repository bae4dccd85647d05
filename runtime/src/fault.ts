export type FaultSignal = "SIGSEGV" | "SIGFPE" | "SIGABRT" | "SIGILL";

const FRAMES = 30;

/** What would have killed the C program, or corrupted its memory unnoticed. */
export class Fault extends Error {
  readonly signal: FaultSignal;

  constructor(message: string, signal: FaultSignal = "SIGSEGV") {
    const limit = Error.stackTraceLimit;
    // The program's own frame, which tells its line, can lie below many of the runtime's.
    Error.stackTraceLimit = Math.max(limit, FRAMES);
    super(message);
    Error.stackTraceLimit = limit;
    this.name = "Fault";
    this.signal = signal;
  }
}

/** Stands where the migration could not translate the original. It has any type, so the code after it is still checked. */
export function unsupported<T = never>(what: string): T {
  throw new Fault(`not translated: ${what}`, "SIGILL");
}
