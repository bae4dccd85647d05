/** A fault in what the user gave. Its message says what to do, and is shown without a stack trace. */
export class UserError extends Error {
  /** 2 for wrong usage, 1 for work that failed. */
  readonly exitCode: 1 | 2;

  constructor(message: string, exitCode: 1 | 2 = 2) {
    super(message);
    this.name = "UserError";
    this.exitCode = exitCode;
  }
}

/** The cause of a failed system call, without Node's code and call name. */
export function causeOf(error: unknown): string {
  const message = error instanceof Error ? error.message : String(error);
  return /^E[A-Z]+: ([^,]+),/.exec(message)?.[1] ?? message;
}
