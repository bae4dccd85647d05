import type { Conversion } from "../bind/binding.ts";
import { isText, TEXT } from "../catalog/types.ts";
import { type Code, type Edit, sql, written } from "../print/code.ts";
import { identifier } from "../print/names.ts";
import type { OrderItem, Query, Select, SelectItem } from "../syntax/tree.ts";
import { after, before, firstSelect, folded, lastPart, lastToken, selectsOf, tokenAt } from "../syntax/walk.ts";
import { type QueryUse, rewriteQuery } from "./query.ts";
import type { Rewriter } from "./rewriter.ts";
import { rewriteSelect } from "./select.ts";
import { unsizedSpellingOf } from "./type-spelling.ts";

/** PostgreSQL would take a NULL for text under DISTINCT, beside another, or where a recursion begins. */
function typeNulls(rewriter: Rewriter, query: Query, { mayRecur }: QueryUse): void {
  const { binding } = rewriter;
  const { columns, complete } = binding.columnsOf(query);
  const [first, second, third] = query.operands;
  for (const select of complete ? query.operands.flatMap(selectsOf) : []) {
    if (select.items.length !== columns.length) continue;
    for (const [index, { value }] of select.items.entries()) {
      const type = columns[index]?.type;
      const spelling = type && !isText(type) && unsizedSpellingOf(type);
      if (!spelling || !["null", "string"].includes(value.kind) || binding.typeOf(value).family !== "null") continue;
      const isPair = third && second && binding.columnsOf(second).columns[index]?.type.family === "null";
      if (select.distinct || (select === first && (isPair || mayRecur)))
        rewriter.substitute(value, { code: `NULL::${spelling}`, type });
    }
  }
}

/** A CHAR that is united with a VARCHAR2 becomes one, blanks and all. PostgreSQL would ignore or drop them. */
function conversionsOf({ binding }: Rewriter, query: Query, operand: Select | Query, use: QueryUse) {
  const united = binding.columnsOf(query).columns;
  const { columns, complete } = binding.columnsOf(operand);
  const widens = columns.map(({ type }, index) => type.family === "char" && united[index]?.type.family === "text");
  if (!complete || !widens.includes(true)) return use.conversions;
  return widens.map((isWidened, index): Conversion | undefined => {
    const asked = use.conversions?.[index];
    const isIdle = !asked || (asked.kind !== "argument" && asked.type.family === "unknown");
    return isWidened && isIdle ? { kind: "match", type: TEXT } : asked;
  });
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

const nameOf = ({ value, alias }: SelectItem): string | undefined =>
  alias ? folded(alias) : value.kind === "name" ? lastPart(value.name) : undefined;

/** After a set operation PostgreSQL sorts only by a column's position or plain name. */
function sortKeyOf(rewriter: Rewriter, { items }: Select, { value }: OrderItem): Code {
  if (value.kind === "number") return written(value);
  const spelling = rewriter.spellingOf(value);
  const position = items.findIndex(
    (item) =>
      (value.kind === "name" && nameOf(item) === lastPart(value.name)) || rewriter.spellingOf(item.value) === spelling,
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
    typeNulls(rewriter, query, use);
    return query.operands.map((operand, index): Edit => {
      const own = index === 0 ? { into: use.into, namesColumns: use.namesColumns, isTable: use.isTable } : {};
      const conversions = conversionsOf(rewriter, query, operand, use);
      return [operand, rewriteOperand(rewriter, operand, { conversions, ...own })];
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
