import type { Call } from "../parse/tree.ts";
import { translateConcatenation } from "./arithmetic.ts";
import {
  type BuiltIn,
  type CallSite,
  type Conversion,
  differing,
  helped,
  native,
  nullIfEmpty,
  rewriteAs,
} from "./built-in.ts";
import { CHOICES } from "./choices.ts";
import { CONVERSIONS, maskKind } from "./conversions.ts";
import { sessionFact } from "./dictionary.ts";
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

const names = (list: string): Set<string> => new Set(list.split(/\s+/));

export const AGGREGATES =
  names(`COUNT SUM AVG MIN MAX LISTAGG MEDIAN STDDEV VARIANCE STDDEV_POP STDDEV_SAMP VAR_POP VAR_SAMP
  CORR COVAR_POP COVAR_SAMP PERCENTILE_CONT PERCENTILE_DISC`);

export const WITHOUT_COUNTERPART =
  names(`ASCIISTR BFILENAME BIN_TO_NUM COLLECT COMPOSE CONVERT DECOMPOSE DUMP EXISTSNODE
  EXTRACTVALUE FROM_TZ GROUP_ID JSON_QUERY JSON_VALUE NANVL NEW_TIME NLS_INITCAP NLS_LOWER NLS_UPPER NLSSORT ORA_HASH
  RATIO_TO_REPORT SCN_TO_TIMESTAMP SOUNDEX STANDARD_HASH STATS_MODE SYS_CONNECT_BY_PATH SYS_EXTRACT_UTC TO_DSINTERVAL TO_LOB
  TO_MULTI_BYTE TO_SINGLE_BYTE TO_TIMESTAMP_TZ TO_YMINTERVAL TZ_OFFSET UNISTR WM_CONCAT XMLFOREST XMLQUERY XMLTYPE`);

/** For a function whose result is the same with or without a CHAR's padding. */
const asAnyText: Conversion = (value) => (value.type === "unknown" || isText(value.type) ? value : asText(value));
const asExact: Conversion = (value) =>
  asNumber(value).type === "number" ? asNumber(value) : cast(asNumber(value), "numeric", "number");
const asRaw: Conversion = (value) => convertTo(value, "raw");

function changeCase(site: CallSite): Value {
  if (site.first.type !== "unknown" && (site.first.type !== "char" || site.first.untyped)) {
    return site.written(undefined, "text", [asText(site.first)]);
  }
  return rewriteAs(helped(site.first.type, [(value) => value]), site);
}

function trimEnd(site: CallSite): Value {
  return rewriteAs(nullIfEmpty(native("text", site.args.length === 1 ? [asAnyText] : [asText, asText])), site);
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
    return rewriteAs(helped("date", [asDate, asText], 1), site);
  }
  if (precision) return rewriteAs(native("number", [asNumeric, asInteger]), site);
  if (first.type === "unknown") return rewriteAs(helped("unknown", [typed]), site);
  return rewriteAs(native("number", [asExact]), site);
}

function character(site: CallSite): Value {
  const code = Number(site.first.literal);
  if (code > 0 && code < 128) return rewriteAs(native("text", [asInteger]), site);
  const helper = helped("text", [asInteger]);
  const above127 = differing(helper, "reads a code above 127 as Unicode, not in the database's character set");
  return rewriteAs(code === 0 ? helper : above127, site);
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
