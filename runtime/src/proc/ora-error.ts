import type { ServerMessage } from "../sql/reply.ts";

const TEXTS: Readonly<Record<number, string>> = {
  1: "unique constraint (%) violated",
  54: "resource busy and acquire with NOWAIT specified or timeout expired",
  60: "deadlock detected while waiting for resource",
  900: "invalid SQL statement",
  904: "%: invalid identifier",
  913: "too many values",
  918: "column ambiguously defined",
  932: "inconsistent datatypes",
  942: "table or view does not exist",
  947: "not enough values",
  955: "name is already used by an existing object",
  979: "not a GROUP BY expression",
  1001: "invalid cursor",
  1002: "fetch out of sequence",
  1003: "no statement parsed",
  1006: "bind variable does not exist",
  1007: "variable not in select list",
  1008: "not all variables bound",
  1012: "not logged on",
  1013: "user requested cancel of current operation",
  1017: "invalid username/password; logon denied",
  1031: "insufficient privileges",
  1086: "savepoint '%' never established in this session or is invalid",
  1400: "cannot insert NULL into (%)",
  1403: "no data found",
  1405: "fetched column value is NULL",
  1406: "fetched column value was truncated",
  1407: "cannot update (%) to NULL",
  1410: "invalid ROWID",
  1422: "exact fetch returns more than requested number of rows",
  1426: "numeric overflow",
  1427: "single-row subquery returns more than one row",
  1428: "argument is out of range",
  1430: "column being added already exists in table",
  1438: "value larger than specified precision allowed for this column",
  1453: "SET TRANSACTION must be first statement of transaction",
  1455: "converting column overflows integer datatype",
  1456: "may not perform insert/delete/update operation inside a READ ONLY transaction",
  1458: "invalid length inside variable character string",
  1465: "invalid hex number",
  1476: "divisor is equal to zero",
  1480: "trailing null missing from STR bind value",
  1652: "unable to extend temp segment",
  1722: "invalid number",
  1821: "date format not recognized",
  1847: "day of month must be between 1 and last day of month",
  1861: "literal does not match format string",
  2091: "transaction rolled back",
  2112: "SELECT..INTO returns too many rows",
  2114: "Invalid SQL Cursor usage: trying to CLOSE a CLOSEd cursor",
  2117: "Invalid SQL Cursor usage: trying to OPEN an OPEN cursor",
  2122: "Invalid OPEN or PREPARE for this database connection",
  2126: "Count of array elements cannot be negative (use 0)",
  2134: "Invalid runtime context",
  2138: "Invalid descriptor name or reference",
  2139: "Descriptor already exists",
  2140: "Invalid descriptor item number",
  2248: "invalid option for ALTER SESSION",
  2289: "sequence does not exist",
  2290: "check constraint (%) violated",
  2291: "integrity constraint (%) violated - parent key not found",
  2292: "integrity constraint (%) violated - child record found",
  3001: "unimplemented feature",
  3113: "end-of-file on communication channel",
  3115: "unsupported network datatype or representation",
  6502: "PL/SQL: numeric or value error",
  6550: "PL/SQL compilation error",
  6592: "CASE not found while executing CASE statement",
  8002: "sequence CURRVAL is not yet defined in this session",
  8177: "can't serialize access for this transaction",
  12154: "TNS:could not resolve the connect identifier specified",
  12514: "TNS:listener does not currently know of service requested",
  12541: "TNS:no listener",
  12899: "value too large for column",
  20000: "",
  21560: "argument is null, invalid, or out of range",
  22275: "invalid LOB locator specified",
  22920: "row containing the LOB value is not locked",
  22926: "specified trim length is greater than current LOB value's length",
  24369: "required callbacks not registered for one or more bind handles",
  24801: "illegal parameter value in OCI lob function",
  29275: "partial multibyte character",
  30006: "resource busy; acquire with WAIT timeout expired",
  30926: "unable to get a stable set of rows in the source tables",
  600: "internal error",
};

export const NO_DATA = 1403;

const isSqllib = (number: number): boolean => number >= 2100 && number <= 2159;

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
    const standard = TEXTS[number]?.replace("%", () => subject);
    const text = [standard, cause].filter(Boolean).join(": ");
    this.number = number;
    this.message = `${isSqllib(number) ? "SQL" : "ORA"}-${String(number).padStart(5, "0")}: ${text}\n`;
  }

  /** An error whose whole message is given, as one raised by stored code. */
  static raised(number: number, text: string): OraError {
    return Object.assign(new OraError(number), { message: `ORA-${String(number).padStart(5, "0")}: ${text}\n` });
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
