import type { ServerMessage } from "../sql/reply.ts";
import type { ByteString } from "../text/encoding.ts";

/** An outcome for `sqlca`. It is thrown only inside the runtime, and carries no stack. */
export class Failure {
  readonly code: number;
  readonly state: string;
  /** "on line N" follows it. */
  readonly message: ByteString;
  /** The line of an earlier statement that it belongs to. */
  line: number | undefined;

  constructor(code: number, state: string, message: ByteString) {
    this.code = code;
    this.state = state;
    this.message = message;
  }
}

const MISMATCH = "42804";

export const notFound = (): Failure => new Failure(100, "02000", "no data found");
export const unsupportedType = (name: string): Failure => new Failure(-200, "YE000", `unsupported type "${name}"`);
export const tooMany = (state: "07001" | "07002"): Failure => new Failure(-201, state, "too many arguments");
export const tooFew = (state: "07001" | "07002"): Failure => new Failure(-202, state, "too few arguments");
export const emptyQuery = (): Failure => new Failure(-212, "YE000", "empty query");
export const missingIndicator = (): Failure => new Failure(-213, "22002", "null value without indicator");
export const noArray = (): Failure => new Failure(-214, MISMATCH, "variable does not have an array type");
export const notAnArray = (): Failure => new Failure(-215, MISMATCH, "data read from server is not an array");
export const badIndex = (): Failure => new Failure(-241, "07009", "descriptor index out of range");
export const notNumeric = (): Failure => new Failure(-243, "07006", "variable does not have a numeric type");
export const notCharacter = (): Failure => new Failure(-244, "07006", "variable does not have a character type");

const unnamed = (code: number, state: string): Failure => new Failure(code, state, `SQL error ${code}`);

export const tooManyRows = (informix: boolean): Failure => unnamed(informix ? -284 : -203, "21000");

export function noConnection(name: ByteString | undefined): Failure {
  return new Failure(-220, "08003", `connection "${name ?? "NULL"}" does not exist`);
}

export function cannotConnect(database: ByteString | undefined): Failure {
  return new Failure(-402, "08001", `could not connect to database "${database ?? "<DEFAULT>"}"`);
}

export function unknownStatement(name: ByteString): Failure {
  return new Failure(-230, "26000", `invalid statement name "${name}"`);
}

export function unknownDescriptor(name: ByteString): Failure {
  return new Failure(-240, "33000", `descriptor "${name}" not found`);
}

const PGTYPES_CODES: Record<string, number> = {
  numeric: -207,
  decimal: -207,
  interval: -208,
  date: -209,
  timestamp: -210,
};

/** A column's text does not fit the kind of its host variable. */
export function badFormat(kind: string, text: ByteString): Failure {
  const code = PGTYPES_CODES[kind];
  if (code) return unnamed(code, MISMATCH);
  if (kind === "bool") return new Failure(-211, MISMATCH, `invalid syntax for type boolean: "${text}",`);
  const [sqlcode, type] =
    kind === "float" || kind === "double"
      ? [-206, "floating-point type"]
      : kind.startsWith("u")
        ? [-205, "type unsigned int"]
        : [-204, "type int"];
  return new Failure(sqlcode, MISMATCH, `invalid input syntax for ${type}: "${text}",`);
}

export function fromServer({ code, message }: ServerMessage, informix: boolean): Failure {
  if (code === "23505") return new Failure(informix ? -239 : -403, code, message);
  if (code === "21000") return new Failure(informix ? -284 : -404, code, message);
  return new Failure(-400, code, message);
}
