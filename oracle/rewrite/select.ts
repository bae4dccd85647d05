import type { Expr, Query, Select } from "../parse/tree.ts";
import { conjunctsOf, descendants, isPseudoColumn, lastPart } from "../parse/walk.ts";
import { isAggregate } from "./call.ts";
import { translateHierarchy } from "./connect-by.ts";
import type { Context } from "./context.ts";
import { translateEach } from "./expression.ts";
import { isDual, joinConditionsOf, placeSource, sourcesOf, type Placed } from "./from.ts";
import { groupingEdits, orderingEdits, withGroupingKeys } from "./grouping.ts";
import { lockingEdits } from "./locking.ts";
import { translateOuterJoins } from "./outer-join.ts";
import type { Column, QueryUse } from "./query.ts";
import { rowPlace } from "./rowid.ts";
import { amongFirst, limitFirst, takeRowLimit, type RowLimit } from "./rownum.ts";
import { withSpecial, type Scope } from "./scope.ts";
import { translateList } from "./select-list.ts";
import { after, spanning, type Edit } from "./source-text.ts";
import type { Value } from "./value.ts";
import { conditionWithout } from "./where.ts";

/** The FROM and WHERE clauses, as the rewrites of rows hand them on. */
export interface Rows {
  /** Both without their keywords. */
  readonly from: string;
  readonly where?: string;
  readonly scope: Scope;
  /** What `*` must be written as, where it would give other columns than it did. */
  readonly star?: string;
}

export interface TranslatedSelect {
  readonly edits: readonly Edit[];
  readonly columns: readonly Column[];
  readonly complete: boolean;
  /** It ends in LIMIT. */
  readonly limited: boolean;
}

/** One SELECT and what belongs to it. */
interface Block {
  readonly select: Select;
  readonly query: Query | undefined;
  readonly use: QueryUse;
  readonly relations: readonly Placed[];
  /** Every expression that is computed after WHERE, with all those inside it. */
  readonly outputs: readonly Expr[];
}

/** `query` is the one that consists of this block alone, whose ORDER BY and FOR UPDATE therefore belong to it. */
export function translateSelect(
  context: Context,
  outer: Scope,
  select: Select,
  query: Query | undefined,
  use: QueryUse,
): TranslatedSelect {
  const relations: Placed[] = [];
  for (const source of select.from.items.flatMap(sourcesOf)) {
    const isLateral = context.reader.at(source.start).key === "LATERAL";
    relations.push(placeSource(context, isLateral ? { parent: outer, relations } : outer, source));
  }
  const base: Scope = { parent: outer, relations };
  const outputs = outputsOf(select, query);
  const block: Block = { select, query, use, relations, outputs };

  const conjuncts = select.where ? conjunctsOf(select.where.condition) : [];
  const limit = takeRowLimit(context, base, conjuncts);
  const joins = translateOuterJoins(context, base, select, relations, conjuncts);
  const from = joins?.from ?? fromText(context, base, block);
  const joined: Rows = select.connectBy
    ? translateHierarchy(context, base, select, query?.orderBy, from, outputs)
    : { from, scope: base, star: joins?.star };
  const moved = [...(limit?.conjuncts ?? []), ...(joins?.conjuncts ?? [])];
  const where = select.where && conditionWithout(context, joined.scope, select.where.condition, moved);

  if (limit) noteLimit(context, block, limit);
  const limitsLast = limit !== undefined && !isReshaped(context, block, limit);
  let rows = withGroupingKeys(
    context,
    select,
    numberedRows(context, block, { ...joined, where }, limit, limitsLast),
    outputs,
  );
  if (use.rowPlaces) rows = { ...rows, scope: withSpecial(rows.scope, (expr) => rowPlace(context, base, expr)) };

  const list = translateList(context, select, rows, use);
  const edits = [
    ...list.edits,
    ...rowsEdits(context, select, rows, outputs),
    ...groupingEdits(context, select, rows.scope),
    ...orderingEdits(context, select, query?.orderBy, rows.scope),
  ];
  // Left unsorted, the one row that is taken is the first one found, as in Oracle.
  if (limitsLast && limit.count === "1" && query?.orderBy) edits.push([query.orderBy, ""]);
  if (limitsLast) edits.push([after(query?.orderBy ?? select), ` LIMIT ${limit.count}`]);
  if (query && (query.forUpdate || use.withRowid)) {
    if (rows.from !== from)
      context.refuse(query.forUpdate ?? query, "FOR UPDATE on a hierarchy, or on a join that is sorted after ROWNUM");
    edits.push(...lockingEdits(context, select, query, relations, joins?.optional ?? [], use.withRowid === true));
  }
  return { ...list, edits, limited: limitsLast };
}

