import { functionDefinition } from "../../rules/c/function-definition.ts";
import { goto } from "../../rules/c/goto.ts";
import { setjmp } from "../../rules/c/setjmp.ts";
import { callsSetjmp, catchesExceptions } from "../analyse/jumps.ts";
import type { Block, CFunction, Expr, Unit, Variable } from "../ir/tree.ts";
import { CHAR_POINTER, VOID_POINTER } from "../ir/type-facts.ts";
import { visitStatement } from "../ir/walk.ts";
import { freshTargets } from "../passes/sql/fresh-targets.ts";
import * as ts from "../print/build.ts";
import type { TsParameter, TsStmt } from "../print/tree.ts";
import type { Taken } from "../represent/text-parameters.ts";
import { Context, type Lowering } from "./context.ts";
import { converted, finished, zeroOf } from "./conversions.ts";
import { reportConstructor, reportUndefined } from "./function-findings.ts";
import { Jumps } from "./jumps.ts";
import { notesOf } from "./notes.ts";
import { resultAnnotation, returnedBy } from "./returned-values.ts";
import { allocation } from "./runtime.ts";
import { completes } from "./sequences.ts";
import { StateMachine } from "./state-machine.ts";
import { lowerBody, lowerReturn } from "./statements.ts";
import { declareLocalRows } from "./target-rows.ts";
import { descriptorOf, heldAnnotation, heldType, reportPrecision, restType } from "./types.ts";
import type { Value } from "./value.ts";

/** A function that takes any text or pointer for a `char *` converts it itself. */
function textParameter(cx: Context, parameter: Variable, taken: Taken, prologue: TsStmt[]): TsParameter {
  const given = ts.local(`${parameter.name}_in`);
  const value: Value = {
    ts: ts.name(given),
    type: taken === "text" ? CHAR_POINTER : VOID_POINTER,
    text: taken === "text",
  };
  prologue.push({
    kind: "variable",
    keyword: cx.analysis.storage.reassigned.has(parameter) ? "let" : "const",
    binding: cx.shared.bindingOf(parameter),
    type: heldAnnotation(cx, parameter),
    init: converted(cx, value, parameter.type).ts,
    place: cx.function?.definition?.place,
  });
  return { binding: given, type: cx.runtimeType(taken === "text" ? "CText" : "Pointer") };
}

/** A struct is passed as the caller's own, and a scalar as a plain value; `prologue` gives each its own bytes. */
function lowerParameter(cx: Context, parameter: Variable, prologue: TsStmt[]): TsParameter[] {
  reportPrecision(cx, parameter.type, parameter.place);
  const [binding, type] = [cx.shared.bindingOf(parameter), heldAnnotation(cx, parameter)];
  const taken = cx.analysis.textParameters.get(parameter);
  if (taken && !cx.analysis.storage.isBoxed(parameter)) return [textParameter(cx, parameter, taken, prologue)];
  if (parameter.returned === "out") {
    prologue.push({
      kind: "variable",
      keyword: "let",
      binding,
      type,
      init: parameter.room ? ts.string("") : finished(cx, zeroOf(cx, heldType(cx, parameter))).ts,
    });
    return [];
  }
  if (
    parameter.type.kind === "record" &&
    cx.analysis.lifting.structArguments?.needsCopy(parameter, cx.function!) !== false
  )
    prologue.push(
      ts.run(
        ts.binary(ts.name(binding), "=", allocation(descriptorOf(cx, parameter.type), "create", ts.name(binding))),
      ),
    );
  if (!cx.analysis.storage.isBoxed(parameter)) return [{ binding, type }];
  const given = ts.local(`${parameter.name}_in`);
  const first = taken
    ? converted(cx, { ts: ts.name(given), type: CHAR_POINTER, text: true }, parameter.type).ts
    : ts.name(given);
  prologue.push(ts.constant(binding, allocation(descriptorOf(cx, parameter.type), "cell", first)));
  return [{ binding: given, type: taken ? cx.runtimeType("CText") : type }];
}

function lowerControl(cx: Context, body: Block): TsStmt[] {
  const labels: string[] = [];
  visitStatement(body, { statement: (part) => void (part.kind === "label" && labels.push(part.name)) });
  cx.jumps = new Jumps(labels);
  const needsMachine = cx.analysis.stateMachines.has(cx.function!) && !catchesExceptions(body);
  visitStatement(body, {
    statement(part) {
      if (needsMachine && callsSetjmp(part))
        cx.report(setjmp, part.place, "a longjmp to here is caught by a state machine");
      if (part.kind !== "goto") return;
      cx.report(
        goto,
        part.place,
        `the jump to ${part.label} ${needsMachine ? "goes through a state machine" : "is a labelled break or continue"}`,
      );
    },
  });
  if (needsMachine) return new StateMachine(cx, body).lower();
  const statements = lowerBody(cx, body);
  const givesValue = cx.function!.type.result.kind !== "void" || returnedBy(cx.function!).length > 0;
  const fallsOffEnd = givesValue && completes(statements);
  return fallsOffEnd ? [...statements, ...lowerReturn(cx, undefined)] : statements;
}

function ordersFloats(body: Block): boolean {
  let found = false;
  const expression = (part: Expr): void => {
    if (part.kind !== "compare" || part.operator === "==" || part.operator === "!=") return;
    found ||= part.left.type.kind === "float" || part.right.type.kind === "float";
  };
  visitStatement(body, { expression });
  return found;
}

export function lowerFunction(shared: Lowering, unit: Unit, fn: CFunction): TsStmt {
  const { parameters, body, place, trivia } = fn.definition!;
  const cx = new Context(shared, unit, fn);
  const waits = cx.analysis.calls.waiting.has(fn);
  cx.hot = cx.analysis.calls.hot.has(fn) && !waits;
  if (waits && cx.analysis.lifting.structs) cx.freshTargets = freshTargets(body, cx.analysis, shared.changesStatus);
  const prologue: TsStmt[] = [];
  const lowered = parameters.flatMap((parameter) => lowerParameter(cx, parameter, prologue));
  if (fn.type.variadic) lowered.push({ binding: (cx.rest = ts.local("args")), type: restType(cx), rest: true });
  const statements = lowerControl(cx, body);
  const temporaries = cx.declareTemporaries();
  const result = resultAnnotation(cx, fn);
  if (!fn.attributes.has("macro"))
    cx.report(functionDefinition, place, `${fn.name} becomes ${waits ? "an async function" : "a function"}`, {
      endLine: body.endLine ?? place.line,
    });
  reportConstructor(cx, unit, fn);
  reportUndefined(cx, body);

  const notes = notesOf(trivia);
  return {
    kind: "function",
    binding: shared.bindingOf(fn),
    async: waits,
    isOnlyStarted: fn.name === "main" && !cx.analysis.calls.isNamed(fn),
    ordersOnlyIntegers: !ordersFloats(body),
    parameters: lowered,
    result: waits ? ts.named("Promise", result) : result,
    body: [...prologue, ...declareLocalRows(cx), ...temporaries, ...statements],
    notes: notes?.after ? { before: [...(notes.before ?? []), notes.after] } : notes,
    place,
  };
}
