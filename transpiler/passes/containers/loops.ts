import { Uses } from "../../analyse/uses.ts";
import { isUseOf } from "../../ir/places.ts";
import { rewriteFunction } from "../../ir/rewrite.ts";
import type { DefinedFunction, Expr, Stmt, StmtOf, Variable } from "../../ir/tree.ts";
import { effectOf, visitStatement } from "../../ir/walk.ts";
import { spannedBy } from "./algorithms.ts";
import type { Aliases } from "./aliases.ts";
import type { Instances } from "./instances.ts";
import { callNative, nativeCalled } from "./natives.ts";

/** The iterator that a loop starts, and its first value. */
function startOf({ init: [only, other] }: StmtOf<"for">): [Variable, Expr] | undefined {
  const store = effectOf(only);
  if (other) return undefined;
  if (only?.kind === "declare" && only.variable.init?.kind === "value")
    return [only.variable, only.variable.init.value];
  return store?.kind === "assign" && store.target.kind === "variable"
    ? [store.target.variable, store.value]
    : undefined;
}

/** The `end` of `at != end` or `at < end`. */
function boundIn(test: Expr | undefined, at: Variable): Expr | undefined {
  const cursorOf = (side: Expr): Expr =>
    side.kind === "member" && side.field.name === "index" && side.object.kind === "deref" ? side.object.operand : side;
  const same =
    test?.kind === "unary" && nativeCalled(test.operand)?.spelling === "sameCursor" ? test.operand : undefined;
  const isBefore = test?.kind === "compare" && (test.operator === "!=" || test.operator === "<");
  const [left, right] = same?.kind === "call" ? same.args : isBefore ? [test.left, test.right].map(cursorOf) : [];
  return isUseOf(left, at) ? right : undefined;
}

function stepsOnce(step: Expr | undefined, at: Variable): boolean {
  if (step?.kind !== "assign" || !isUseOf(step.target, at)) return false;
  const { value } = step;
  if (value.kind === "member")
    return value.field.name === "next" && value.object.kind === "deref" && isUseOf(value.object.operand, at);
  const [from, count] = value.kind === "call" && nativeCalled(value)?.spelling === ".plus" ? value.args : [];
  return isUseOf(from, at) && count?.kind === "integer" && count.value === 1n;
}

/** Marks the loops over a whole container that can be `for…of`. The last stage writes that, where the iterator is the loop's own. */
export function markWholeLoops(fn: DefinedFunction, instances: Instances, aliases: Aliases): void {
  const statement = (loop: Stmt): Stmt => {
    const [at, start] = (loop.kind === "for" && startOf(loop)) || [];
    const family = at && instances.familyOf(at.type);
    if (loop.kind !== "for" || !at || !family) return loop;
    const items = spannedBy(start, boundIn(loop.test, at));
    if (!items || !stepsOnce(loop.step, at)) return loop;
    const uses = new Uses({ kind: "block", body: [loop.body], place: loop.place, trivia: {} });
    let isEntered = false;
    visitStatement(loop.body, { statement: ({ kind }) => void (isEntered ||= kind === "label") });
    if (isEntered || uses.of(at).some((use) => uses.isStoredTo(use))) return loop;
    const readsOnce = family.kind === "vector" || family.kind === "list";
    if (readsOnce && aliases.mayChangeIn(loop.body, family)) return loop;
    const marked = callNative(
      family.kind === "vector" ? "eachOfArray$" : family.mapped ? "eachEntry$" : "each$",
      at.type,
      [items],
      "no_effects",
    );
    const [only] = loop.init;
    if (only?.kind === "declare") only.variable.init = { kind: "value", value: marked };
    const store = effectOf(only);
    return only?.kind === "expression" && store?.kind === "assign"
      ? { ...loop, init: [{ ...only, expression: { ...store, value: marked } }] }
      : loop;
  };
  rewriteFunction(fn, { statement });
}
