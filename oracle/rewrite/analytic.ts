import type { AnalyticName } from "../bind/signatures.ts";
import { NUMBER, UNKNOWN } from "../catalog/types.ts";
import { type Code, helper, joined, sql } from "../print/code.ts";
import type { Window } from "../syntax/tree.ts";
import { quotient } from "./arithmetic.ts";
import type { CallSite } from "./built-in.ts";
import { asInteger } from "./convert.ts";
import { edgeValue } from "./edge-values.ts";
import { constant, helped, operand, typed, type Value } from "./value.ts";
import { overClause, overPartition, sortKeys } from "./window.ts";

const EARLIER_ROWS = "ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING";

/** The nth value that is not NULL, counted from either end of a frame. */
function nthKnown(value: Value, nth: Value, fromLast: boolean, over: Code, ignoresNulls = true): Value {
  if (nth.literal === "1" && ignoresNulls) {
    return { code: sql`${helper(fromLast ? "last_known" : "first_known")}(${value.code})${over}`, type: value.type };
  }
  const filter = ignoresNulls ? sql` FILTER (WHERE ${operand(value)} IS NOT NULL)` : "";
  const array = { code: sql`array_agg(${value.code})${filter}${over}`, type: UNKNOWN };
  return fromLast
    ? helped("from_end", value.type, array, nth)
    : { code: sql`(${array.code})[${nth.code}]`, type: value.type };
}

/** LAG and LEAD that skip NULLs. */
function shiftedKnown({ rewriter, name, first, args: [, offset, otherwise] }: CallSite, window: Window): Value {
  const order = sortKeys(rewriter, window.order?.items ?? [], name === "LEAD");
  const nth = offset ? asInteger(offset) : { ...constant(1), literal: "1" };
  const found = nthKnown(typed(first), nth, true, overPartition(rewriter, window, order, EARLIER_ROWS));
  return otherwise ? { ...found, code: sql`COALESCE(${found.code}, ${otherwise.code})` } : found;
}

/** RANK and its relatives for a row that is not there. */
function hypothetical(site: CallSite): Value {
  const { rewriter, call, name } = site;
  if (!call.within || call.within.keep || !/RANK|CUME_DIST/.test(name))
    return rewriter.reject(call, `${name} needs OVER`);
  const order = joined(sortKeys(rewriter, call.within.order.items));
  return { code: sql`${site.asWritten(undefined, site.args).code} WITHIN GROUP (ORDER BY ${order})`, type: site.type };
}

export function rewriteAnalytic(site: CallSite, name: AnalyticName): Value {
  const { rewriter, call, first } = site;
  const [, second = constant(1), ...rest] = site.args;
  if (!call.over) return hypothetical(site);
  if (call.within || call.distinct) rewriter.reject(call, `${name} takes neither DISTINCT nor an ordering beside OVER`);
  const over = (): Code => overClause(rewriter, call.over);
  const plain = (args: readonly Value[], type = site.type): Value => ({
    code: [site.asWritten(undefined, args).code, over()],
    type,
  });
  const subject = typed(first);
  if (call.ignoresNulls)
    rewriter.note("function", call, "emulated", "IGNORE NULLS becomes an aggregate over the same rows");
  switch (name) {
    case "RATIO_TO_REPORT":
      return quotient(first, { code: sql`NULLIF(sum(${first.code})${over()}, 0)`, type: NUMBER });
    case "NTILE":
      return plain([asInteger(first)]);
    case "LAG":
    case "LEAD": {
      if (call.ignoresNulls) return shiftedKnown(site, call.over);
      const args = [subject, asInteger(second), ...rest].slice(0, site.args.length);
      const shifted = sql`${name}(${joined(args.map(({ code }) => code))})${over()}`;
      return { code: shifted, type: rest.length > 0 ? site.type : first.type };
    }
    case "FIRST_VALUE":
    case "LAST_VALUE":
      return edgeValue(site, call.over);
    case "NTH_VALUE":
      return nthKnown(subject, asInteger(second), call.fromLast, over(), call.ignoresNulls);
    default:
      return site.args.length > 0 ? rewriter.reject(call, `${name} over a window takes no argument`) : plain([]);
  }
}
