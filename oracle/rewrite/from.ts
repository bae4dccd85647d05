import type { Relation } from "../bind/binding.ts";
import { type Code, sql, written } from "../print/code.ts";
import { identifier } from "../print/names.ts";
import type { Source } from "../syntax/tree.ts";
import { dotted, lastToken } from "../syntax/walk.ts";
import { dictionaryView } from "./dictionary.ts";
import { rewriteQuery } from "./query.ts";
import type { Rewriter } from "./rewriter.ts";

/** A relation with its code in FROM. */
export interface Placed {
  readonly relation: Relation;
  /** What its columns are qualified with, as it is printed. */
  readonly label: string;
  readonly code: Code;
}

export function labelOf({ alias, table }: Source): string | undefined {
  const named = alias ?? (table && lastToken(table));
  return named && identifier(named);
}

function tableCode(rewriter: Rewriter, source: Source, label: string, use: "reads" | "writes" | "inserts"): Code {
  const { table, partition, alias } = source;
  if (!table) return "";
  rewriter[use === "reads" ? "reads" : "writes"].add(dotted(table));
  const named = use === "inserts" ? ` AS ${label}` : ` ${label}`;
  if (!partition) return alias && use === "inserts" ? [written(table), named] : written(source);
  rewriter.note(
    "spelling",
    source,
    "differs",
    `the partition ${dotted(partition)} is taken to be a table of that name`,
  );
  return [written(partition), named];
}

export function place(rewriter: Rewriter, source: Source, use: "reads" | "writes" | "inserts" = "reads"): Placed {
  const relation = rewriter.binding.relationOf(source);
  const own = labelOf(source);
  const label = own ?? rewriter.freshName("subquery");
  const placed = (code: Code): Placed => ({ relation, label, code });
  if (source.query) {
    if (!own)
      rewriter.note("spelling", source, "emulated", "a subquery in FROM gets the alias that PostgreSQL requires");
    const query = rewriteQuery(rewriter, source.query);
    const isBare = source.start === source.query.start;
    return placed([isBare ? sql`(${query})` : written(source, [[source.query, query]]), own ? "" : ` ${label}`]);
  }
  if (use !== "reads" && relation.kind !== "table") rewriter.refuse(source, "a change to this table");
  if (relation.kind === "dual") {
    rewriter.note("dual", source, "emulated", "DUAL needs no table in PostgreSQL");
    return placed(`(SELECT 'X'::text AS dummy) ${label}`);
  }
  if (relation.kind === "dictionary" && source.table)
    return placed(sql`${dictionaryView(rewriter, source.table)} ${label}`);
  return placed(relation.kind === "table" ? tableCode(rewriter, source, label, use) : written(source));
}

export const everyColumn = (tables: readonly Placed[]): string => tables.map(({ label }) => `${label}.*`).join(", ");

/** Each table's row as one value, so that it can travel through a subquery. */
export const wholeRows = (tables: readonly Placed[]): string[] =>
  tables.map(({ label }, index) => `${label} AS row_${index + 1}`);

/** Spreads those rows again, so that every column has its name and qualifier back. */
export const spreadRows = (tables: readonly Placed[], holder: string): string[] =>
  tables.map(({ label }, index) => `LATERAL (SELECT (${holder}.row_${index + 1}).*) ${label}`);
