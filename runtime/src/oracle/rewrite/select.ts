import type { Expr, ForUpdate, Query, Select, SelectItem, Span } from "../parse/tree.ts";
import { conjunctsOf, descendants, folded, isPseudoColumn, lastPart } from "../parse/walk.ts";
import { isAggregate } from "./call.ts";
import { translateHierarchy } from "./connect-by.ts";
import type { Context } from "./context.ts";
import { translate, translateEach } from "./expression.ts";
import { isDual, joinConditionsOf, placeSource, sourcesOf, type Placed } from "./from.ts";
import { drawingOnce } from "./name.ts";
import { translateOuterJoins } from "./outer-join.ts";
import type { Column, QueryUse } from "./query.ts";
import { rowidOf, rowPlace } from "./rowid.ts";
import { limitFirst, takeRowLimit } from "./rownum.ts";
import { ownerAmong, withSpecial, type Scope } from "./scope.ts";
import { after, spanning, type Edit } from "./source-text.ts";
import { storedAs, type Value } from "./value.ts";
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

/** The keywords that PostgreSQL takes as a column's alias only after AS. */
const NEEDS_AS = /^(YEAR|MONTH|DAY|HOUR|MINUTE|SECOND|FILTER|OVER|PRECISION|VARYING|WITHIN|WITHOUT|CHARACTER|CHAR|TO)$/;

/** `query` is the one that consists of this block alone, whose ORDER BY and FOR UPDATE therefore belong to it. */
export function translateSelect(
  context: Context,
  outer: Scope,
  select: Select,
  query: Query | undefined,
  use: QueryUse,
): TranslatedSelect {
  const relations = select.from.items.flatMap(sourcesOf).map((source) => placeSource(context, outer, source));
  const base: Scope = { parent: outer, relations };
  const ordering = query?.orderBy?.items.map((item) => item.value) ?? [];
  const outputs = [
    ...select.items.map((item) => item.value),
    ...ordering,
    ...(select.groupBy?.items ?? []),
    ...(select.having ? [select.having.condition] : []),
  ].flatMap((expr) => descendants(expr));

  const conjuncts = select.where ? conjunctsOf(select.where.condition) : [];
  const limit = takeRowLimit(context, base, conjuncts);
  const joins = translateOuterJoins(context, base, select, relations, conjuncts);
  const joinEdits = translateEach(context, base, select.from.items.flatMap(joinConditionsOf));
  const from =
    joins?.from ??
    context.print(spanning(select.from.items), [
      ...relations.map(({ source, sql }): Edit => [source, sql]),
      ...joinEdits,
    ]);
  let rows: Rows = select.connectBy
    ? translateHierarchy(context, base, select, query?.orderBy, from, outputs)
    : { from, scope: base, star: joins?.star };
  rows = {
    ...rows,
    where:
      select.where &&
      conditionWithout(context, rows.scope, select.where.condition, [
        ...(limit?.conjuncts ?? []),
        ...(joins?.conjuncts ?? []),
      ]),
  };

  const groups = select.groupBy !== undefined || outputs.some((expr) => expr.kind === "call" && isAggregate(expr));
  const numbersRows = outputs.some((expr) => isPseudoColumn(expr, "ROWNUM"));
  const sorts =
    ordering.length > 0 && limit?.count !== "1" && !ordering.every((expr) => isPseudoColumn(expr, "ROWNUM"));
  const reshapes = groups || select.distinct !== undefined || outputs.some((expr) => expr.kind === "call" && expr.over);
  const limitsFirst =
    (limit !== undefined && (reshapes || sorts || (query?.rowCounts.length ?? 0) > 0)) || (numbersRows && groups);
  if (limit) {
    const ordered =
      relations.some(({ source }) => source.query?.orderBy) || relations.every(({ source }) => isDual(source));
    const sameEitherWay =
      ordered ||
      use.onlyExistence ||
      select.items.every(
        ({ value }) => value.kind === "number" || (value.kind === "call" && value.name.parts[0]?.key === "COUNT"),
      );
    if (sameEitherWay) context.note("rownum", limit.at, "emulated", "the condition on ROWNUM becomes LIMIT");
    else
      context.note(
        "rownum",
        limit.at,
        "differs",
        "the condition on ROWNUM becomes LIMIT; where more rows qualify, no order says which are taken",
      );
  }
  if (limitsFirst) rows = limitFirst(context, rows, relations, limit?.count, numbersRows);
  else if (numbersRows)
    rows = { ...rows, scope: withSpecial(rows.scope, (expr) => rowNumber(context, expr, limit?.count)) };
  if (use.rowPlaces) rows = { ...rows, scope: withSpecial(rows.scope, (expr) => rowPlace(context, base, expr)) };

  const list = translateList(context, select, rows, use);
  const edits = [
    ...list.edits,
    ...rowsEdits(context, select, rows, outputs),
    ...trailingEdits(context, select, query, rows.scope),
  ];
  const lock =
    query?.forUpdate ?? (use.withRowid ? { columns: [], waiting: "" as const, ...after(query ?? select) } : undefined);
  const locked = lock
    ? lockedRelations(
        context,
        lock,
        relations.filter((relation) => !joins?.optional.includes(relation)),
      )
    : [];
  if (use.withRowid) {
    const [table, another] = locked;
    if (!table?.isTable || another)
      context.refuse(select, "CURRENT OF on a cursor that does not lock exactly one table");
    edits.push([after(spanning(select.items)), `, ${rowidOf(context, select, table).sql}`]);
  }
  const limited = limit !== undefined && !limitsFirst;
  // Unsorted, the one row that is taken is the first one found, as in Oracle.
  if (limited && query?.orderBy && !query.orderBy.siblings && limit.count === "1") edits.push([query.orderBy, ""]);
  if (limited) edits.push([after(query?.orderBy ?? select), ` LIMIT ${limit.count}`]);
  if (lock) {
    if (limitsFirst || select.connectBy)
      context.refuse(lock, "FOR UPDATE on a hierarchy, or on rows that are sorted after ROWNUM");
    const of = locked.length < relations.length ? ` OF ${locked.map((relation) => relation.label).join(", ")}` : "";
    edits.push([lock, `${query?.forUpdate ? "" : " "}FOR UPDATE${of}${lock.waiting}`]);
  }
  return { edits, columns: list.columns, complete: list.complete, limited };
}

