import { OraError } from "./ora-error.ts";

/** The fields of a PostgreSQL error that matter here. */
export interface ServerFailure {
  readonly code?: string | undefined;
  readonly message: string;
  readonly schema?: string | undefined;
  readonly table?: string | undefined;
  readonly column?: string | undefined;
  readonly constraint?: string | undefined;
}

/** These need no more words than Oracle has for them. */
const PLAIN: Readonly<Record<string, number>> = {
  "21000": 1427,
  "22012": 1476,
  "25001": 1453,
  "25006": 1456,
  "40001": 8177,
  "40P01": 60,
  "55P03": 54,
  "57014": 1013,
  "20000": 6592,
  P0002: 1403,
  P0003: 1422,
};

/** These keep PostgreSQL's message, which names the object at fault. A two-character key stands for its class. */
const EXPLAINED: Readonly<Record<string, number>> = {
  "08": 3113,
  "0A": 3001,
  "22001": 12899,
  "22003": 1438,
  "22007": 1861,
  "22008": 1847,
  "2201E": 1428,
  "2201F": 1428,
  "22021": 29275,
  "22023": 1428,
  "22P02": 1722,
  "22P05": 29275,
  "22": 6502,
  "23": 2290,
  "24": 1002,
  "28": 1017,
  "34": 1001,
  "3D": 12514,
  "3F": 942,
  "42501": 1031,
  "42701": 1430,
  "42702": 918,
  "42710": 955,
  "42723": 955,
  "42803": 979,
  "42804": 932,
  "42846": 932,
  "42P01": 942,
  "42P07": 955,
  "42": 900,
  "55000": 8002,
  "57": 3113,
};

const qualified = (...names: (string | undefined)[]): string => names.filter(Boolean).join(".").toUpperCase();
const quoted = (...names: (string | undefined)[]): string => qualified(...names.map((name) => name && `"${name}"`));

/** PostgreSQL has one code for both ends of a foreign key; its English messages tell them apart. */
function hasChildren(failure: ServerFailure, verb: string): boolean {
  if (failure.message.startsWith("update or delete")) return true;
  return !failure.message.startsWith("insert or update") && verb === "delete";
}

/** What Oracle would have said where PostgreSQL failed. `verb` is the statement's first word, in lower case. */
export function oraErrorFor(failure: ServerFailure, verb: string): OraError {
  const { code = "08006", message, schema } = failure;
  const raised = /^ORA-(\d{5}): ?(.*)$/s.exec(message);
  if (raised) return OraError.raised(Number(raised[1]), raised[2]!);
  // Schema converters turn RAISE_APPLICATION_ERROR(-20nnn) into SQLSTATE 45nnn.
  if (/^45\d{3}$/.test(code)) return OraError.raised(20_000 + Number(code.slice(2)), message);
  const constraint = { subject: qualified(schema, failure.constraint) };
  switch (code) {
    case "P0001":
      return OraError.raised(20_000, message);
    case "23505":
      return new OraError(1, constraint);
    case "23514":
      return new OraError(2290, constraint);
    case "23001":
      return new OraError(2292, constraint);
    case "23503":
      return new OraError(hasChildren(failure, verb) ? 2292 : 2291, constraint);
    case "23502":
      return new OraError(verb === "update" ? 1407 : 1400, { subject: quoted(schema, failure.table, failure.column) });
    case "21000":
      return new OraError(verb === "merge" && message.startsWith("MERGE") ? 30926 : 1427);
    case "42883":
      if (message.startsWith("operator")) return new OraError(932, { cause: message });
      if (verb === "call" || verb === "begin") return new OraError(6550, { cause: message });
      return OraError.raised(904, `invalid identifier: ${message}`);
    case "42703":
      return OraError.raised(904, `invalid identifier: ${message}`);
    case "42601":
      if (message.startsWith("INSERT has more expressions")) return new OraError(913);
      if (message.startsWith("INSERT has more target")) return new OraError(947);
  }
  const plain = PLAIN[code];
  if (plain) return new OraError(plain);
  const explained = EXPLAINED[code] ?? EXPLAINED[code.slice(0, 2)];
  return explained ? new OraError(explained, { cause: message }) : new OraError(600, { cause: `${code} ${message}` });
}
