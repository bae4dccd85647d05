import { errorPrefix, errorText } from "../../../oracle/errors/messages.ts";
import type { ServerMessage } from "../sql/reply.ts";

export const NO_DATA = 1403;

export interface OraErrorDetails {
  /** What stands for `%` in the standard text. */
  readonly subject?: string | undefined;
  /** What PostgreSQL or the runtime had to say; it follows the standard text. */
  readonly cause?: string | undefined;
}

/** A failure under Oracle's number for it. It never leaves the runtime: it ends up in `sqlca`. */
export class OraError {
  readonly number: number;
  readonly message: string;
  /** The error as PostgreSQL gave it. */
  origin: ServerMessage | undefined = undefined;
  /** The statement that failed, as bytes, where that is an earlier one than the one that reports it. */
  statement: string | undefined = undefined;

  constructor(number: number, { subject = "", cause }: OraErrorDetails = {}) {
    this.number = number;
    this.message = `${errorText(number, subject, cause)}\n`;
  }

  /** An error whose whole message is given, as one raised by stored code. */
  static raised(number: number, text: string): OraError {
    return Object.assign(new OraError(number), { message: `${errorPrefix(number)}${text}\n` });
  }
}

const SQLSTATES: readonly (readonly [state: string, from: number, to?: number])[] = [
  ["02000", 1403],
  ["07008", 2126],
  ["0A000", 3000, 3099],
  ["21000", 1427],
  ["21000", 2112],
  ["22001", 1406],
  ["22002", 1405],
  ["22003", 1426],
  ["22003", 1438],
  ["22003", 1455],
  ["22008", 1800, 1899],
  ["22012", 1476],
  ["22024", 1479, 1480],
  ["23000", 1],
  ["23000", 1400],
  ["23000", 2290, 2299],
  ["24000", 1001, 1003],
  ["24000", 2114],
  ["24000", 2117],
  ["40000", 2091, 2092],
  ["42000", 900, 999],
  ["42000", 1031],
  ["42000", 1700, 1799],
  ["42000", 2200, 2289],
  ["61000", 50, 68],
  ["65000", 6500, 6599],
  ["66000", 12150, 12299],
  ["66000", 12500, 12599],
  ["72000", 1000, 1099],
  ["72000", 1400, 1499],
  ["82117", 2122],
  ["82126", 2134],
];

/** The SQLSTATE that Oracle gives its error `number`. */
export function sqlstateOf(number: number): string {
  return SQLSTATES.find(([, from, to = from]) => number >= from && number <= to)?.[0] ?? "99999";
}
