import type { ScalarName } from "../bind/signatures.ts";
import { BOOLEAN, DATE, isMoment, NUMERIC } from "../catalog/types.ts";
import { helper, sql } from "../print/code.ts";
import { callBuiltIn, type CallSite } from "./built-in.ts";
import { coalesce, decode, extreme, nullIf, nvl2 } from "./choices.ts";
import { concatenation } from "./concatenation.ts";
import { asAmount, asDate, asInteger, asMoment, asNumeric, asRaw, asText } from "./convert.ts";
import { sessionFact } from "./dictionary.ts";
import { toChar, toDate, toInterval, toNumber } from "./masks.ts";
import { changeCase, sortKey } from "./sort-order.ts";
import type { Value } from "./value.ts";

/** TRUNC and ROUND, which take numbers and dates. */
function rounding(site: CallSite): Value {
  const { first, name, rewriter, call } = site;
  const [, precision] = site.args;
  const own = helper(name.toLowerCase());
  if (isMoment(first.type) || isMoment(rewriter.binding.typeOf(call))) {
    rewriter.note("date-arithmetic", call, "emulated", `${name} of a date follows Oracle's units`);
    if (name === "TRUNC" && !precision) return { code: sql`date_trunc('day', ${asDate(first).code})`, type: DATE };
    return site.asWritten(own, precision ? [asDate(first), asText(precision)] : [asDate(first)]);
  }
  if (precision) return site.asWritten(undefined, [asNumeric(first), asInteger(precision)], NUMERIC);
  if (first.type.family !== "unknown" || first.untyped) return site.asWritten(undefined, [asNumeric(first)], NUMERIC);
  rewriter.note("function", call, "emulated", `${name} becomes ora.${name.toLowerCase()}`);
  return { ...site.asWritten(own, [first]), wide: true };
}

function character(site: CallSite): Value {
  if (site.call.isNational) return callBuiltIn("NCHR", [asAmount(site.first)]);
  const code = Number(site.first.literal);
  if (code >= 1 && code < 128) return site.asWritten(undefined, [asInteger(site.first)]);
  const differs = "CHR reads a code above 127 as Unicode, not in the database's character set";
  site.rewriter.note(
    "function",
    site.call,
    code === 0 ? "emulated" : "differs",
    code === 0 ? "CHR(0) is stored as CHR(1)" : differs,
  );
  return site.asWritten(helper("chr"), [asInteger(site.first)]);
}

/** PostgreSQL's takes only numbers, so dates and intervals go as seconds. */
function widthBucket(site: CallSite): Value {
  const isOfTime = site.args.some(({ type }) => isMoment(type) || type.family === "interval");
  const measured = (value: Value): Value =>
    isOfTime ? { code: sql`extract(epoch FROM ${asMoment(value).code})`, type: NUMERIC } : asNumeric(value);
  return site.asWritten(
    undefined,
    site.args.map((arg, index) => (index < 3 ? measured(arg) : asInteger(arg))),
  );
}

export const SCALARS: Readonly<Record<ScalarName, (site: CallSite) => Value>> = {
  NVL: coalesce,
  COALESCE: coalesce,
  NVL2: nvl2,
  DECODE: decode,
  GREATEST: extreme,
  LEAST: extreme,
  NULLIF: nullIf,
  LNNVL: ({ first }) => ({ code: sql`(${first.code}) IS NOT TRUE`, type: BOOLEAN, compound: true }),
  TO_CHAR: toChar,
  TO_NCHAR: toChar,
  TO_DATE: toDate,
  TO_TIMESTAMP: toDate,
  TO_TIMESTAMP_TZ: toDate,
  TO_DSINTERVAL: toInterval,
  TO_YMINTERVAL: toInterval,
  TO_NUMBER: toNumber,
  TO_BINARY_FLOAT: toNumber,
  TO_BINARY_DOUBLE: toNumber,
  TO_CLOB: ({ first }) => asText(first),
  TO_NCLOB: ({ first }) => asText(first),
  TO_LOB: ({ first }) => first,
  TO_BLOB: ({ first }) => asRaw(first),
  TRUNC: rounding,
  ROUND: rounding,
  CHR: character,
  NLS_UPPER: changeCase,
  NLS_LOWER: changeCase,
  NLS_INITCAP: changeCase,
  NLSSORT: sortKey,
  WIDTH_BUCKET: widthBucket,
  CONCAT: ({ args, type }) => concatenation(args, type),
  ROWIDTOCHAR: ({ first }) => first,
  CHARTOROWID: ({ first }) => first,
  SYS_CONTEXT: sessionFact,
  USERENV: sessionFact,
  SYS_CONNECT_BY_PATH: ({ rewriter, call }) =>
    rewriter.reject(call, "SYS_CONNECT_BY_PATH stands outside a hierarchical query"),
  GROUPING: (site) => site.asWritten(undefined, site.args),
  GROUPING_ID: (site) => site.asWritten("GROUPING", site.args),
};
