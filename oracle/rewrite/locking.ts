import { ownerAmong } from "../bind/name.ts";
import type { Edit } from "../print/code.ts";
import type { ForUpdate, FromItem, Source } from "../syntax/tree.ts";
import { after, sourcesOf, spanning } from "../syntax/walk.ts";
import type { Placed } from "./from.ts";
import type { Rewriter } from "./rewriter.ts";
import { rowidOf } from "./rowid.ts";
import type { QueryBlock, Rows } from "./select.ts";

function optionalSources(item: FromItem): Source[] {
  return item.kind === "source" ? [] : [...item.optional.flatMap(sourcesOf), ...item.operands.flatMap(optionalSources)];
}

function lockedTables(rewriter: Rewriter, lock: ForUpdate, tables: readonly Placed[]): readonly Placed[] {
  const relations = tables.map(({ relation }) => relation);
  const [open, anotherOpen] = relations.length === 1 ? relations : relations.filter(({ complete }) => !complete);
  const owners = lock.columns.map((column) => ownerAmong(relations, column) ?? (anotherOpen ? undefined : open));
  if (owners.includes(undefined)) {
    const message = "the table of a column in FOR UPDATE OF is not known, so the rows of every table are locked";
    rewriter.note("for-update", lock, "differs", message);
    return tables;
  }
  rewriter.note(
    "for-update",
    lock,
    "emulated",
    "FOR UPDATE locks the rows of the same tables, and lets children be inserted",
  );
  return tables.filter(({ relation }) => owners.length === 0 || owners.includes(relation));
}

function rowidEdit(rewriter: Rewriter, { select, isGrouped }: QueryBlock, rows: Rows, tables: readonly Placed[]): Edit {
  const [table, another] = tables;
  if (table?.relation.kind !== "table" || another || rows.isWrapped || isGrouped || select.distinct) {
    rewriter.refuse(select, "CURRENT OF on a cursor that does not lock exactly one table");
  }
  return [after(spanning(select.items)), [", ", rowidOf(rewriter, select, table.relation).code]];
}

/** FOR UPDATE, and the ROWID that CURRENT OF needs. An `optional` table cannot be locked. */
export function lockingEdits(rewriter: Rewriter, block: QueryBlock, rows: Rows, optional: readonly Placed[]): Edit[] {
  const { select, query, use, tables } = block;
  if (!query) return [];
  const lock = query.forUpdate ?? (use.locks ? { columns: [], ...after(query) } : undefined);
  if (!lock) return use.withRowid ? [rowidEdit(rewriter, block, rows, tables)] : [];
  if (block.isGrouped || select.distinct) rewriter.reject(lock, "FOR UPDATE cannot lock groups of rows");
  const isNumbered = block.outputs.some(
    (expr) => rewriter.binding.isPseudocolumn(expr, "ROWNUM") || (expr.kind === "call" && expr.over),
  );
  if (rows.isWrapped || (isNumbered && rows.limit !== "1")) {
    rewriter.refuse(lock, "FOR UPDATE on a hierarchy, on numbered rows, or on a join that is sorted after ROWNUM");
  }
  rewriter.forUpdate = true;
  rewriter.waitSeconds = lock.seconds;
  const unlockable = new Set([
    ...select.from.items.flatMap(optionalSources),
    ...optional.map(({ relation }) => relation.source),
  ]);
  const locked = lockedTables(
    rewriter,
    lock,
    tables.filter(({ relation }) => !unlockable.has(relation.source)),
  );
  if (locked.length === 0) rewriter.refuse(lock, "FOR UPDATE of an outer-joined table");
  if (lock.columns.length === 0 && unlockable.size > 0) {
    rewriter.note("for-update", lock, "differs", "the rows of an outer-joined table are not locked");
  }
  const of = locked.length < tables.length ? ` OF ${locked.map(({ label }) => label).join(", ")}` : "";
  // A plain FOR UPDATE would make the insert of a child row wait, which Oracle's does not.
  const clause = `FOR NO KEY UPDATE${of}${lock.waiting ? ` ${lock.waiting}` : ""}`;
  // Oracle also takes it before ORDER BY.
  const edits: Edit[] =
    query.forUpdate?.end === query.end
      ? [[lock, clause]]
      : [
          [lock, ""],
          [after(query), ` ${clause}`],
        ];
  return use.withRowid ? [...edits, rowidEdit(rewriter, block, rows, locked)] : edits;
}
