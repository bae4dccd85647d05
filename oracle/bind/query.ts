import { commonType, isText, TEXT, type Type, UNKNOWN } from "../catalog/types.ts";
import type { CommonTable, FromItem, Query, Select, SelectItem, Source } from "../syntax/tree.ts";
import {
  dotted,
  folded,
  joinConditionsOf,
  lastPart,
  lastToken,
  pathOf,
  sourcesOf,
  withoutParentheses,
} from "../syntax/walk.ts";
import { type Binder, innerScope, outwards, type Scope } from "./binder.ts";
import type { Columns, Relation, ResultColumn } from "./binding.ts";
import { bindEach, bindExpression, bindNumber } from "./expression.ts";

const NO_COLUMNS: Columns = { columns: [], complete: false };
const DUAL: Columns = { columns: [{ name: "dummy", type: { ...TEXT, length: 1 } }], complete: true };
const DICTIONARY =
  /^(?:sys\.)?(?:g?v\$\w+|(?:all|dba|user)_(?:tables|indexes|views|sequences|objects|synonyms|constraints|cons_columns|ind_columns|tab_\w+|col_comments|segments|source|triggers|procedures|users|role_privs|sys_privs|tablespaces|data_files|free_space|errors|dependencies|jobs|db_links|mviews|part_\w+)|nls_\w+_parameters|global_name|session_roles|session_privs)$/;

function describe(binder: Binder, scope: Scope, { query, table }: Source): Omit<Relation, "source"> {
  if (query) return { kind: "subquery", ...bindQuery(binder, scope, query) };
  const name = table ? dotted(table) : "";
  const common = [...outwards(scope)].find(({ commonTables }) => commonTables?.has(name))?.commonTables?.get(name);
  if (common) return { kind: "common-table", ...common };
  if (name === "dual" || name === "sys.dual") return { kind: "dual", ...DUAL };
  const known = table && binder.catalog.table(pathOf(table));
  if (known) return { kind: "table", table: known, columns: known.columns, complete: true };
  return { kind: DICTIONARY.test(name) ? "dictionary" : "table", ...NO_COLUMNS };
}

export function bindSource(binder: Binder, scope: Scope, source: Source): Relation {
  const named = source.alias ?? (source.table && lastToken(source.table));
  const relation = { ...describe(binder, scope, source), source, name: named && folded(named) };
  binder.relations.set(source, relation);
  return relation;
}

const sharesColumns = (item: FromItem): boolean =>
  item.kind === "join" && (item.natural || item.shared.length > 0 || item.operands.some(sharesColumns));

/** A literal's column is text in PostgreSQL, whatever it is compared with later. */
function columnOf(binder: Binder, { value, alias }: SelectItem): ResultColumn {
  const inner = withoutParentheses(value);
  const type = binder.typeOf(value);
  const isStored = inner.kind === "name" || inner.kind === "cast" || inner.kind === "subquery";
  const name = alias ? folded(alias) : inner.kind === "name" ? lastPart(inner.name) : undefined;
  return { name, type: isText(type) && !isStored ? { ...type, family: "text" } : type };
}

function bindList(binder: Binder, scope: Scope, select: Select): Columns {
  const columns: ResultColumn[] = [];
  let complete = true;
  for (const item of select.items) {
    const { value } = item;
    bindExpression(binder, scope, value);
    if (value.kind !== "star") {
      columns.push(columnOf(binder, item));
      complete &&= binder.typeOf(value).family !== "record";
      continue;
    }
    const { qualifier } = value;
    const covered = scope.relations.filter((relation) => !qualifier || relation.name === folded(qualifier));
    columns.push(...covered.flatMap((relation) => relation.columns));
    complete &&= covered.every((relation) => relation.complete) && !select.from.items.some(sharesColumns);
  }
  return { columns, complete };
}

/** `query` is the one that consists of this block alone, whose ORDER BY therefore sees its tables. */
function bindSelect(binder: Binder, outer: Scope, select: Select, query: Query | undefined): Columns {
  const relations: Relation[] = [];
  for (const source of select.from.items.flatMap(sourcesOf)) {
    relations.push(bindSource(binder, source.lateral ? innerScope(outer, [...relations]) : outer, source));
  }
  const scope = innerScope(outer, relations);
  const result = bindList(binder, scope, select);
  const conditions = [select.where, select.startWith, select.connectBy, select.having].map(
    (clause) => clause?.condition,
  );
  bindEach(binder, scope, [
    ...select.from.items.flatMap(joinConditionsOf),
    ...conditions,
    ...(select.groupBy?.items ?? []),
  ]);
  const keys = query?.orderBy?.items.map(({ value }) => value) ?? [];
  bindEach(binder, { ...scope, aliases: select.items }, keys);
  binder.results.set(select, result);
  return result;
}

function renamed({ columns, complete }: Columns, { columns: names }: CommonTable): Columns {
  if (names.length === 0) return { columns, complete };
  const typeAt = (index: number): Type => (complete && columns[index]?.type) || UNKNOWN;
  return { columns: names.map((name, index) => ({ name: folded(name), type: typeAt(index) })), complete: true };
}

function united([first = NO_COLUMNS, ...rest]: readonly Columns[]): Columns {
  if (rest.length === 0) return first;
  const all = [first, ...rest];
  const typeAt = (index: number): Type =>
    commonType(all.map(({ columns, complete }) => (complete && columns[index]?.type) || UNKNOWN));
  return { ...first, columns: first.columns.map(({ name }, index) => ({ name, type: typeAt(index) })) };
}

export function bindQuery(binder: Binder, outer: Scope, query: Query): Columns {
  const commonTables = new Map<string, Columns>();
  const scope: Scope = { ...innerScope(outer, []), commonTables };
  for (const common of query.commonTables) {
    // Oracle requires a list of columns on a recursive one.
    if (common.columns.length > 0) commonTables.set(folded(common.name), renamed(NO_COLUMNS, common));
    commonTables.set(folded(common.name), renamed(bindQuery(binder, scope, common.query), common));
  }
  for (const count of [query.paging?.offset, query.paging?.count]) if (count) bindNumber(binder, scope, count);
  const alone = query.operands.length === 1 ? query : undefined;
  const result = united(
    query.operands.map((operand) =>
      operand.kind === "query" ? bindQuery(binder, scope, operand) : bindSelect(binder, scope, operand, alone),
    ),
  );
  binder.results.set(query, result);
  return result;
}
