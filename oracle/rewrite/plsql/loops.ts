import { type Code, type Edit, sql, written } from "../../print/code.ts";
import type { Iteration, Step, StepOf } from "../../syntax/plsql-tree.ts";
import type { Into } from "../../syntax/tree.ts";
import { after, tokenAt } from "../../syntax/walk.ts";
import { rewrite } from "../expression.ts";
import { rewriteQuery } from "../query.ts";
import type { Rewriter } from "../rewriter.ts";
import { emptying } from "./collecting.ts";
import { stateOf } from "./cursor-state.ts";
import { cursorCall } from "./cursors.ts";
import { loopLabel } from "./goto.ts";
import { anyWrites, listEdits, type Lowered } from "./guard.ts";
import { blockOf, clocked } from "./state.ts";
import { lowerSteps } from "./steps.ts";
import { nameOf } from "./variable.ts";

/** What a loop's heading becomes, and what must stand before the loop, at the start of each turn and after it. */
interface Heading {
  readonly code: Code;
  readonly before?: Code;
  readonly onEachRow?: string;
  readonly afterwards?: string;
}

function headingOf(rewriter: Rewriter, iteration: Iteration, isForAll = false): Heading {
  if (iteration.kind === "while") return { code: sql`WHILE ${rewrite(rewriter, iteration.condition).code}` };
  const variable = rewriter.binding.variables.get(iteration);
  const name = variable ? nameOf(rewriter, variable) : "";
  if (iteration.kind === "range") {
    const [low = "", high = ""] = [iteration.low, iteration.high].map((bound) => rewrite(rewriter, bound).code);
    // FORALL over the NULL bounds of an empty collection does nothing.
    if (isForAll) return { code: sql`FOR ${name} IN COALESCE(${low}, 1) .. COALESCE(${high}, 0)` };
    return {
      code: sql`FOR ${name} IN ${iteration.reversed ? sql`REVERSE ${high} .. ${low}` : sql`${low} .. ${high}`}`,
    };
  }
  if (iteration.kind === "rows") {
    const [clock, query] = clocked(rewriter, () =>
      rewriteQuery(rewriter, iteration.query, { delivered: true, namesColumns: true }),
    );
    // PL/pgSQL declares a loop's record by itself only for a named cursor.
    return {
      code: sql`FOR ${name} IN (${query})`,
      before: `DECLARE ${name} record; BEGIN ${clock}`,
      afterwards: " END;",
    };
  }
  const cursor = rewriter.binding.variableOf(iteration.cursor);
  const [clock, call] = clocked(rewriter, () => cursorCall(rewriter, iteration.cursor), cursor?.cursor);
  const code = sql`FOR ${name} IN ${call}`;
  const state = stateOf(rewriter, cursor);
  if (!state) return { code, before: clock };
  const { found, rowCount } = state;
  const onEachRow = ` ${found} := true; ${rowCount} := ${rowCount} + 1;`;
  return { code, before: `${clock}${rowCount} := 0; `, onEachRow, afterwards: ` ${rowCount} := NULL;` };
}

export function lowerLoop(rewriter: Rewriter, loop: StepOf<"loop">): Lowered {
  const heading = loop.iteration && headingOf(rewriter, loop.iteration);
  const body = lowerSteps(rewriter, loop.body);
  const label = loopLabel(rewriter, loop);
  const edits: Edit[] = [
    [after(tokenAt(loop.open)), heading?.onEachRow ?? ""],
    [{ start: loop.close, end: loop.end }, "END LOOP;"],
  ];
  if (loop.iteration && heading) edits.push([loop.iteration, heading.code]);
  const render: Lowered["render"] = (guard) => [
    heading?.before ?? "",
    label ? `<<${label}>> ` : "",
    written(loop, [...edits, ...listEdits(body, guard)]),
    heading?.afterwards ?? "",
  ];
  return { start: loop.labelStart, end: loop.end, lists: [body], repeats: true, writes: anyWrites([body]), render };
}

function returnedBy(step: Step): Into | undefined {
  if (step.kind === "execute") return step.returning;
  return step.kind === "data" && "returning" in step.statement ? step.statement.returning?.into : undefined;
}

export function lowerForAll(rewriter: Rewriter, step: StepOf<"forall">): Lowered {
  if (step.savesExceptions) rewriter.refuse(step, "SAVE EXCEPTIONS");
  if (step.body.kind !== "data" && step.body.kind !== "execute")
    rewriter.reject(step.body, "FORALL takes one SQL statement");
  rewriter.note("block", step, "emulated", "FORALL becomes a loop");
  const block = blockOf(rewriter);
  const { rowCount } = block;
  const total = rowCount && block.shared("rows_in_all", "bigint");
  const { code } = headingOf(rewriter, step.iteration, true);
  block.isInForAll = true;
  const body = lowerSteps(rewriter, [step.body]);
  block.isInForAll = false;
  const returned = returnedBy(step.body);
  const start = returned?.bulk ? emptying(rewriter, returned) : "";
  const render: Lowered["render"] = (guard) => {
    const statement = listEdits(body, guard).map(([, inner]) => inner);
    if (!total) return sql`${start}${code} LOOP ${statement} END LOOP;`;
    return sql`${start}${total} := 0; ${code} LOOP ${statement} ${total} := ${total} + ${rowCount}; END LOOP; ${rowCount} := ${total};`;
  };
  return { start: step.labelStart, end: step.end, lists: [body], repeats: true, writes: true, render };
}
