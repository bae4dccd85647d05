/** Why no session was opened. `code` is a SQLSTATE, or a system error such as "ECONNREFUSED". */
export class LoginError extends Error {
  readonly code: string;

  constructor(message: string, code = "08001") {
    super(message);
    this.code = code;
  }
}

/** libpq could go on here, and this runtime cannot. */
export class Unhonoured extends LoginError {}

export function asLoginError(error: unknown): LoginError {
  if (error instanceof LoginError) return error;
  const { code, message } = error as { code?: string; message: string };
  return new LoginError(message || String(code), code);
}
