import { type Code, type Edit, written } from "../print/code.ts";
import type { Expr, Query, Select } from "../syntax/tree.ts";
import { after, conjunctsOf, descendants, joinConditionsOf, sourcesOf, spanning } from "../syntax/walk.ts";
import { isAggregate } from "./aggregate.ts";
import { rewriteHierarchy } from "./connect-by.ts";
import { rewriteEach } from "./expression.ts";
import { applyEdits, checkFullJoins, noteSharedPadding, place, type Placed } from "./from.ts";
import { groupingEdits, withGroupingKeys, withOwnAggregates } from "./grouping.ts";
import { lockingEdits } from "./locking.ts";
import { nestedAggregateEdits } from "./nested-aggregates.ts";
import { orderingEdits } from "./ordering.ts";
import { rewriteOuterJoins } from "./outer-join.ts";
import type { QueryUse } from "./query.ts";
import type { Rewriter } from "./rewriter.ts";
import { useRowPlaces } from "./rowid.ts";
import { numberRows } from "./rownum.ts";
import { takeRowLimit } from "./rownum-limit.ts";
import { listEdits } from "./select-list.ts";
import { conditionWithout } from "./where.ts";

/** One SELECT and what belongs to it. */
export interface QueryBlock {
  readonly select: Select;
  /** The query that consists of this block alone, whose ORDER BY and FOR UPDATE therefore belong to it. */
  readonly query: Query | undefined;
  readonly use: QueryUse;
  readonly tables: readonly Placed[];
  /** Every expression that is computed after WHERE, with all those inside it. */
  readonly outputs: readonly Expr[];
  readonly isGrouped: boolean;
}

/** The FROM and WHERE clauses without their keywords, as the rewrites of rows hand them on. */
export interface Rows {
  readonly from: Code;
  readonly where?: Code;
  /** What `*` must be written as, where it would give other columns than it did. */
  readonly star?: string;
  /** The tables are inside a subquery now, or have more beside them. */
  readonly isWrapped?: boolean;
  /** What LIMIT at the block's end must say. */
  readonly limit?: Code;
}

function blockOf(rewriter: Rewriter, select: Select, query: Query | undefined, use: QueryUse): QueryBlock {
  const { items, groupBy, having, from } = select;
  checkFullJoins(rewriter, from.items);
  noteSharedPadding(rewriter, from.items);
  const tables = from.items.flatMap(sourcesOf).map((source) => place(rewriter, source));
  const values = [...items, ...(query?.orderBy?.items ?? [])].map((item) => item.value);
  const outputs: Expr[] = [];
  for (const expr of [...values, ...(groupBy?.items ?? []), ...(having ? [having.condition] : [])])
    descendants(expr, outputs);
  const isGrouped = groupBy !== undefined || outputs.some((expr) => isAggregate(rewriter, expr));
  return { select, query, use, tables, outputs, isGrouped };
}

function fromAsWritten(rewriter: Rewriter, { select: { from }, tables }: QueryBlock): Code {
  const sources = tables.map(({ relation, code }): Edit => [relation.source, code]);
  return written(spanning(from.items), [
    ...sources,
    ...from.items.flatMap(applyEdits),
    ...rewriteEach(rewriter, from.items.flatMap(joinConditionsOf)),
  ]);
}

function rowsEdits(rewriter: Rewriter, { select, tables, outputs }: QueryBlock, rows: Rows): Edit[] {
  const [only, second] = tables;
  const mentions = [...outputs, ...(select.where ? descendants(select.where.condition) : [])];
  // A subquery may read DUMMY too.
  const readsTable = mentions.some(({ kind }) => kind === "star") || rewriter.usesName("dummy");
  const needsNoTable = only?.relation.kind === "dual" && !second && !readsTable && !rows.isWrapped;
  const edits: Edit[] = [needsNoTable ? [select.from, ""] : [spanning(select.from.items), rows.from]];
  if (select.where) edits.push(rows.where ? [select.where.condition, rows.where] : [select.where, ""]);
  for (const clause of [select.startWith, select.connectBy]) if (clause) edits.push([clause, ""]);
  return edits;
}

/** `isLimited` says that the block ends in LIMIT. */
export function rewriteSelect(
  rewriter: Rewriter,
  select: Select,
  query: Query | undefined,
  use: QueryUse,
): { edits: Edit[]; isLimited: boolean } {
  return rewriter.scoped(() => {
    const block = blockOf(rewriter, select, query, use);
    const conjuncts = select.where ? conjunctsOf(select.where.condition) : [];
    const limit = takeRowLimit(rewriter, conjuncts);
    const joins = rewriteOuterJoins(rewriter, block, conjuncts);
    const taken = new Set([...(limit?.conjuncts ?? []), ...(joins?.conjuncts ?? [])]);
    let rows: Rows = { from: joins?.from ?? fromAsWritten(rewriter, block), star: joins?.star };
    if (select.connectBy) rows = rewriteHierarchy(rewriter, block, select.connectBy, rows, taken);
    rows = { ...rows, where: select.where && conditionWithout(rewriter, select.where.condition, taken) };
    rows = withGroupingKeys(rewriter, block, numberRows(rewriter, block, rows, limit));
    rows = withOwnAggregates(rewriter, block, rows);
    if (use.rowPlaces) useRowPlaces(rewriter, block.outputs);

    const grouping = groupingEdits(rewriter, block);
    const nesting = nestedAggregateEdits(rewriter, block);
    const edits = [...listEdits(rewriter, block, rows), ...rowsEdits(rewriter, block, rows), ...grouping, ...nesting];
    edits.push(...orderingEdits(rewriter, block, rows.limit === "1" || nesting.length > 0));
    if (rows.limit) edits.push([after(query?.orderBy ?? select), [" LIMIT ", rows.limit]]);
    edits.push(...lockingEdits(rewriter, block, rows, joins?.optional ?? []));
    return { edits, isLimited: rows.limit !== undefined };
  });
}
