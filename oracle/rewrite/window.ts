import { isMoment } from "../catalog/types.ts";
import { type Code, type Edit, joined, sql, written } from "../print/code.ts";
import type { Expr, OrderItem, Window } from "../syntax/tree.ts";
import { asAmount } from "./convert.ts";
import { rewrite } from "./expression.ts";
import type { Rewriter } from "./rewriter.ts";
import { operand, typed } from "./value.ts";

export const WHOLE_PARTITION = "ROWS BETWEEN UNBOUNDED PRECEDING AND UNBOUNDED FOLLOWING";

export const keyOf = (rewriter: Rewriter, expr: Expr): Code => typed(rewrite(rewriter, expr)).code;

export function sortKeys(rewriter: Rewriter, items: readonly OrderItem[], reversed = false): Code[] {
  return items.map((item) => {
    const key = keyOf(rewriter, item.value);
    if (!reversed) return written(item, [[item.value, key]]);
    return sql`${key} ${item.descending ? "ASC" : "DESC"} NULLS ${item.nullsFirst ? "LAST" : "FIRST"}`;
  });
}

/** A RANGE over dates counts days. */
function offsetOf(rewriter: Rewriter, { frame, order }: Window, offset: Expr): Code {
  const value = rewrite(rewriter, offset);
  const key = order?.items[0]?.value;
  const type = key && rewriter.binding.typeOf(key);
  if (frame?.unit !== "RANGE" || value.type.family === "interval" || !type) return value.code;
  return isMoment(type) ? sql`${operand(asAmount(value))} * INTERVAL '1 day'` : value.code;
}

/** ` OVER (…)` as the author wrote it; nothing for a plain aggregate. */
export function overClause(rewriter: Rewriter, window: Window | undefined): Code {
  if (!window) return "";
  const keys = [...window.partition, ...(window.order?.items.map(({ value }) => value) ?? [])];
  const edits = keys.map((key): Edit => [key, keyOf(rewriter, key)]);
  for (const offset of window.frame?.offsets ?? []) edits.push([offset, offsetOf(rewriter, window, offset)]);
  return [rewriter.breakBefore(window), written(window, edits)];
}

/** A window over the same partitions, in another order. */
export function overPartition(rewriter: Rewriter, { partition }: Window, order: readonly Code[], frame?: Code): Code {
  const clauses = [
    ...(partition.length > 0 ? [sql`PARTITION BY ${joined(partition.map((key) => keyOf(rewriter, key)))}`] : []),
    ...(order.length > 0 ? [sql`ORDER BY ${joined(order)}`] : []),
    ...(frame ? [frame] : []),
  ];
  return sql` OVER (${joined(clauses, " ")})`;
}