function rowNumber(context: Context, expr: Expr, limit: string | undefined): Value | undefined {
  if (!isPseudoColumn(expr, "ROWNUM")) return undefined;
  context.note("rownum", expr, "emulated", "ROWNUM becomes row_number()");
  return { sql: limit === "1" ? "1" : "row_number() OVER ()", type: "integer", wide: true };
}

function lockedRelations(context: Context, lock: ForUpdate, relations: readonly Placed[]): readonly Placed[] {
  context.forUpdate = true;
  context.waitSeconds = lock.seconds;
  const owners = lock.columns.map((column) => (relations.length === 1 ? relations[0] : ownerAmong(relations, column)));
  if (owners.includes(undefined)) {
    context.note(
      "for-update",
      lock,
      "differs",
      "the table of a column in FOR UPDATE OF is not known, so the rows of every table are locked",
    );
    return relations;
  }
  context.note("for-update", lock, "emulated", "FOR UPDATE locks the rows of the same tables");
  return relations.filter((relation) => owners.length === 0 || owners.includes(relation));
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

function columnName({ alias, value }: SelectItem): string | undefined {
  return alias ? folded(alias) : value.kind === "name" ? lastPart(value.name) : undefined;
}

function translateList(context: Context, select: Select, rows: Rows, use: QueryUse): Omit<TranslatedSelect, "limited"> {
  const scope = drawingOnce(
    context,
    rows.scope,
    select.items.map((item) => item.value),
  );
  const edits: Edit[] =
    select.distinct && context.reader.at(select.distinct.start).key === "UNIQUE" ? [[select.distinct, "DISTINCT"]] : [];
  const columns: Column[] = [];
  let complete = true;
  for (const item of select.items) {
    const { value: expr, alias } = item;
    if (expr.kind === "star") {
      const covered = scope.relations.filter((relation) => !expr.qualifier || relation.name === folded(expr.qualifier));
      columns.push(...covered.flatMap((relation) => [...relation.types].map(([name, type]) => ({ name, type }))));
      complete &&= covered.every((relation) => relation.isTable && relation.complete);
      if (rows.star && (!expr.qualifier || select.connectBy)) edits.push([expr, rows.star]);
      continue;
    }
    const target = complete ? use.targets?.[columns.length] : undefined;
    const translated = translate(context, scope, expr, target);
    const value = target ? storedAs(translated, target, use.truncates) : translated;
    const keepsName =
      !alias &&
      expr.kind === "name" &&
      !use.delivered &&
      !use.targets &&
      !use.rowPlaces &&
      value.sql !== context.print(expr);
    const bare = alias !== undefined && context.reader.at(expr.end).key !== "AS" && NEEDS_AS.test(alias.key);
    edits.push([expr, value.sql + (keepsName ? ` AS "${lastPart(expr.name)}"` : bare ? " AS" : "")]);
    columns.push({ name: columnName(item), type: value.untyped && value.type === "char" ? "text" : value.type });
  }
  if (select.into)
    edits.push([
      select.into,
      use.into ? use.into(select.into.targets) : context.refuse(select.into, "INTO in a subquery"),
    ]);
  return { edits, columns, complete };
}

/** GROUP BY, HAVING and ORDER BY. */
function trailingEdits(context: Context, select: Select, query: Query | undefined, scope: Scope): Edit[] {
  const spelling = (span: Span): string =>
    context.reader.tokens
      .slice(span.start, span.end)
      .map((token) => token.key || token.value)
      .join(" ");
  const hasStar = select.items.some(({ value }) => value.kind === "star");
  // Each use of a host variable is a parameter of its own, so PostgreSQL would not see that two expressions are the same.
  const asPosition = (expr: Expr): string | undefined => {
    if (
      hasStar ||
      !descendants(expr).some(
        (inner) => inner.kind === "host" || (inner.kind === "name" && inner.name.parts[0]?.key === "ROWNUM"),
      )
    )
      return undefined;
    const index = select.items.findIndex((item) => spelling(item.value) === spelling(expr));
    return index < 0 ? undefined : String(index + 1);
  };
  const aliased = (expr: Expr): SelectItem | undefined =>
    expr.kind === "name" && expr.name.parts.length === 1
      ? select.items.find(({ alias }) => alias && folded(alias) === lastPart(expr.name))
      : undefined;
  const isConstant = (expr: Expr): boolean => ["string", "null", "host"].includes(expr.kind);
  const constant = "NULL::integer";

  const edits: Edit[] = (select.groupBy?.items ?? []).map((expr) => [
    expr,
    isConstant(expr) || expr.kind === "number" ? constant : (asPosition(expr) ?? translate(context, scope, expr).sql),
  ]);
  if (select.having) {
    const having = context.print(select.having, translateEach(context, scope, [select.having.condition]));
    if (select.groupBy && select.groupBy.start > select.having.start)
      edits.push([select.having, ""], [after(select.groupBy), ` ${having}`]);
    else edits.push([select.having, having]);
  }
  if (query?.orderBy?.siblings) {
    if (!select.connectBy) context.refuse(query.orderBy, "ORDER SIBLINGS BY without CONNECT BY");
    return [...edits, [query.orderBy, ""]];
  }
  // Within an expression Oracle still knows the list's aliases, and PostgreSQL does not.
  const sorting = withSpecial(scope, (expr) => {
    const item = aliased(expr);
    const value = item && translate(context, scope, item.value);
    return value?.compound
      ? { ...value, sql: `(${value.sql})`, compound: false }
      : (value ?? rowPlace(context, scope, expr));
  });
  for (const { value } of query?.orderBy?.items ?? []) {
    if (aliased(value)) continue;
    edits.push([value, asPosition(value) ?? (isConstant(value) ? constant : translate(context, sorting, value).sql)]);
  }
  return edits;
}
