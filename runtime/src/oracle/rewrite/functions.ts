import type { Call } from "../parse/tree.ts";
import { translateConcatenation } from "./arithmetic.ts";
import { CHOICES } from "./choices.ts";
import type { Context } from "./context.ts";
import { CONVERSIONS, maskKind } from "./conversions.ts";
import {
  asDate,
  asInteger,
  asNumber,
  asNumeric,
  asText,
  callOf,
  cast,
  convertTo,
  isDate,
  isNumber,
  isText,
  typed,
  type Value,
  type ValueType,
} from "./value.ts";

export interface CallSite {
  readonly context: Context;
  readonly call: Call;
  readonly key: string;
  readonly first: Value;
  readonly args: readonly Value[];
  /** The call as its author laid it out, with these arguments and, if given, another name. */
  written(name: string | undefined, type: ValueType, args: readonly Value[]): Value;
}

export type BuiltIn = readonly [leastArguments: number, mostArguments: number, rewrite: (site: CallSite) => Value];

type Conversion = (value: Value) => Value;

const names = (list: string): Set<string> => new Set(list.split(/\s+/));

export const AGGREGATES =
  names(`COUNT SUM AVG MIN MAX LISTAGG MEDIAN STDDEV VARIANCE STDDEV_POP STDDEV_SAMP VAR_POP VAR_SAMP
  CORR COVAR_POP COVAR_SAMP PERCENTILE_CONT PERCENTILE_DISC`);

export const WITHOUT_COUNTERPART =
  names(`ASCIISTR BFILENAME BIN_TO_NUM COLLECT COMPOSE CONVERT DECOMPOSE DUMP EXISTSNODE
  EXTRACTVALUE FROM_TZ GROUP_ID JSON_QUERY JSON_VALUE NANVL NEW_TIME NLS_INITCAP NLS_LOWER NLS_UPPER NLSSORT ORA_HASH
  RATIO_TO_REPORT SCN_TO_TIMESTAMP SOUNDEX STANDARD_HASH STATS_MODE SYS_CONNECT_BY_PATH SYS_EXTRACT_UTC TO_DSINTERVAL TO_LOB
  TO_MULTI_BYTE TO_SINGLE_BYTE TO_TIMESTAMP_TZ TO_YMINTERVAL TZ_OFFSET UNISTR WM_CONCAT XMLFOREST XMLQUERY XMLTYPE`);

/** PostgreSQL has a function that does the same, once it has arguments of the right types. */
function native(type: ValueType, conversions: readonly Conversion[], optional = 0, name?: string): BuiltIn {
  const rewrite = (site: CallSite): Value =>
    site.written(
      name,
      type,
      site.args.map((arg, index) => conversions[index]?.(arg) ?? arg),
    );
  return [conversions.length - optional, conversions.length, rewrite];
}

/** The helper function of the same name does it. */
function helped(type: ValueType, conversions: readonly Conversion[], optional = 0, name?: string): BuiltIn {
  return [
    conversions.length - optional,
    conversions.length,
    (site) => {
      const helper = `ora.${name ?? site.key.toLowerCase()}`;
      site.context.note("function", site.call, "emulated", `${site.key} becomes ${helper}`);
      return native(type, conversions, optional, helper)[2](site);
    },
  ];
}

function nullIfEmpty([least, most, rewrite]: BuiltIn): BuiltIn {
  return [
    least,
    most,
    (site) => {
      site.context.note("empty-string", site.call, "emulated", `an empty result of ${site.key} becomes NULL`);
      return { sql: `NULLIF(${rewrite(site).sql}, '')`, type: "text" };
    },
  ];
}

function differing([least, most, rewrite]: BuiltIn, when: string): BuiltIn {
  return [
    least,
    most,
    (site) => {
      site.context.note("function", site.call, "differs", `${site.key} ${when}`);
      return rewrite(site);
    },
  ];
}

/** For a function whose result is the same with or without a CHAR's padding. */
const asAnyText: Conversion = (value) => (value.type === "unknown" || isText(value.type) ? value : asText(value));
const asExact: Conversion = (value) =>
  asNumber(value).type === "number" ? asNumber(value) : cast(asNumber(value), "numeric", "number");
const asRaw: Conversion = (value) => convertTo(value, "raw");

function changeCase(site: CallSite): Value {
  if (site.first.type !== "unknown" && (site.first.type !== "char" || site.first.untyped)) {
    return site.written(undefined, "text", [asText(site.first)]);
  }
  return helped(site.first.type, [(value) => value])[2](site);
}

