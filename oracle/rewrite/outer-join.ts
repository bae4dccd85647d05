import type { Expr, ExprOf, Select } from "../parse/tree.ts";
import { descendants } from "../parse/walk.ts";
import type { Context } from "./context.ts";
import { translate } from "./expression.ts";
import type { Placed } from "./from.ts";
import { variableValue } from "./name.ts";
import { ownerAmong, type Scope } from "./scope.ts";

export interface OuterJoins {
  readonly from: string;
  /** The conditions that moved into ON. */
  readonly conjuncts: readonly Expr[];
  readonly optional: readonly Placed[];
  /** The tables may have changed places. */
  readonly star: string;
}

interface OptionalTable {
  readonly conjuncts: Expr[];
  readonly needs: Set<Placed>;
  /** It is joined to a column whose table is not known. */
  needsUnknown: boolean;
}

const NOT_COLUMNS = ["SYSDATE", "SYSTIMESTAMP", "CURRENT_DATE", "USER"];

function columnsIn(scope: Scope, condition: Expr): ExprOf<"name">[] {
  return descendants(condition).filter(
    (expr): expr is ExprOf<"name"> =>
      expr.kind === "name" &&
      !NOT_COLUMNS.includes(expr.name.parts[0]?.key ?? "") &&
      (expr.outer || !variableValue(scope, expr)),
  );
}

function findOptionalTables(
  context: Context,
  scope: Scope,
  relations: readonly Placed[],
  conjuncts: readonly Expr[],
): Map<Placed, OptionalTable> {
  const owner = (column: ExprOf<"name">): Placed | undefined =>
    relations.find((relation) => relation === ownerAmong(relations, column.name));
  const tables = new Map<Placed, OptionalTable>();
  const isPlaced = (conjunct: Expr): boolean =>
    columnsIn(scope, conjunct).every((column) => !column.outer || owner(column));
  for (const conjunct of [...conjuncts.filter(isPlaced), ...conjuncts.filter((other) => !isPlaced(other))]) {
    const columns = columnsIn(scope, conjunct);
    const marked = columns.filter((column) => column.outer);
    if (marked.length === 0) continue;
    const plain = columns.filter((column) => !column.outer);
    const needs = plain.flatMap((column) => owner(column) ?? []);
    // A mere filter can only be meant for a table that another condition has made optional.
    const rest =
      plain.length === 0 && tables.size > 0
        ? [...tables.keys()]
        : relations.filter((relation) => !needs.includes(relation));
    const [table, another] = new Set(
      marked.map((column) => owner(column) ?? (rest.length === 1 ? rest[0] : undefined)),
    );
    if (!table) context.refuse(conjunct, "(+) on an unqualified column, with no schema to tell its table,");
    if (another) context.refuse(conjunct, "(+) on two tables in one condition");
    const optional = tables.get(table) ?? { conjuncts: [], needs: new Set(), needsUnknown: false };
    tables.set(table, optional);
    optional.conjuncts.push(conjunct);
    for (const relation of needs) if (relation !== table) optional.needs.add(relation);
    optional.needsUnknown ||= plain.some((column) => !owner(column) && column.name.parts.length === 1);
  }
  // A table that is only filtered with (+), and joined without it, is not optional.
  return new Map([...tables].filter(([, table]) => table.needs.size > 0 || table.needsUnknown));
}

/** Turns `(+)` into LEFT JOIN; undefined for a block with no outer join. */
export function translateOuterJoins(
  context: Context,
  scope: Scope,
  select: Select,
  relations: readonly Placed[],
  conjuncts: readonly Expr[],
): OuterJoins | undefined {
  const waiting = findOptionalTables(context, scope, relations, conjuncts);
  const moved = [...waiting.values()].flatMap((table) => table.conjuncts);
  const [at] = moved;
  if (!at) return undefined;
  if (select.from.items.some((item) => item.kind === "join")) context.refuse(at, "(+) together with JOIN");
  context.note("outer-join", at, "emulated", "(+) becomes LEFT JOIN");

  const optional = [...waiting.keys()];
  const required = relations.filter((relation) => !waiting.has(relation));
  const joined = required.filter((relation) =>
    [...waiting.values()].some((table) => table.needsUnknown || table.needs.has(relation)),
  );
  const gap =
    select.from.items.map((item) => context.breakBefore(item)).findLast((found) => found !== " ") ??
    (select.where ? context.breakBefore(select.where) : " ");
  let chain = joined.map((relation) => relation.sql).join(`${gap}CROSS JOIN `);
  while (waiting.size > 0) {
    const ready = [...waiting].filter(([, { needs }]) => [...needs].every((relation) => !waiting.has(relation)));
    const [relation, table] = ready.find(([, { needsUnknown }]) => !needsUnknown) ?? ready[0] ?? [];
    if (!relation || !table || !chain) return context.refuse(at, "tables that are outer-joined to each other");
    waiting.delete(relation);
    chain += `${gap}LEFT JOIN ${relation.sql} ON ${table.conjuncts.map((conjunct) => translate(context, scope, conjunct).sql).join(" AND ")}`;
  }
  const apart = required.filter((relation) => !joined.includes(relation)).map((relation) => relation.sql);
  return {
    from: [...apart, chain].join(`,${gap}`),
    conjuncts: moved,
    optional,
    star: relations.map(({ label }) => `${label}.*`).join(", "),
  };
}
