import type { LocalCall } from "../../bind/binding.ts";
import { errorText } from "../../errors/messages.ts";
import { type Code, joined, sql } from "../../print/code.ts";
import type { Step } from "../../syntax/plsql-tree.ts";
import type { Expr } from "../../syntax/tree.ts";
import { childrenOf } from "../../syntax/walk.ts";
import type { Rewriter } from "../rewriter.ts";
import { rewriteAssignment } from "./assignment.ts";
import { declareVariable, noteKeptSize } from "./declarations.ts";
import { anyWrites, listEdits, type Lowered } from "./guard.ts";
import { planSavepoint } from "./savepoints.ts";
import { callsRoutine } from "./simple-steps.ts";
import { blockOf } from "./state.ts";
import { labelling, lowerBlock } from "./steps.ts";
import { declaredSpelling } from "./variable.ts";

/** The expressions that a statement computes once, before all else. */
export function leadingExpressions(step: Step): (Expr | undefined)[] {
  switch (step.kind) {
    case "assign":
    case "return":
      return [step.value];
    case "invoke":
      return [step.call];
    case "if":
    case "case":
      return [step.operand, step.branches[0]?.test];
    case "exit":
    case "continue":
      return [step.condition];
    case "loop":
      return step.iteration?.kind === "range" ? [step.iteration.low, step.iteration.high] : [];
    default:
      return [];
  }
}

/** The calls of the block's routines that an expression is sure to make, innermost first. */
function callsIn(rewriter: Rewriter, expr: Expr): (readonly [Expr, LocalCall])[] {
  const { binding } = rewriter;
  const stopsEarly = ["and", "or", "case"].includes(expr.kind) || binding.builtInOf(expr) === "COALESCE";
  const inner = childrenOf(expr)
    .slice(0, stopsEarly ? 1 : undefined)
    .flatMap((child) => callsIn(rewriter, child));
  const meaning = binding.meanings.get(expr);
  return meaning?.kind === "local-call" ? [...inner, [expr, meaning]] : inner;
}

/** PL/pgSQL has no routines inside a function, so the body takes the call's place, and sees the variables around it. */
function lowerCall(rewriter: Rewriter, call: Expr, { routine, args, copies }: LocalCall): Lowered {
  rewriter.visit(call);
  rewriter.note("block", call, "emulated", "a routine of the block's own is written out where it is called");
  const block = blockOf(rewriter);
  const { returns, body } = routine;
  const setup: Code[] = [];
  const parameters = routine.parameters.map(({ declaration, variable }, index) => {
    noteKeptSize(rewriter, declaration, variable.declared);
    return declareVariable(rewriter, { ...declaration, initial: args[index] }, variable, setup);
  });
  const exit = rewriter.freshName("routine");
  const result = returns && block.hoist("function_result", declaredSpelling(returns));
  const caller = block.routine;
  block.routine = { exit, result, returns };
  const lowered = lowerBlock(rewriter, body, planSavepoint(rewriter, body, undefined));
  block.routine = caller;
  const givingBack = copies.map((copy) => rewriteAssignment(rewriter, copy));
  if (result) rewriter.substitute(call, { code: result, type: returns.type });
  const missing = result ? ` RAISE '${errorText(6503)}';` : "";
  const opening = sql`${labelling(body)}DECLARE ${joined(parameters, " ")} BEGIN ${joined(setup, " ")}`;
  const render: Lowered["render"] = (guard) =>
    sql`${opening}<<${exit}>> BEGIN ${lowered.render(guard)};${missing} END; ${joined(givingBack, " ")} END;`;
  const writes = lowered.writes || args.some((arg) => arg && callsRoutine(rewriter, arg));
  return { start: call.start, end: call.end, lists: [[lowered]], writes, render };
}

/** A statement after the calls that it makes of the block's routines. */
export function withLocalCalls(rewriter: Rewriter, step: Step, lower: () => Lowered): Lowered {
  const calls = leadingExpressions(step).flatMap((expr) => (expr ? callsIn(rewriter, expr) : []));
  if (calls.length === 0) return lower();
  const steps = rewriter.scoped(() => [...calls.map(([call, meaning]) => lowerCall(rewriter, call, meaning)), lower()]);
  const render: Lowered["render"] = (guard) =>
    joined(
      listEdits(steps, guard).map(([, code]) => code),
      " ",
    );
  return { start: step.labelStart, end: step.end, lists: [steps], writes: anyWrites([steps]), render };
}
