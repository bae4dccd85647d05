import { type Code, joined, sql, written } from "../../print/code.ts";
import { quoteText } from "../../print/names.ts";
import { errorText } from "../../errors/messages.ts";
import type { Block, Handler, Step } from "../../syntax/plsql-tree.ts";
import { descendants, folded, spanning } from "../../syntax/walk.ts";
import type { Rewriter } from "../rewriter.ts";
import { listEdits, type Lowered } from "./guard.ts";
import { catches } from "./handlers.ts";
import { blockOf } from "./state.ts";

/** A savepoint that some of a block's handlers roll back to. */
export interface Savepoint {
  /** How many statements of the block's body come before the work that may be undone. */
  readonly position: number;
  readonly handlers: readonly Handler[];
  /** Statements that must run before the block's own. */
  readonly setup: readonly Code[];
}

function nameSetBy(step: Step | undefined): string | undefined {
  return step?.kind === "control" && step.statement.kind === "savepoint" ? folded(step.statement.name) : undefined;
}

/** The handler's ROLLBACK TO, if nothing before it could tell that the work has been undone already. */
function rollbackIn({ binding }: Rewriter, { body }: Handler, name: string): Step | undefined {
  const isHarmless = (step: Step): boolean => {
    const expr = step.kind === "assign" ? step.value : step.kind === "invoke" ? step.call : undefined;
    if (!expr || binding.builtInOf(expr) === "RAISE_APPLICATION_ERROR") return false;
    return descendants(expr).every((part) => binding.meanings.get(part)?.kind !== "routine");
  };
  const first = body.find((step) => !isHarmless(step));
  const named = first?.kind === "control" && first.statement.kind === "rollback" && first.statement.savepoint;
  return named && folded(named) === name ? first : undefined;
}

/** Finds the savepoint that is set in a block's body or by the statement before it, and says what its statements become. */
export function planSavepoint(rewriter: Rewriter, block: Block, previous: Step | undefined): Savepoint | undefined {
  const own = block.body.findLastIndex((step) => nameSetBy(step) !== undefined);
  const setting = block.body[own] ?? previous;
  const name = nameSetBy(setting);
  if (!setting || name === undefined || block.body.some((step) => rewriter.binding.landings.has(step)))
    return undefined;
  const handlers = block.handlers.filter((handler) => rollbackIn(rewriter, handler, name));
  if (handlers.length === 0) return undefined;
  const state = blockOf(rewriter);
  const isSet = state.hoist("savepoint_is_set", "boolean");
  const missing = quoteText(errorText(1086, name.toUpperCase()).replaceAll("%", "%%"));
  state.savepointSteps.set(setting, `${isSet} := true;`);
  for (const step of handlers.flatMap((handler) => rollbackIn(rewriter, handler, name) ?? [])) {
    state.savepointSteps.set(step, `IF ${isSet} IS NOT TRUE THEN RAISE ${missing}; END IF;`);
  }
  const message = "the savepoint serves the block's handlers, and is gone after the block";
  rewriter.note("block-transaction", setting, "emulated", message);
  return { position: own + 1, handlers, setup: own > 0 ? [`${isSet} := false;`] : [] };
}

/** The statements after a savepoint as one, which is undone where the error is one whose handler rolls back. */
export function undoable(
  rewriter: Rewriter,
  block: Block,
  { handlers }: Savepoint,
  steps: readonly Lowered[],
  [failure, clause]: readonly [failure: string, clause: Code],
): Lowered {
  const label = `${failure}_since_savepoint`;
  const choices = block.handlers.map((handler) => {
    const tests = handler.exceptions.map((name) => catches(rewriter, name, failure) ?? `${failure} IS NOT NULL`);
    return sql` WHEN ${joined(tests, " OR ")} THEN ${String(handlers.includes(handler))}`;
  });
  const undoing = sql`IF (CASE${choices} END) THEN RAISE transaction_rollback; END IF;`;
  const render = (): Code => {
    const work = written(spanning(steps), listEdits(steps, sql` ${clause} EXIT ${label};`));
    return sql`BEGIN <<${label}>> BEGIN ${work} END; ${undoing} EXCEPTION WHEN SQLSTATE '40000' THEN NULL; END;`;
  };
  return { ...spanning(steps), writes: true, render };
}
