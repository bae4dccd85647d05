import { type Code, joined, sql } from "../print/code.ts";
import type { Expr, ExprOf } from "../syntax/tree.ts";
import { descendants } from "../syntax/walk.ts";
import { rewrite } from "./expression.ts";
import { everyColumn, type Placed } from "./from.ts";
import type { Rewriter } from "./rewriter.ts";
import type { QueryBlock } from "./select.ts";

export interface OuterJoins {
  readonly from: Code;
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

/** A column of one of this block's tables. */
interface Mention {
  readonly isMarked: boolean;
  readonly table: Placed | undefined;
}

export function mentionsIn({ binding }: Rewriter, tables: readonly Placed[], condition: Expr): Mention[] {
  return descendants(condition)
    .filter((expr): expr is ExprOf<"name"> => expr.kind === "name")
    .flatMap((name) => {
      const meaning = binding.meanings.get(name);
      const relation = meaning?.kind === "column" || meaning?.kind === "rowid" ? meaning.relation : undefined;
      const isOwn = name.outer || meaning?.kind === "rowid" || (meaning?.kind === "column" && !meaning.isOuter);
      return isOwn ? [{ isMarked: name.outer, table: tables.find((table) => table.relation === relation) }] : [];
    });
}

function findOptionalTables(
  rewriter: Rewriter,
  tables: readonly Placed[],
  conjuncts: readonly Expr[],
): Map<Placed, OptionalTable> {
  const optional = new Map<Placed, OptionalTable>();
  const marked = conjuncts
    .map((conjunct) => ({ conjunct, mentions: mentionsIn(rewriter, tables, conjunct) }))
    .filter(({ mentions }) => mentions.some(({ isMarked }) => isMarked));
  const isPlaced = ({ mentions }: (typeof marked)[number]): boolean =>
    mentions.every(({ isMarked, table }) => !isMarked || table);
  for (const { conjunct, mentions } of [...marked.filter(isPlaced), ...marked.filter((other) => !isPlaced(other))]) {
    const plain = mentions.filter(({ isMarked }) => !isMarked);
    const needs = plain.flatMap(({ table }) => table ?? []);
    // A mere filter can only be meant for a table that another condition has made optional.
    const others =
      plain.length === 0 && optional.size > 0 ? [...optional.keys()] : tables.filter((table) => !needs.includes(table));
    // A table whose columns are all known would have been found.
    const rest = others.length > 1 ? others.filter(({ relation }) => !relation.complete) : others;
    const [table, another] = new Set(
      mentions
        .filter(({ isMarked }) => isMarked)
        .map((mention) => mention.table ?? (rest.length === 1 ? rest[0] : undefined)),
    );
    if (!table) rewriter.refuse(conjunct, "(+) on an unqualified column, with no schema to tell its table,");
    if (another) rewriter.refuse(conjunct, "(+) on two tables in one condition");
    if (needs.includes(table)) rewriter.reject(conjunct, "a table cannot be outer-joined to itself");
    const joining = optional.get(table) ?? { conjuncts: [], needs: new Set(), needsUnknown: false };
    optional.set(table, joining);
    joining.conjuncts.push(conjunct);
    for (const needed of needs) joining.needs.add(needed);
    joining.needsUnknown ||= plain.some((mention) => !mention.table);
  }
  // A table that is only filtered with (+), and joined without it, is not optional.
  return new Map([...optional].filter(([, { needs, needsUnknown }]) => needs.size > 0 || needsUnknown));
}

/** Turns `(+)` into LEFT JOIN; undefined for a block with no outer join. */
export function rewriteOuterJoins(
  rewriter: Rewriter,
  { select, tables }: QueryBlock,
  conjuncts: readonly Expr[],
): OuterJoins | undefined {
  const waiting = findOptionalTables(rewriter, tables, conjuncts);
  const moved = [...waiting.values()].flatMap((table) => table.conjuncts);
  const [at] = moved;
  if (!at) return undefined;
  if (select.from.items.some(({ kind }) => kind === "join")) rewriter.reject(at, "(+) cannot stand together with JOIN");
  rewriter.note("outer-join", at, "emulated", "(+) becomes LEFT JOIN");

  const optional = [...waiting.keys()];
  const required = tables.filter((table) => !waiting.has(table));
  const linked = required.filter((table) =>
    [...waiting.values()].some(({ needs, needsUnknown }) => needsUnknown || needs.has(table)),
  );
  const breaks = [...(select.where ? [select.where] : []), ...select.from.items].map((item) =>
    rewriter.breakBefore(item),
  );
  const gap = breaks.findLast((found) => found !== " ") ?? " ";
  const chain = [
    joined(
      linked.map(({ code }) => code),
      `${gap}CROSS JOIN `,
    ),
  ];
  while (waiting.size > 0) {
    const ready = [...waiting].filter(([, { needs }]) => [...needs].every((table) => !waiting.has(table)));
    const [table, joining] = ready.find(([, { needsUnknown }]) => !needsUnknown) ?? ready[0] ?? [];
    if (!table || !joining || linked.length === 0)
      return rewriter.reject(at, "the tables are outer-joined to each other");
    waiting.delete(table);
    const conditions = joining.conjuncts.map((conjunct) => rewrite(rewriter, conjunct).code);
    chain.push(sql`${gap}LEFT JOIN ${table.code} ON ${joined(conditions, " AND ")}`);
  }
  const apart = required.filter((table) => !linked.includes(table)).map(({ code }) => code);
  return { from: joined([...apart, chain], `,${gap}`), conjuncts: moved, optional, star: everyColumn(tables) };
}
