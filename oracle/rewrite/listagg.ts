import { TEXT, UNKNOWN } from "../catalog/types.ts";
import { type Code, joined, sql } from "../print/code.ts";
import { quoteText } from "../print/names.ts";
import type { OrderItem } from "../syntax/tree.ts";
import { collected } from "./aggregate.ts";
import type { CallSite } from "./built-in.ts";
import { asTypedText } from "./concatenation.ts";
import { constant, helped, operand, typed, type Value } from "./value.ts";
import { overPartition, sortKeys, WHOLE_PARTITION } from "./window.ts";

/** PostgreSQL sorts distinct values only by themselves. */
function distinctValues({ rewriter, call, first }: CallSite, [only, second]: readonly OrderItem[]): Value {
  if (call.over) rewriter.refuse(call, "LISTAGG with DISTINCT over a window");
  const isOwnOrder =
    !only || (!second && call.args[0] && rewriter.spellingOf(only.value) === rewriter.spellingOf(call.args[0]));
  if (!isOwnOrder) rewriter.refuse(call, "LISTAGG with DISTINCT in the order of other values");
  const { code } = typed(first);
  return { code: sql`array_agg(DISTINCT ${code} ORDER BY ${code}${only?.descending ? " DESC" : ""})`, type: UNKNOWN };
}

function separatorOf({ args: [, given] }: CallSite): Value {
  if (!given || given.type.family === "null") return constant("''");
  const text = asTypedText(given);
  return text.literal === undefined ? { code: sql`COALESCE(${text.code}, '')`, type: TEXT } : text;
}

export function rewriteListagg(site: CallSite): Value {
  const { rewriter, call } = site;
  rewriter.note("function", call, "emulated", "LISTAGG becomes string_agg");
  const value = asTypedText(site.first);
  const separator = separatorOf(site);
  const keys = (call.within?.order.items ?? []).filter(
    (item) => !["null", "number", "string"].includes(item.value.kind),
  );
  // Oracle settles ties by the text itself.
  const text = value.untyped ? sql`${operand(value)}::text` : value.code;
  const order = (): Code[] => [...sortKeys(rewriter, keys), text];
  if (call.truncation) {
    const items = call.distinct ? distinctValues(site, keys) : collected(site, text, order());
    const { mark, counts } = call.truncation;
    return helped("truncated_list", TEXT, items, separator, constant(quoteText(mark)), constant(counts));
  }
  if (call.distinct) return helped("whole_list", TEXT, helped("listed", TEXT, distinctValues(site, keys), separator));
  const code = call.over
    ? sql`string_agg(${value.code}, ${separator.code})${overPartition(rewriter, call.over, order(), WHOLE_PARTITION)}`
    : sql`string_agg(${value.code}, ${separator.code} ORDER BY ${joined(order())})`;
  return helped("whole_list", TEXT, { code, type: TEXT });
}
