import { type Code, joined, sql } from "../../print/code.ts";
import type { DataStatement, Into, Query } from "../../syntax/tree.ts";
import { firstSelect } from "../../syntax/walk.ts";
import { rewriteDataStatement } from "../data-statement.ts";
import { rewriteMultiInsert } from "../insert.ts";
import { columnName, rewriteQuery } from "../query.ts";
import type { Rewriter } from "../rewriter.ts";
import type { Simple } from "./guard.ts";
import { blockOf, clocked } from "./state.ts";
import { intoList } from "./variable.ts";

/** A statement with what keeps SQL%ROWCOUNT up to date, if the block reads it. One that fails has touched no row. */
export function counted(rewriter: Rewriter, statement: Code): Code {
  const { rowCount } = blockOf(rewriter);
  return rowCount ? sql`${rowCount} := 0; ${statement} GET DIAGNOSTICS ${rowCount} = ROW_COUNT;` : statement;
}

function bulkCollect(rewriter: Rewriter, query: Query, { targets }: Into): Code {
  const rows = rewriteQuery(rewriter, query, { into: () => "", delivered: true });
  const columns = targets.map((_, index) => columnName(index));
  const { rowCount } = blockOf(rewriter);
  const arrays = joined([...columns.map((column) => `array_agg(${column})`), ...(rowCount ? ["count(*)"] : [])]);
  const places = joined([intoList(rewriter, targets), ...(rowCount ? [rowCount] : [])]);
  return sql`SELECT ${arrays} INTO ${places} FROM (${rows}) collected (${joined(columns)});`;
}

function dataCode(rewriter: Rewriter, statement: DataStatement): Code {
  const isQuery = statement.kind === "query";
  const own = isQuery ? firstSelect(statement).into : undefined;
  if (isQuery && own?.bulk) return bulkCollect(rewriter, statement, own);
  if (statement.kind === "multi-insert") {
    const { tables, inserted } = rewriter.scoped(() => rewriteMultiInsert(rewriter, statement));
    const block = blockOf(rewriter);
    return sql`${tables}SELECT count(*) INTO ${block.rowCount ?? block.shared("rows_inserted", "bigint")} FROM (${inserted}) every_row;`;
  }
  const into = (clause: Into): Code =>
    clause.bulk
      ? rewriter.refuse(clause, "BULK COLLECT in RETURNING")
      : sql`INTO ${isQuery ? "STRICT " : ""}${intoList(rewriter, clause.targets)}`;
  return counted(rewriter, sql`${rewriteDataStatement(rewriter, statement, { into })};`);
}

export function rewriteData(rewriter: Rewriter, statement: DataStatement): Simple {
  const code = clocked(rewriter, () => dataCode(rewriter, statement));
  return { code, writes: statement.kind !== "query" || statement.forUpdate !== undefined };
}
