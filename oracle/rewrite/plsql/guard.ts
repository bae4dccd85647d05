import { type Code, type Edit, sql } from "../../print/code.ts";
import type { Span } from "../../syntax/tree.ts";

/** The EXCEPTION clause that records an error and leaves the body of a block whose statements are guarded one by one. */
export type Guard = Code;

/** What a statement does that decides how it is guarded. */
export interface Effects {
  /** It does something that PL/pgSQL would undo when a later statement fails. */
  readonly writes?: boolean;
  /** What it gives depends on the rows in the database. */
  readonly reads?: boolean;
  readonly raises?: boolean;
  readonly ending?: "commit" | "rollback";
}

export interface Simple extends Effects {
  readonly code: Code;
}

/** A translated statement, whose code still depends on whether a handler further on guards it. */
export interface Lowered extends Span, Effects {
  /** The lists of statements inside it. */
  readonly lists?: readonly (readonly Lowered[])[];
  readonly repeats?: boolean;
  render(guard: Guard | undefined): Code;
}

export const anyWrites = (lists: readonly (readonly Lowered[])[]): boolean =>
  lists.some((list) => list.some((step) => step.writes));

export const guarded = (code: Code, guard: Guard | undefined): Code => (guard ? sql`BEGIN ${code}${guard} END;` : code);

/** Edits for a list. Under a guard, each run of statements up to one that writes is undone as a unit, and no more. */
export function listEdits(steps: readonly Lowered[], guard: Guard | undefined): Edit[] {
  return steps.map((step, index) => {
    const code = step.render(step.writes ? guard : undefined);
    if (!guard) return [step, code];
    const opens = index === 0 || steps[index - 1]?.writes;
    const closes = step.writes || index === steps.length - 1;
    return [step, [opens ? "BEGIN " : "", code, closes ? sql`${guard} END;` : ""]];
  });
}
