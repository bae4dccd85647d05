import { errorText } from "../../errors/messages.ts";
import { type Code, type Edit, sql, written } from "../../print/code.ts";
import type { Iteration, Step, StepOf } from "../../syntax/plsql-tree.ts";
import type { Expr, Into } from "../../syntax/tree.ts";
import { after, tokenAt } from "../../syntax/walk.ts";
import { rewrite } from "../expression.ts";
import { rewriteQuery } from "../query.ts";
import type { Rewriter } from "../rewriter.ts";
import { emptying } from "./collecting.ts";
import { stateOf } from "./cursor-state.ts";
import { cursorCall } from "./cursors.ts";
import { catching } from "./handlers.ts";
import { loopLabel } from "./goto.ts";
import { anyWrites, guarded, listEdits, type Lowered } from "./guard.ts";
import { callsRoutine } from "./simple-steps.ts";
import { blockOf, clocked } from "./state.ts";
import { lowerSteps } from "./steps.ts";
import { nameOf } from "./variable.ts";

/** What a loop's heading becomes, and what must stand before the loop, at the start of each turn and after it. */
interface Heading {
  readonly code: Code;
  readonly condition?: Code;
  readonly before?: Code;
  readonly onEachRow?: string;
  readonly afterwards?: string;
}

function headingOf(rewriter: Rewriter, iteration: Iteration, isForAll = false): Heading {
  if (iteration.kind === "while") {
    const condition = rewrite(rewriter, iteration.condition).code;
    return { code: sql`WHILE ${condition}`, condition };
  }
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

function computedBy(iteration: Iteration | undefined): Expr[] {
  if (iteration?.kind === "while") return [iteration.condition];
  if (iteration?.kind === "range") return [iteration.low, iteration.high];
  return iteration?.kind === "cursor-rows" ? [iteration.cursor] : [];
}

export function lowerLoop(rewriter: Rewriter, loop: StepOf<"loop">): Lowered {
  const heading = loop.iteration && headingOf(rewriter, loop.iteration);
  const body = lowerSteps(rewriter, loop.body);
  const label = loopLabel(rewriter, loop);
  const { iteration } = loop;
  const calls = computedBy(iteration).map((expr) => callsRoutine(rewriter, expr));
  const render: Lowered["render"] = (guard) => {
    // An error in the condition must not undo the earlier turns.
    const test = guard && heading?.condition && guarded(sql`EXIT WHEN (${heading.condition}) IS NOT TRUE;`, guard);
    const edits: Edit[] = [
      [after(tokenAt(loop.open)), test ? [" ", test] : (heading?.onEachRow ?? "")],
      [{ start: loop.close, end: loop.end }, "END LOOP;"],
    ];
    if (iteration && heading) edits.push([iteration, test ? "" : heading.code]);
    return [
      heading?.before ?? "",
      label ? `<<${label}>> ` : "",
      written(loop, [...edits, ...listEdits(body, guard)]),
      heading?.afterwards ?? "",
    ];
  };
  const writes = calls.includes(true) || anyWrites([body]);
  return { start: loop.labelStart, end: loop.end, lists: [body], repeats: true, writes, render };
}

function returnedBy(step: Step): Into | undefined {
  if (step.kind === "execute") return step.returning;
  return step.kind === "data" && "returning" in step.statement ? step.statement.returning?.into : undefined;
}

/** SAVE EXCEPTIONS: what comes before a FORALL, around the statement of each turn, and after it. */
function savingErrors(rewriter: Rewriter): { before: string; around: (turn: Code) => Code; afterwards: string } {
  const block = blockOf(rewriter);
  const indexes = block.bulkList("error_index");
  const codes = block.bulkList("error_code");
  const turns = block.shared("forall_turns", "integer");
  const failure = block.shared("turn_failure", "text");
  const saving = `${indexes} := ${indexes} || ${turns}; ${codes} := ${codes} || substr(${failure}, 5, 5)::integer;`;
  const clause = catching(rewriter, failure);
  return {
    before: `${indexes} := '{}'; ${codes} := '{}'; ${turns} := 0; `,
    around: (turn) => sql`${turns} := ${turns} + 1; BEGIN ${turn} ${clause} ${saving} END;`,
    afterwards: ` IF cardinality(${indexes}) > 0 THEN RAISE '${errorText(24_381)}'; END IF;`,
  };
}

export function lowerForAll(rewriter: Rewriter, step: StepOf<"forall">): Lowered {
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
  const saving = step.savesExceptions ? savingErrors(rewriter) : undefined;
  const counts = rewriter.binding.asksBulkRowCount ? block.bulkList("rowcount") : undefined;
  const index = rewriter.binding.variables.get(step.iteration);
  const counting = [
    total ? ` ${total} := ${total} + ${rowCount};` : "",
    counts && index ? ` ${counts}[${nameOf(rewriter, index)}] := ${rowCount};` : "",
  ];
  const before = [start, total ? `${total} := 0; ` : "", counts ? `${counts} := '{}'; ` : "", saving?.before ?? ""];
  const render: Lowered["render"] = (guard) => {
    const turn = body.map((inner) => inner.render(undefined));
    // A turn that fails leaves the count of those before it.
    const restoring = sql`BEGIN ${turn} EXCEPTION WHEN OTHERS THEN ${rowCount ?? ""} := ${total ?? ""}; RAISE; END;`;
    const statement = saving ? saving.around(turn) : guarded(guard && total ? restoring : turn, guard);
    const loop = sql`${code} LOOP ${statement}${counting} END LOOP;`;
    const failing = saving ? guarded(saving.afterwards, guard) : "";
    return [before, loop, total ? ` ${rowCount} := ${total};` : "", failing];
  };
  return { start: step.labelStart, end: step.end, lists: [body], repeats: true, writes: true, render };
}
