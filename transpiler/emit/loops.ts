import { isTightLoop } from "../analyse/call-graph.ts";
import { integerOf } from "../ir/constants.ts";
import { isUseOf } from "../ir/places.ts";
import type { Expr, StmtOf } from "../ir/tree.ts";
import { someStatement, visitExpression, visitStatement } from "../ir/walk.ts";
import * as ts from "../print/build.ts";
import type { TsExpr, TsStmt } from "../print/tree.ts";
import { lowerTest, negate } from "./conditions.ts";
import type { Context } from "./context.ts";
import { lowerEffects } from "./expressions.ts";
import { locationOf } from "./locations.ts";
import { leadingParts, withValue } from "./sequences.ts";
import { asBlock, lowerBody, lowerStatement } from "./statements.ts";
import { rangeOfType, sequence } from "./value.ts";

/** A test that takes several steps reads better as statements. */
function loopTestedInside(cx: Context, test: TsExpr, body: readonly TsStmt[]): TsStmt {
  const leave = (last: TsExpr): TsStmt => ({
    kind: "if",
    test: negate(last),
    whenTrue: [{ kind: "break" }],
    whenFalse: undefined,
  });
  return {
    kind: "for",
    init: undefined,
    test: undefined,
    step: undefined,
    body: [...withValue(cx, test, leave), ...body],
  };
}

/** The counter of `for (…; i < limit; i++)`, if the test keeps it from wrapping round. */
function boundedCounter({ analysis: { storage } }: Context, { test, step, body }: StmtOf<"for">): Expr | undefined {
  if (step?.kind !== "step" || step.operator !== "++" || test?.kind !== "compare" || test.operator !== "<")
    return undefined;
  const { target } = step;
  if (target.kind !== "variable" || target.type.kind !== "integer" || !isUseOf(test.left, target.variable))
    return undefined;
  const { variable } = target;
  const highest =
    integerOf(test.right) ?? (test.right.type.kind === "integer" ? rangeOfType(test.right.type)[1] : undefined);
  // Beside an unsigned counter, a negative limit is a huge one of the counter's own type.
  const isLow = highest !== undefined && highest <= rangeOfType(target.type)[1] && highest >= 0n;
  if (!isLow || !storage.isPrivate(variable) || storage.filled.has(variable) || target.type.name === "bool")
    return undefined;
  let changes = someStatement(body, ({ kind }) => kind === "label" || kind === "case");
  const expression = (part: Expr): void => {
    if ((part.kind === "assign" || part.kind === "step") && isUseOf(part.target, variable)) changes = true;
  };
  visitStatement(body, { expression });
  visitExpression(test, { expression });
  return changes ? undefined : target;
}

function lowerSteps(cx: Context, loop: StmtOf<"for">): TsExpr[] {
  const counter = boundedCounter(cx, loop);
  if (counter) return [{ kind: "postfix", operator: "++", operand: locationOf(cx, counter).target }];
  return loop.step ? lowerEffects(cx, loop.step) : [];
}

export function lowerLoop(cx: Context, loop: StmtOf<"while" | "do" | "for">): TsStmt[] {
  const runsOnce = loop.kind === "do" && integerOf(loop.test) === 0n;
  if (runsOnce && !someStatement(loop.body, ({ kind }) => kind === "break" || kind === "continue"))
    return asBlock(lowerBody(cx, loop.body, loop));
  const setup = loop.kind === "for" ? loop.init.flatMap((statement) => lowerStatement(cx, statement)) : [];
  const wasHot = cx.hot;
  cx.hot ||= !runsOnce && isTightLoop(loop);
  try {
    const expressions = setup.flatMap((part) => (part.kind === "expression" ? [part.expression] : []));
    const joined =
      expressions.length === setup.length && setup.length > 1
        ? ts.run(sequence(expressions.slice(0, -1), expressions.at(-1)!))
        : undefined;
    const init =
      joined ?? (setup.length === 1 && ["variable", "expression"].includes(setup[0]!.kind) ? setup[0] : undefined);
    const lowered = cx.jumps!.breakable("loop", () => {
      const test = loop.test && lowerTest(cx, loop.test);
      const body = lowerBody(cx, loop.body, loop);
      if (loop.kind === "while" && leadingParts(test!).length > 1) return loopTestedInside(cx, test!, body);
      if (loop.kind !== "for") return { kind: loop.kind, test: test!, body };
      const steps = lowerSteps(cx, loop);
      return {
        kind: "for",
        init,
        test,
        step: steps.length > 0 ? sequence(steps.slice(0, -1), steps.at(-1)!) : undefined,
        body,
      };
    });
    return init ? [lowered] : asBlock([...setup, lowered]);
  } finally {
    cx.hot = wasHot;
  }
}

export function lowerEach(cx: Context, loop: StmtOf<"each">): TsStmt {
  const wasHot = cx.hot;
  cx.hot ||= isTightLoop(loop);
  try {
    const subject = locationOf(cx, loop.array).target;
    const item = cx.shared.bindingOf(loop.item);
    return cx.jumps!.breakable("loop", () => ({
      kind: "each",
      async: false,
      item,
      subject,
      body: lowerBody(cx, loop.body, loop),
    }));
  } finally {
    cx.hot = wasHot;
  }
}
