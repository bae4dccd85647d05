import type { Select, SelectItem } from "../parse/tree.ts";
import { folded, lastPart } from "../parse/walk.ts";
import type { Context } from "./context.ts";
import { translate } from "./expression.ts";
import { drawingOnce } from "./name.ts";
import type { Column, QueryUse } from "./query.ts";
import type { Rows, TranslatedSelect } from "./select.ts";
import type { Edit } from "./source-text.ts";
import { storedAs } from "./value.ts";

/** The keywords that PostgreSQL takes as a column's alias only after AS. */
const NEEDS_AS = /^(YEAR|MONTH|DAY|HOUR|MINUTE|SECOND|FILTER|OVER|PRECISION|VARYING|WITHIN|WITHOUT|CHARACTER|CHAR|TO)$/;

function columnName({ alias, value }: SelectItem): string | undefined {
  return alias ? folded(alias) : value.kind === "name" ? lastPart(value.name) : undefined;
}

export function translateList(
  context: Context,
  select: Select,
  rows: Rows,
  use: QueryUse,
): Omit<TranslatedSelect, "limited"> {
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
