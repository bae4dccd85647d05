import type { Span } from "../parse/tree.ts";
import type { Edit } from "../rewrite/source-text.ts";

/** Where an error goes from a block whose statements are guarded one by one. */
export interface Guard {
  /** The EXCEPTION clause that records the error and leaves the block's body, after a blank or a line break. */
  readonly clause: string;
}

/** A translated statement, whose text still depends on whether a handler further on guards it. */
export interface Step extends Span {
  /** It does something that PL/pgSQL would undo when a later statement fails. */
  readonly writes: boolean;
  readonly raises?: boolean;
  readonly ending?: "commit" | "rollback";
  /** The lists of statements inside it. */
  readonly lists?: readonly (readonly Step[])[];
  readonly repeats?: boolean;
  render(guard: Guard | undefined): string;
}

export function anyWrites(lists: readonly (readonly Step[])[]): boolean {
  return lists.some((list) => list.some((step) => step.writes));
}

export function guarded(sql: string, guard: Guard | undefined): string {
  return guard ? `BEGIN ${sql}${guard.clause} END;` : sql;
}

/** Edits for a list. Under a guard, each run of statements up to one that writes is undone as a unit, and no more. */
export function listEdits(steps: readonly Step[], guard: Guard | undefined): Edit[] {
  return steps.map((step, index) => {
    const sql = step.render(step.writes ? guard : undefined);
    if (!guard) return [step, sql];
    const opens = steps[index - 1]?.writes ?? true;
    const closes = step.writes || index === steps.length - 1;
    return [step, `${opens ? "BEGIN " : ""}${sql}${closes ? `${guard.clause} END;` : ""}`];
  });
}
