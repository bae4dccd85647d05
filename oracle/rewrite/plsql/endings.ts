import type { Rewriter } from "../rewriter.ts";
import type { Lowered } from "./guard.ts";

const acts = (step: Lowered): boolean =>
  step.writes === true ||
  step.reads === true ||
  step.raises === true ||
  (step.lists?.some((list) => list.some(acts)) ?? false);

/** Reports each COMMIT and ROLLBACK, all of which take effect when the block ends. Tells whether there is any. */
export function checkEndings(rewriter: Rewriter, steps: readonly Lowered[], isFollowed = false): boolean {
  const lastAction = steps.findLastIndex(acts);
  const lastWrite = steps.findLastIndex(({ writes }) => writes);
  const found = steps.map((step, index) => {
    const followed = isFollowed || index < lastAction;
    if (!step.ending) {
      return (step.lists ?? [])
        .map((list) => checkEndings(rewriter, list, followed || step.repeats === true))
        .includes(true);
    }
    const keyword = step.ending.toUpperCase();
    if (step.ending === "rollback" && index < lastWrite)
      rewriter.refuse(step, "ROLLBACK with more work after it in the same block");
    const late = `${keyword} waits for the end of the block, so it takes in the work after it, and does not happen if the block fails`;
    if (followed) rewriter.note("block-transaction", step, "differs", late);
    else rewriter.note("block-transaction", step, "emulated", `${keyword} runs as soon as the block has ended`);
    return true;
  });
  return found.includes(true);
}
