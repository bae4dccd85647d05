import type { ForUpdate, Query, Select } from "../parse/tree.ts";
import type { Context } from "./context.ts";
import type { Placed } from "./from.ts";
import { rowidOf } from "./rowid.ts";
import { ownerAmong } from "./scope.ts";
import { after, spanning, type Edit } from "./source-text.ts";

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

/** FOR UPDATE, which CURRENT OF implies, and the ROWID that CURRENT OF needs. An `optional` table cannot be locked. */
export function lockingEdits(
  context: Context,
  select: Select,
  query: Query,
  relations: readonly Placed[],
  optional: readonly Placed[],
  withRowid: boolean,
): Edit[] {
  const lock: ForUpdate = query.forUpdate ?? { columns: [], waiting: "", ...after(query) };
  const locked = lockedRelations(
    context,
    lock,
    relations.filter((relation) => !optional.includes(relation)),
  );
  const [table, another] = locked;
  if (!table) context.refuse(lock, "FOR UPDATE of an outer-joined table");
  const of = locked.length < relations.length ? ` OF ${locked.map((relation) => relation.label).join(", ")}` : "";
  const clause = `FOR UPDATE${of}${lock.waiting}`;
  // Oracle also takes it before ORDER BY.
  const isLast = query.forUpdate?.end === query.end;
  const edits: Edit[] = isLast
    ? [[lock, clause]]
    : [
        [lock, ""],
        [after(query), ` ${clause}`],
      ];
  if (!withRowid) return edits;
  if (!table.isTable || another) context.refuse(select, "CURRENT OF on a cursor that does not lock exactly one table");
  return [...edits, [after(spanning(select.items)), `, ${rowidOf(context, select, table).sql}`]];
}
