import { NUMERIC, RECORD, type Type } from "../catalog/types.ts";
import { PREDEFINED_EXCEPTIONS } from "../errors/exceptions.ts";
import type { Block, DynamicText, Iteration, Step, StepOf } from "../syntax/plsql-tree.ts";
import type { DataStatement, Expr, Into, Name } from "../syntax/tree.ts";
import { dotted, firstSelect, folded } from "../syntax/walk.ts";
import { type Binder, type Frame, innerFrame, outwards } from "./binder.ts";
import type { Conversion, Declared } from "./binding.ts";
import { matchComparison } from "./conversion.ts";
import { bindDataStatement } from "./data-statement.ts";
import { bindDeclaration, scopeOf } from "./declaration.ts";
import { bindEach, bindExpression, bindNumber } from "./expression.ts";
import { oracleSpelling } from "./name.ts";
import { bindQuery } from "./query.ts";
import { bindAssigned, bindTarget, lookUp } from "./variable.ts";

/** Oracle's own procedures that have a translation. */
const PROCEDURES =
  /^(RAISE_APPLICATION_ERROR|DBMS_(LOCK|SESSION)\.SLEEP|DBMS_OUTPUT\.(PUT_LINE|PUT|NEW_LINE|(EN|DIS)ABLE))$/;

const LOOP_INDEX: Declared = { form: "plain", type: { family: "number", storage: "machine" } };

function bindException(binder: Binder, frame: Frame, name: Name): void {
  if (dotted(name) === "others") return;
  const declared = lookUp(frame, name, ({ exceptions }) => exceptions)?.found;
  const code = PREDEFINED_EXCEPTIONS.get(oracleSpelling(name));
  if (!declared && code === undefined) {
    binder.refuse(name, `the exception ${dotted(name).toUpperCase()}, which the block does not declare,`);
  }
  binder.exceptions.set(name, declared ?? { name: dotted(name), code, serial: 0 });
}

/** Binds the targets, and gives the conversion of each value that goes into them, as far as that is known. */
function bindInto(binder: Binder, frame: Frame, into: Into | undefined): Conversion[] {
  const conversions: Conversion[] = [];
  let aligned = true;
  for (const target of into?.targets ?? []) {
    const { types, complete } = bindTarget(binder, scopeOf(frame), target);
    const declared = binder.variableOf(target)?.declared;
    if (into?.bulk && declared?.form !== "array") {
      binder.refuse(target, "BULK COLLECT into anything but the block's own collections");
    }
    const taken: Type[] = into?.bulk && declared?.form === "array" ? [declared.element.type] : types;
    if (aligned)
      conversions.push(...taken.map((type) => ({ kind: "assign", type, toHost: target.kind === "host" }) as const));
    aligned &&= complete;
  }
  return conversions;
}

function bindData(binder: Binder, frame: Frame, statement: DataStatement): void {
  bindDataStatement(binder, scopeOf(frame), statement);
  if (statement.kind === "query") {
    const into = firstSelect(statement).into ?? binder.reject(statement, "a SELECT in a block needs an INTO clause");
    binder.deliveries.set(statement, bindInto(binder, frame, into));
  } else if (statement.kind !== "merge" && statement.kind !== "multi-insert") {
    const conversions = bindInto(binder, frame, statement.returning?.into);
    for (const [index, value] of (statement.returning?.values ?? []).entries()) {
      const conversion = conversions[index];
      if (conversion) binder.conversions.set(value, conversion);
    }
  }
}

/** A cursor with its arguments, after OPEN or FOR … IN. */
function bindOpening(binder: Binder, frame: Frame, expr: Expr): void {
  const scope = scopeOf(frame);
  bindExpression(binder, scope, expr);
  const cursor = binder.variableOf(expr)?.cursor;
  if (!cursor) binder.refuse(expr, "a cursor that the block does not declare");
  for (const [index, arg] of (expr.kind === "call" ? expr.args : []).entries()) {
    const named = arg.kind === "named" && cursor.parameters.find(({ name }) => folded(name) === folded(arg.label));
    const parameter = arg.kind === "named" ? named : cursor.parameters[index];
    const variable = parameter ? binder.variables.get(parameter) : undefined;
    if (!variable) binder.reject(arg, `the cursor ${cursor.name.text} has no such parameter`);
    bindAssigned(binder, scope, arg.kind === "named" ? arg.value : arg, variable.declared.type);
  }
}

