import { type Code, type Edit, joined, sql, written } from "../../print/code.ts";
import type { Block, Handler, Step, StepOf } from "../../syntax/plsql-tree.ts";
import type { Expr } from "../../syntax/tree.ts";
import { after, before, descendants, tokenAt } from "../../syntax/walk.ts";
import { comparable } from "../comparison.ts";
import { rewrite } from "../expression.ts";
import type { Rewriter } from "../rewriter.ts";
import { noteCountsOfRoutines } from "./cursor-state.ts";
import { rewriteDeclarations } from "./declarations.ts";
import { checkRollbacks, endingCode } from "./endings.ts";
import { lowerLandings } from "./goto.ts";
import { anyWrites, type Guard, guarded, listEdits, type Lowered } from "./guard.ts";
import { catches, catching } from "./handlers.ts";
import { withLocalCalls } from "./local-calls.ts";
import { lowerForAll, lowerLoop } from "./loops.ts";
import { planSavepoint, type Savepoint, undoable } from "./savepoints.ts";
import { callsRoutine, rewriteSimple } from "./simple-steps.ts";
import { blockOf } from "./state.ts";
import { labelOf } from "./variable.ts";

export const labelling = (step: Step): string => (step.labels.length > 0 ? `<<${labelOf(step)}>> ` : "");

export function lowerSteps(rewriter: Rewriter, steps: readonly Step[]): Lowered[] {
  const savepoints = steps.map((step, index) =>
    step.kind === "block" ? planSavepoint(rewriter, step, steps[index - 1]) : undefined,
  );
  const lower = (): Lowered[] => {
    const lowered = steps.map((step, index) =>
      withLocalCalls(rewriter, step, () => lowerStep(rewriter, step, savepoints[index])),
    );
    checkRollbacks(rewriter, lowered);
    noteCountsOfRoutines(rewriter, steps);
    return lowered;
  };
  const whole = lowerLandings(rewriter, steps, lower);
  return whole ? [whole] : lower();
}

function lowerStep(rewriter: Rewriter, step: Step, savepoint: Savepoint | undefined): Lowered {
  switch (step.kind) {
    case "block": {
      const block = lowerBlock(rewriter, step, savepoint);
      return { ...block, render: (guard) => [block.render(guard), ";"] };
    }
    case "if":
    case "case":
      return lowerChoice(rewriter, step);
    case "loop":
      return lowerLoop(rewriter, step);
    case "forall":
      return lowerForAll(rewriter, step);
    default: {
      const { code, ...effects } = rewriteSimple(rewriter, step);
      const render = (): Code => (effects.ending ? [endingCode(rewriter, lowered), code] : code);
      const lowered: Lowered = { ...effects, start: step.labelStart, end: step.end, render };
      return lowered;
    }
  }
}

function lowerChoice(rewriter: Rewriter, step: StepOf<"if" | "case">): Lowered {
  const tests = [...(step.operand ? [step.operand] : []), ...step.branches.map(({ test }) => test)];
  const values = comparable(tests.map((test) => rewrite(rewriter, test)));
  // PL/pgSQL ends a condition at the first THEN or WHEN outside parentheses.
  const mayChoose = (expr: Expr): boolean =>
    expr.kind === "case" || (expr.kind === "call" && rewriter.binding.builtInOf(expr) !== undefined);
  const edits = tests.map((test, index): Edit => {
    const code = values[index]?.code ?? "";
    return [test, descendants(test).some(mayChoose) ? sql`(${code})` : code];
  });
  const calls = tests.map((test) => callsRoutine(rewriter, test)).includes(true);
  const lists = [...step.branches.map(({ body }) => body), ...(step.otherwise ? [step.otherwise] : [])].map((body) =>
    lowerSteps(rewriter, body),
  );
  edits.push([{ start: step.close, end: step.end }, `END ${step.kind.toUpperCase()};`]);
  const render: Lowered["render"] = (guard) =>
    written(step, [...edits, ...lists.flatMap((list) => listEdits(list, guard))]);
  return { start: step.labelStart, end: step.end, lists, writes: calls || anyWrites(lists), render };
}

interface LoweredHandler {
  readonly head: Edit;
  readonly catchesAll: boolean;
  readonly steps: readonly Lowered[];
}