function trimEnd(site: CallSite): Value {
  return nullIfEmpty(native("text", site.args.length === 1 ? [asAnyText] : [asText, asText]))[2](site);
}

/** TRUNC and ROUND, which take numbers and dates. */
function rounding(site: CallSite): Value {
  const { first, key, context, call } = site;
  const precision = site.args[1];
  if (isDate(first.type) || (precision && isText(precision.type))) {
    if (key === "TRUNC" && !precision && first.type === "date") {
      context.note("date-arithmetic", call, "emulated", "TRUNC of a date removes its time");
      return { sql: `date_trunc('day', ${first.sql})`, type: "date" };
    }
    return helped("date", [asDate, asText], 1)[2](site);
  }
  if (precision) return native("number", [asNumeric, asInteger])[2](site);
  if (first.type === "unknown") return helped("unknown", [typed])[2](site);
  return native("number", [asExact])[2](site);
}

function character(site: CallSite): Value {
  const code = Number(site.first.literal);
  if (code > 0 && code < 128) return native("text", [asInteger])[2](site);
  const rewritten = helped("text", [asInteger]);
  return (
    code === 0
      ? rewritten
      : differing(rewritten, "reads a code above 127 as Unicode, not in the database's character set")
  )[2](site);
}

function sessionFact(site: CallSite): Value {
  const [namespace, name] =
    site.key === "USERENV" ? ["USERENV", site.first.literal] : site.args.map((arg) => arg.literal);
  const facts: Readonly<Record<string, string>> = {
    SESSION_USER: "upper(session_user)",
    CURRENT_USER: "upper(current_user)",
    CURRENT_SCHEMA: "upper(current_schema)",
    DB_NAME: "current_database()::text",
    INSTANCE_NAME: "current_database()::text",
    SESSIONID: "pg_backend_pid()::text",
    SID: "pg_backend_pid()::text",
    IP_ADDRESS: "host(inet_client_addr())",
    HOST: "host(inet_client_addr())",
    TERMINAL: "host(inet_client_addr())",
    MODULE: "NULLIF(current_setting('application_name'), '')",
  };
  const sql = namespace?.toUpperCase() === "USERENV" ? facts[name?.toUpperCase() ?? ""] : undefined;
  if (!sql) return site.context.refuse(site.call, `${site.key} of ${name ?? "a name that is not a literal"}`);
  site.context.note("dictionary", site.call, "differs", `${name} is PostgreSQL's nearest equivalent, ${sql}`);
  return { sql, type: "text" };
}

function toInterval({ context, call, first, args: [, unit] }: CallSite): Value {
  context.note("function", call, "emulated", "a number becomes an interval by multiplication");
  return { sql: `(${asNumeric(first).sql}) * ('1 ' || ${unit?.sql})::interval`, type: "interval", compound: true };
}

const PATTERN =
  "uses PostgreSQL's regular expressions, which differ in some escapes and in the choice among alternatives";
const MATH = ["SQRT", "EXP", "LN", "SIN", "COS", "TAN", "ASIN", "ACOS", "ATAN", "SINH", "COSH", "TANH"];