function outputsOf({ items, groupBy, having }: Select, query: Query | undefined): Expr[] {
  const values = [...items, ...(query?.orderBy?.items ?? [])].map((item) => item.value);
  return [...values, ...(groupBy?.items ?? []), ...(having ? [having.condition] : [])].flatMap((expr) =>
    descendants(expr),
  );
}

function fromText(context: Context, scope: Scope, { select: { from }, relations }: Block): string {
  const conditions = translateEach(context, scope, from.items.flatMap(joinConditionsOf));
  return context.print(spanning(from.items), [
    ...relations.map(({ source, sql }): Edit => [source, sql]),
    ...conditions,
  ]);
}

function isGrouped({ select, outputs }: Block): boolean {
  return select.groupBy !== undefined || outputs.some((expr) => expr.kind === "call" && isAggregate(expr));
}

/** Whether the block does something to its rows that ROWNUM comes before and LIMIT would come after. */
function isReshaped(context: Context, block: Block, limit: RowLimit): boolean {
  const { select, query, outputs } = block;
  const keepsOrder = (query?.orderBy?.items ?? []).every(
    ({ value }) => isPseudoColumn(value, "ROWNUM") && context.reader.at(value.end).key !== "DESC",
  );
  if (!keepsOrder && limit.count !== "1") return true;
  return (
    isGrouped(block) ||
    select.distinct !== undefined ||
    outputs.some((expr) => expr.kind === "call" && expr.over) ||
    (query?.rowCounts.length ?? 0) > 0
  );
}

function noteLimit(context: Context, { select, use, relations }: Block, { at }: RowLimit): void {
  const isOrdered =
    relations.some(({ source }) => source.query?.orderBy) || relations.every(({ source }) => isDual(source));
  const onlyCounts = select.items.every(
    ({ value }) => value.kind === "number" || (value.kind === "call" && value.name.parts[0]?.key === "COUNT"),
  );
  const message = "the condition on ROWNUM becomes LIMIT";
  if (isOrdered || onlyCounts || use.onlyExistence) context.note("rownum", at, "emulated", message);
  else context.note("rownum", at, "differs", `${message}; where more rows qualify, no order says which are taken`);
}

/** Gives ROWNUM its value, and applies a limit that cannot wait for the end of the block. */
function numberedRows(
  context: Context,
  block: Block,
  rows: Rows,
  limit: RowLimit | undefined,
  limitsLast: boolean,
): Rows {
  const { select, query, use, relations, outputs } = block;
  const isNumbered = outputs.some((expr) => isPseudoColumn(expr, "ROWNUM"));
  if (limit ? limitsLast : !(isNumbered && isGrouped(block))) {
    return { ...rows, scope: withSpecial(rows.scope, (expr) => rowNumber(context, expr, limit?.count)) };
  }
  const [table, another] = relations;
  const needsTable = use.withRowid || query?.forUpdate || outputs.some((expr) => isPseudoColumn(expr, "ROWID"));
  if (limit && needsTable && table?.isTable && !another && !isNumbered && !select.connectBy)
    return { ...rows, where: amongFirst(table, rows.where, limit.count) };
  return limitFirst(context, rows, relations, limit?.count, isNumbered);
}

function rowNumber(context: Context, expr: Expr, limit: string | undefined): Value | undefined {
  if (!isPseudoColumn(expr, "ROWNUM")) return undefined;
  context.note("rownum", expr, "emulated", "ROWNUM becomes row_number()");
  return { sql: limit === "1" ? "1" : "row_number() OVER ()", type: "integer", wide: true };
}

function rowsEdits(context: Context, select: Select, rows: Rows, outputs: readonly Expr[]): Edit[] {
  const [only, second] = select.from.items;
  const mentions = [...outputs, ...(select.where ? descendants(select.where.condition) : [])];
  const readsDummy =
    mentions.some((expr) => expr.kind === "name" && lastPart(expr.name) === "dummy") ||
    select.items.some(({ value }) => value.kind === "star");
  const needsNoTable =
    only?.kind === "source" && !second && isDual(only) && !readsDummy && rows.from.startsWith("(SELECT 'X'");
  const edits: Edit[] = [needsNoTable ? [select.from, ""] : [spanning(select.from.items), rows.from]];
  if (select.where) edits.push(rows.where ? [select.where.condition, rows.where] : [select.where, ""]);
  for (const clause of [select.startWith, select.connectBy]) if (clause) edits.push([clause, ""]);
  return edits;
}