function bindIteration(binder: Binder, frame: Frame, iteration: Iteration): void {
  const scope = scopeOf(frame);
  let declared = LOOP_INDEX;
  if (iteration.kind === "while") {
    bindExpression(binder, scope, iteration.condition);
    return;
  }
  if (iteration.kind === "range") {
    bindNumber(binder, scope, iteration.low);
    bindNumber(binder, scope, iteration.high);
  } else if (iteration.kind === "rows") {
    declared = { form: "query-row", type: RECORD, fields: bindQuery(binder, scope, iteration.query) };
  } else {
    bindOpening(binder, frame, iteration.cursor);
    const query = binder.variableOf(iteration.cursor)?.cursor?.query;
    if (query) declared = { form: "query-row", type: RECORD, fields: binder.columnsOf(query) };
  }
  const variable = { name: iteration.variable, declared, isFilled: true };
  frame.variables.set(folded(iteration.variable), variable);
  binder.variables.set(iteration, variable);
}

function bindDynamic(binder: Binder, frame: Frame, { text, using }: DynamicText): void {
  const written = using.find(({ mode }) => mode !== "IN");
  if (written) binder.refuse(written.value, "USING OUT");
  bindEach(binder, scopeOf(frame), [text, ...using.map(({ value }) => value)]);
}

function bindInvocation(binder: Binder, frame: Frame, call: Expr): void {
  const name = call.kind === "call" || call.kind === "name" ? oracleSpelling(call.name) : "";
  if (!PROCEDURES.test(name)) {
    bindExpression(binder, scopeOf(frame), call);
    return;
  }
  binder.meanings.set(call, { kind: "built-in", name });
  const args = call.kind === "call" ? call.args : [];
  bindEach(binder, scopeOf(frame), args);
  const [first] = args;
  if (first && !name.startsWith("DBMS_OUTPUT")) binder.conversions.set(first, { kind: "match", type: NUMERIC });
}

function bindJump(binder: Binder, frame: Frame, step: StepOf<"exit" | "continue">): void {
  const { label } = step;
  const loop = [...outwards(frame)].find(
    ({ owner }) => owner?.kind === "loop" && (!label || owner.labels.some((own) => folded(own) === folded(label))),
  )?.owner;
  if (!loop)
    binder.reject(step, `${step.kind.toUpperCase()} stands outside ${label ? `a loop named ${label.text}` : "a loop"}`);
  if (label) binder.loops.set(step, loop);
  bindEach(binder, scopeOf(frame), [step.condition]);
}

function bindSteps(binder: Binder, frame: Frame, steps: readonly Step[]): void {
  for (const step of steps) bindStep(binder, frame, step);
}

function bindStep(binder: Binder, frame: Frame, step: Step): void {
  const scope = scopeOf(frame);
  switch (step.kind) {
    case "block":
      return bindBlock(binder, frame, step);
    case "assign":
      bindTarget(binder, scope, step.target);
      return bindAssigned(binder, scope, step.value, binder.typeOf(step.target), step.target.kind === "host");
    case "invoke":
      return bindInvocation(binder, frame, step.call);
    case "if":
    case "case": {
      const tests = step.branches.map(({ test }) => test);
      bindEach(binder, scope, [step.operand, ...tests]);
      if (step.operand) matchComparison(binder, step.operand, tests);
      return bindSteps(binder, frame, [...step.branches.flatMap(({ body }) => body), ...(step.otherwise ?? [])]);
    }
    case "loop":
    case "forall": {
      const inner = innerFrame(frame, step);
      if (step.iteration) bindIteration(binder, inner, step.iteration);
      return bindSteps(binder, inner, step.kind === "loop" ? step.body : [step.body]);
    }
    case "exit":
    case "continue":
      return bindJump(binder, frame, step);
    case "raise":
      return step.exception && bindException(binder, frame, step.exception);
    case "open":
      if (step.query) bindQuery(binder, scope, step.query);
      else if (step.dynamic) bindDynamic(binder, frame, step.dynamic);
      else return bindOpening(binder, frame, step.cursor);
      bindTarget(binder, scope, step.cursor);
      return;
    case "fetch":
      bindEach(binder, scope, [step.cursor, step.limit]);
      binder.fetches.set(step.into, bindInto(binder, frame, step.into));
      return;
    case "close":
      bindExpression(binder, scope, step.cursor);
      return;
    case "execute":
      bindDynamic(binder, frame, step.dynamic);
      bindInto(binder, frame, step.into ?? step.returning);
      return;
    case "data":
      return bindData(binder, frame, step.statement);
    case "goto":
      return binder.refuse(step, "GOTO");
    case "return":
      return step.value && binder.reject(step.value, "RETURN in a block gives no value");
    case "null":
    case "control":
  }
}

export function bindBlock(binder: Binder, outer: Frame | undefined, block: Block): void {
  const frame = innerFrame(outer, block);
  for (const declaration of block.declarations) bindDeclaration(binder, frame, declaration);
  bindSteps(binder, frame, block.body);
  for (const { exceptions, body } of block.handlers) {
    for (const name of exceptions) bindException(binder, frame, name);
    bindSteps(binder, frame, body);
  }
}
