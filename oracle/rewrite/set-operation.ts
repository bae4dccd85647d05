import { type Code, type Edit, sql, written } from "../print/code.ts";
import { identifier } from "../print/names.ts";
import type { OrderItem, Query, Select } from "../syntax/tree.ts";
import { after, before, firstSelect, folded, lastPart, lastToken, tokenAt } from "../syntax/walk.ts";
import { type QueryUse, rewriteQuery } from "./query.ts";
import type { Rewriter } from "./rewriter.ts";
import { rewriteSelect } from "./select.ts";
import { unsizedSpellingOf } from "./type-spelling.ts";

/** PostgreSQL types each pair of operands by itself, and would take two NULLs for text. */
function typeNulls(rewriter: Rewriter, query: Query): void {
  const { columns, complete } = rewriter.binding.columnsOf(query);
  const [first, second, third] = query.operands;
  if (!complete || !third || first.kind !== "select" || second?.kind !== "select") return;
  for (const [index, { value }] of first.items.entries()) {
    const type = columns[index]?.type;
    const spelling = type && unsizedSpellingOf(type);
    const isPair = value.kind === "null" && second.items[index]?.value.kind === "null";
    if (isPair && spelling) rewriter.substitute(value, { code: `NULL::${spelling}`, type });
  }
}

function rewriteOperand(rewriter: Rewriter, operand: Select | Query, use: QueryUse): Code {
  if (operand.kind === "query") return rewriteQuery(rewriter, operand, use);
  const { edits, isLimited } = rewriteSelect(rewriter, operand, undefined, use);
  return isLimited ? sql`(${written(operand, edits)})` : written(operand, edits);
}

function operatorEdits(rewriter: Rewriter, { operands: [first], operators }: Query): Edit[] {
  const opening = before(tokenAt(first.kind === "query" ? first.start - 1 : first.start));
  return operators.flatMap((at, index): Edit[] => {
    // Oracle reads set operators from left to right; PostgreSQL lets INTERSECT bind tighter.
    if (at.operator === "INTERSECT" && index > 0)
      return [
        [opening, "("],
        [before(at), ")"],
      ];
    if (at.operator !== "MINUS") return [];
    rewriter.note("set-operator", at, "emulated", "MINUS becomes EXCEPT");
    return [[tokenAt(at.start), "EXCEPT"]];
  });
}

/** After a set operation PostgreSQL sorts only by a column's position or plain name. */
function sortKeyOf(rewriter: Rewriter, { items }: Select, { value }: OrderItem): Code {
  if (value.kind === "number") return written(value);
  const spelling = rewriter.spellingOf(value);
  const position = items.findIndex(
    (item) =>
      (value.kind === "name" && item.alias && folded(item.alias) === lastPart(value.name)) ||
      rewriter.spellingOf(item.value) === spelling,
  );
  if (position >= 0 && items.every((item) => item.value.kind !== "star")) return String(position + 1);
  if (value.kind === "name") return identifier(lastToken(value.name));
  return rewriter.refuse(value, "an expression in the ORDER BY of a set operation");
}

/** Edits for a query of several operands, or of one in parentheses. */
export function setOperationEdits(rewriter: Rewriter, query: Query, use: QueryUse): Edit[] {
  const { forUpdate, orderBy, operators } = query;
  if (forUpdate || use.withRowid)
    rewriter.refuse(forUpdate ?? query, "FOR UPDATE on a set operation or on a query in parentheses");
  if (orderBy?.siblings) rewriter.reject(orderBy, "ORDER SIBLINGS BY needs CONNECT BY");
  const edits = rewriter.scoped(() => {
    typeNulls(rewriter, query);
    return query.operands.map((operand, index): Edit => {
      const own = index === 0 ? { into: use.into, namesColumns: use.namesColumns } : {};
      return [operand, rewriteOperand(rewriter, operand, { conversions: use.conversions, ...own })];
    });
  });
  edits.push(...operatorEdits(rewriter, query));
  for (const item of orderBy?.items ?? []) edits.push([item.value, sortKeyOf(rewriter, firstSelect(query), item)]);
  const last = operators.at(-1);
  const { columns, complete } = rewriter.binding.columnsOf(query);
  if (use.delivered && last && !last.all && !orderBy && !query.paging && complete) {
    rewriter.note(
      "set-operator",
      last,
      "emulated",
      "the rows are sorted, as Oracle leaves them after it has removed duplicates",
    );
    edits.push([after(query), ` ORDER BY ${columns.map((_, index) => index + 1).join(", ")}`]);
  }
  return edits;
}