const TEXT_AND_NUMBERS: Readonly<Record<string, BuiltIn>> = {
  ...Object.fromEntries(MATH.map((name) => [name, native("float", [asExact])])),
  ABS: [
    1,
    1,
    (site) => site.written(undefined, isNumber(site.first.type) ? site.first.type : "float", [asNumber(site.first)]),
  ],
  CEIL: native("number", [asExact]),
  FLOOR: native("number", [asExact]),
  SIGN: native("number", [asExact]),
  POWER: native("number", [asExact, asNumeric]),
  LOG: native("number", [asNumeric, asNumeric]),
  ATAN2: native("float", [asNumber, asNumber]),
  WIDTH_BUCKET: native("integer", [asExact, asNumeric, asNumeric, asInteger]),
  MOD: helped("number", [asNumeric, asNumeric]),
  REMAINDER: helped("number", [asNumeric, asNumeric]),
  BITAND: helped("integer", [asNumeric, asNumeric]),
  TRUNC: [1, 2, rounding],
  ROUND: [1, 2, rounding],

  UPPER: [1, 1, changeCase],
  LOWER: [1, 1, changeCase],
  INITCAP: native("text", [asText]),
  LTRIM: nullIfEmpty(native("text", [asText, asText], 1)),
  RTRIM: [1, 2, trimEnd],
  LPAD: helped("text", [asText, asInteger, asText], 1),
  RPAD: helped("text", [asText, asInteger, asText], 1),
  TRANSLATE: nullIfEmpty(native("text", [asText, asText, asText])),
  REPLACE: helped("text", [asText, asText, asText], 1),
  SUBSTR: helped("text", [asText, asInteger, asInteger], 1),
  SUBSTRB: differing(helped("text", [asText, asInteger, asInteger], 1, "substr"), "counts characters, not bytes"),
  INSTR: helped("integer", [asText, asText, asInteger, asInteger], 2),
  INSTRB: differing(
    helped("integer", [asText, asText, asInteger, asInteger], 2, "instr"),
    "counts characters, not bytes",
  ),
  LENGTH: helped("integer", [(value) => (value.type === "unknown" || value.type === "raw" ? value : asText(value))]),
  LENGTHB: differing(native("integer", [asText], 0, "octet_length"), "counts the bytes of PostgreSQL's encoding"),
  VSIZE: differing(native("integer", [asText], 0, "octet_length"), "counts the bytes of the value as text"),
  ASCII: native("integer", [asText]),
  CHR: [1, 1, character],
  REVERSE: native("text", [asText]),
  CONCAT: [2, 2, (site) => translateConcatenation(site.args)],
  REGEXP_LIKE: differing(helped("boolean", [asText, asText, asText], 1), PATTERN),
  REGEXP_COUNT: differing(helped("integer", [asText, asText, asInteger, asText], 2), PATTERN),
  REGEXP_INSTR: differing(
    helped("integer", [asText, asText, asInteger, asInteger, asInteger, asText, asInteger], 5),
    PATTERN,
  ),
  REGEXP_SUBSTR: differing(helped("text", [asText, asText, asInteger, asInteger, asText, asInteger], 4), PATTERN),
  REGEXP_REPLACE: differing(helped("text", [asText, asText, asText, asInteger, asInteger, asText], 4), PATTERN),

  ADD_MONTHS: helped("date", [asDate, asInteger]),
  MONTHS_BETWEEN: helped("number", [asDate, asDate]),
  LAST_DAY: helped("date", [asDate]),
  NEXT_DAY: helped("date", [asDate, asText]),
  NUMTODSINTERVAL: [2, 2, toInterval],
  NUMTOYMINTERVAL: [2, 2, toInterval],

  HEXTORAW: helped("raw", [asText]),
  RAWTOHEX: helped("text", [(value) => (isText(value.type) ? asText(value) : value)]),
  ROWIDTOCHAR: [1, 1, ({ first }) => first],
  CHARTOROWID: [1, 1, ({ first }) => first],
  TO_CLOB: [1, 1, ({ first }) => asText(first)],
  TO_NCHAR: [1, 1, ({ first }) => asText(first)],
  TO_BLOB: [1, 1, ({ first }) => asRaw(first)],
  "DBMS_LOB.GETLENGTH": [1, 1, ({ first }) => callOf("length", "integer", first)],
  "UTL_RAW.CAST_TO_RAW": [1, 1, ({ first }) => ({ sql: `convert_to(${asText(first).sql}, 'UTF8')`, type: "raw" })],
  "UTL_RAW.CAST_TO_VARCHAR2": [
    1,
    1,
    ({ first }) => ({ sql: `convert_from(${asRaw(first).sql}, 'UTF8')`, type: "text" }),
  ],
  SYS_CONTEXT: [2, 3, sessionFact],
  USERENV: [1, 1, sessionFact],
};

/** The functions that take no arguments. */
export const CONSTANT_CALLS: Readonly<Record<string, Value>> = {
  EMPTY_CLOB: { sql: "''::text", type: "text" },
  EMPTY_BLOB: { sql: "''::bytea", type: "raw" },
  SYS_GUID: { sql: "uuid_send(gen_random_uuid())", type: "raw" },
  "DBMS_RANDOM.VALUE": { sql: "random()::numeric", type: "number" },
};

export function builtIn(key: string): BuiltIn | undefined {
  return TEXT_AND_NUMBERS[key] ?? CHOICES[key] ?? CONVERSIONS[key];
}

/** Whether the call's surroundings show that its first argument is a date. */
export function takesDate(key: string, call: Call, expected: ValueType | undefined): boolean {
  const mask = call.args[1];
  if (key === "TO_CHAR") return mask?.kind === "string" && maskKind(mask.token.value) === "date";
  if (["TRUNC", "NVL", "MIN", "MAX"].includes(key)) return expected === "date";
  return ["ADD_MONTHS", "MONTHS_BETWEEN", "LAST_DAY", "NEXT_DAY"].includes(key);
}
