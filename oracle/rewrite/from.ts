import type { Expr, FromItem, Source } from "../parse/tree.ts";
import { dotted, folded, lastPart } from "../parse/walk.ts";
import type { Context } from "./context.ts";
import { dictionaryView } from "./dictionary.ts";
import { translateQuery } from "./query.ts";
import { enclosing, NO_COLUMNS, type Columns, type Relation, type Scope } from "./scope.ts";
import { identifierText } from "./source-text.ts";

/** A relation with its text in FROM. */
export interface Placed extends Relation {
  readonly sql: string;
}

export function sourcesOf(item: FromItem): Source[] {
  return item.kind === "source" ? [item] : item.operands.flatMap(sourcesOf);
}

export function joinConditionsOf(item: FromItem): Expr[] {
  return item.kind === "source" ? [] : [...item.operands.flatMap(joinConditionsOf), ...item.conditions];
}

export function isDual({ table }: Source): boolean {
  return table !== undefined && ["dual", "sys.dual"].includes(dotted(table));
}

export function placeSource(context: Context, scope: Scope, source: Source, use: "reads" | "writes" = "reads"): Placed {
  const named = source.alias ?? source.table?.parts.at(-1);
  const label = named ? identifierText(named) : context.freshName("subquery");
  const placed = (sql: string, columns: Columns): Placed => ({
    ...columns,
    source,
    name: named ? folded(named) : label,
    label,
    isTable: false,
    sql,
  });

  if (source.query) {
    if (!named)
      context.note("spelling", source, "emulated", "a subquery in FROM gets the alias that PostgreSQL requires");
    const { sql, columns, complete } = translateQuery(context, scope, source.query);
    const types = new Map(
      columns.flatMap(({ name, type }) =>
        name === undefined ? [] : [[name, type === "null" ? "unknown" : type] as const],
      ),
    );
    const lateral = context.reader.at(source.start).key === "LATERAL" ? "LATERAL " : "";
    return placed(`${lateral}(${sql}) ${label}`, { types, complete });
  }
  const table = source.table ?? context.refuse(source, "this table reference");
  if (isDual(source)) {
    context.note("dual", source, "emulated", "DUAL needs no table in PostgreSQL");
    return placed(`(SELECT 'X'::text AS dummy) ${label}`, { types: new Map([["dummy", "text"]]), complete: true });
  }
  const common = enclosing(scope)
    .find((outer) => outer.commonTables?.has(dotted(table)))
    ?.commonTables?.get(dotted(table));
  if (common) return placed(context.print(source), common);
  const known = context.options.schema?.get(lastPart(table));
  const view = known ? undefined : dictionaryView(context, table);
  if (view) return placed(`${view} ${label}`, NO_COLUMNS);

  context[use].add(dotted(table));
  let sql = context.print(source);
  if (source.partition) {
    context.note(
      "spelling",
      source,
      "differs",
      `the partition ${dotted(source.partition)} is taken to be a table of that name`,
    );
    sql = `${context.print(source.partition)}${use === "writes" ? " AS" : ""} ${label}`;
  } else if (source.alias && use === "writes") {
    sql = `${context.print(table)} AS ${label}`;
  }
  return {
    ...placed(sql, known ? { types: known.columns, complete: true } : NO_COLUMNS),
    isTable: true,
    hasPrimaryKey: known?.hasPrimaryKey,
  };
}