function lowerHandlers(rewriter: Rewriter, handlers: readonly Handler[], failure: string): LoweredHandler[] {
  const block = blockOf(rewriter);
  const outer = block.failure;
  block.failure = failure;
  const lowered = handlers.map(({ head, exceptions, body }, index) => {
    const tests = exceptions.map((name) => catches(rewriter, name, failure));
    const catchesAll = tests.includes(undefined);
    const test = catchesAll
      ? `${failure} IS NOT NULL`
      : joined(
          tests.map((one) => one ?? ""),
          " OR ",
        );
    return {
      head: [head, sql`${index === 0 ? "IF" : "ELSIF"} ${test} THEN`] as const,
      catchesAll,
      steps: lowerSteps(rewriter, body),
    };
  });
  block.failure = outer;
  return lowered;
}

/** `hoisted` gives declarations to put before the block's own. The code ends without a semicolon. */
export function lowerBlock(
  rewriter: Rewriter,
  block: Block,
  savepoint: Savepoint | undefined,
  hoisted: () => readonly string[] = () => [],
): Lowered {
  const { edits, setup } = rewriteDeclarations(rewriter, block.declarations);
  const calls = block.declarations
    .map(
      (declaration) =>
        declaration.kind === "variable" && declaration.initial && callsRoutine(rewriter, declaration.initial),
    )
    .includes(true);
  const body = lowerSteps(rewriter, block.body);
  const opening = after(tokenAt(block.begin));
  const gap = rewriter.breakBefore(opening);
  const startingWith = (statements: readonly Code[]): Edit => [opening, statements.map((code) => [gap, code])];
  const whole = (own: readonly Edit[]): Code => {
    const added = hoisted().join(" ");
    const declares = rewriter.source.at(block.start).key === "DECLARE";
    // A routine's declarations have no keyword before them.
    const keyword = added || block.start < block.begin ? `DECLARE ${added} ` : "";
    const first: Edit = declares ? [after(tokenAt(block.start)), added && ` ${added}`] : [before(block), keyword];
    return [
      labelling(block),
      written(block, [first, ...edits, ...own, [{ start: block.close, end: block.end }, "END"]]),
    ];
  };
  const span = { start: block.labelStart, end: block.end };
  if (block.exception === undefined) {
    return {
      ...span,
      lists: [body],
      writes: calls || anyWrites([body]),
      render: (guard) => whole([startingWith(setup), ...listEdits(body, guard)]),
    };
  }

  const keyword = tokenAt(block.exception);
  const failure = blockOf(rewriter).hoist("failure", "text");
  const handlers = lowerHandlers(rewriter, block.handlers, failure);
  const clause = catching(rewriter, failure);
  rewriter.note(
    "exception-handler",
    keyword,
    "emulated",
    "a handled exception undoes only the statement that raised it",
  );
  // Where no write comes before something that can fail, PL/pgSQL's own handler has nothing more to undo.
  const isPlain =
    !savepoint && body.every((inner, index) => !inner.writes || (index === body.length - 1 && !inner.lists));
  const label = `${failure}_body`;
  const earlier = body.slice(0, savepoint?.position);
  const later = body.slice(earlier.length);
  const units =
    savepoint && later.length > 0 ? [...earlier, undoable(rewriter, block, savepoint, later, [failure, clause])] : body;
  const own = (): Edit[] =>
    isPlain
      ? [startingWith(setup), ...listEdits(body, undefined), [keyword, clause]]
      : [
          startingWith([...setup, ...(savepoint?.setup ?? []), `${failure} := NULL; <<${label}>> BEGIN`]),
          ...listEdits(units, sql`${gap}${clause} EXIT ${label};`),
          [keyword, "END;"],
        ];
  const render = (guard: Guard | undefined): Code => {
    const reraise = sql`ELSIF ${failure} IS NOT NULL THEN ${guarded(`RAISE '%', ${failure};`, guard)} `;
    const unhandled = handlers.some(({ catchesAll }) => catchesAll) ? "" : reraise;
    const handling = handlers.flatMap(({ head, steps }) => [head, ...listEdits(steps, guard)]);
    return whole([
      ...own(),
      ...handling,
      [before(tokenAt(block.close)), sql`${rewriter.breakBefore(after(keyword))}${unhandled}END IF;`],
    ]);
  };
  const lists = [...handlers.map(({ steps }) => steps), body];
  return { ...span, lists, writes: calls || anyWrites(lists), render };
}
