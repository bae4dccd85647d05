import { type Code, sql } from "../../print/code.ts";
import type { Rewriter } from "../rewriter.ts";
import { anyWrites, guarded, type Lowered } from "./guard.ts";
import { catching } from "./handlers.ts";
import { blockOf } from "./state.ts";

/** What a block's COMMITs and ROLLBACKs ask of the code around it. */
export interface Endings {
  readonly exist: boolean;
  /** One may be followed by an error, which must not take it back. */
  readonly outlastErrors: boolean;
}

/** What may come after a statement. */
interface Sequel {
  readonly changes: boolean;
  readonly reads: boolean;
  readonly raises: boolean;
}

const NOTHING: Sequel = { changes: false, reads: false, raises: false };

const either = (one: Sequel, other: Sequel): Sequel => ({
  changes: one.changes || other.changes,
  reads: one.reads || other.reads,
  raises: one.raises || other.raises,
});

function effectsOf({ ending, writes = false, reads = false, raises = false, lists = [] }: Lowered): Sequel {
  const own = { changes: writes && !ending && !anyWrites(lists), reads, raises };
  return lists.flat().map(effectsOf).reduce(either, own);
}

/** Each COMMIT and ROLLBACK, with what may come after it. */
function endingsIn(steps: readonly Lowered[], outer: Sequel): (readonly [Lowered, Sequel])[] {
  let sequel = outer;
  return steps.toReversed().flatMap((step) => {
    const later = sequel;
    sequel = either(later, effectsOf(step));
    if (step.ending) return [[step, later] as const];
    return (step.lists ?? []).flatMap((list) => endingsIn(list, step.repeats ? sequel : later));
  });
}

/** Reports each COMMIT and ROLLBACK, all of which take effect when the block ends. */
export function checkEndings(rewriter: Rewriter, block: Lowered): Endings {
  const endings = endingsIn([block], NOTHING);
  const state = blockOf(rewriter);
  for (const [step, { changes, reads }] of endings) {
    const isRollback = step.ending === "rollback";
    const keyword = isRollback ? "ROLLBACK" : "COMMIT";
    const late = `${keyword} waits for the end of the block, so it takes in the work after it, and does not happen if the block fails`;
    if (changes || (isRollback && reads)) rewriter.note("block-transaction", step, "differs", late);
    else rewriter.note("block-transaction", step, "emulated", `${keyword} runs as soon as the block has ended`);
    if (!changes) state.lastEndings.add(step);
  }
  return {
    exist: endings.length > 0,
    outlastErrors: endings.some(([, { changes, reads, raises }]) => !changes && (reads || raises)),
  };
}

/** A ROLLBACK would take with it what the same list of statements goes on to change. */
export function checkRollbacks(rewriter: Rewriter, steps: readonly Lowered[]): void {
  const position = steps.findIndex(({ ending }) => ending === "rollback");
  const rollback = steps[position];
  if (rollback && steps.slice(position).some((step) => effectsOf(step).changes))
    rewriter.refuse(rollback, "ROLLBACK with more work after it in the same block");
}

/** The variable that is true once an ending has run which no change follows, so that a later one has nothing to end. */
export const settledFlag = (rewriter: Rewriter): string => blockOf(rewriter).shared("has_ended", "boolean := false");

export function endingCode(rewriter: Rewriter, step: Lowered): string {
  const settled = settledFlag(rewriter);
  const settling = blockOf(rewriter).lastEndings.has(step) ? ` ${settled} := true;` : "";
  return `IF NOT ${settled} THEN PERFORM set_config('ora.ending', '${step.ending}', true);${settling} END IF;`;
}

/** The block with a handler around it, which leaves an error after an ending for the program to raise. */
export function outlastingErrors(rewriter: Rewriter, block: Lowered): Code {
  const state = blockOf(rewriter);
  const failure = state.hoist("failure", "text");
  const label = `${failure}_body`;
  const guard = sql` ${catching(rewriter, failure)} EXIT ${label};`;
  const body = guarded([block.render(guard), ";"], guard);
  const raising = `IF NOT ${settledFlag(rewriter)} THEN RAISE '%', ${failure}; END IF; PERFORM set_config('ora.failure', ${failure}, true);`;
  return sql`DECLARE ${state.hoisted.join(" ")} BEGIN <<${label}>> BEGIN ${body} END; IF ${failure} IS NOT NULL THEN ${raising} END IF; END`;
}
