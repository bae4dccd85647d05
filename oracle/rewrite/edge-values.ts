import { type Code, helper, sql, written } from "../print/code.ts";
import type { Window } from "../syntax/tree.ts";
import type { CallSite } from "./built-in.ts";
import { typed, type Value } from "./value.ts";
import { overClause, overPartition, sortKeys, WHOLE_PARTITION } from "./window.ts";

/** Whether rows with equal keys may have different values, among which a RANGE cannot choose by position. */
function mayTie({ rewriter, call: { args }, first }: CallSite, { order, frame }: Window): boolean {
  if (!order || (frame && frame.unit !== "RANGE") || first.untyped || first.literal !== undefined) return false;
  const spellings = args.map((arg) => rewriter.spellingOf(arg));
  return !order.items.some(({ value }) => spellings.includes(rewriter.spellingOf(value)));
}

/** FIRST_VALUE and LAST_VALUE. Among the tied rows of a RANGE, Oracle takes the lowest value and the highest. */
export function edgeValue(site: CallSite, window: Window): Value {
  const { rewriter, call, name, first } = site;
  const isLast = name === "LAST_VALUE";
  const { code: value } = typed(first);
  const picker = call.ignoresNulls ? helper(isLast ? "last_known" : "first_known") : name;
  const picked = (over: Code): Code => sql`${picker}(${value})${over}`;
  const result = (code: Code): Value => ({ code, type: first.type });
  const { frame, order, partition } = window;
  if (!mayTie(site, window)) return result(picked(overClause(rewriter, window)));
  if (frame && frame.offsets.length > 0) {
    rewriter.note("function", call, "differs", `${name} over a RANGE with an offset takes any of the rows that tie`);
    return result(picked(overClause(rewriter, window)));
  }

  const keys = order?.items ?? [];
  const tieBreak = isLast && call.ignoresNulls ? sql`${value} NULLS FIRST` : value;
  const inFrame = (): Code =>
    picked(overPartition(rewriter, window, [...sortKeys(rewriter, keys), tieBreak], frame && written(frame)));
  const reachesEdge = isLast ? frame?.toLastRow : (frame?.fromFirstRow ?? true);
  if (reachesEdge) return result(inFrame());
  const peers = { ...window, partition: [...partition, ...keys.map((key) => key.value)] };
  const amongPeers = picked(overPartition(rewriter, peers, [value], WHOLE_PARTITION));
  return result(call.ignoresNulls ? sql`COALESCE(${amongPeers}, ${inFrame()})` : amongPeers);
}
