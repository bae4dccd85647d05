import * as ts from "../print/build.ts";
import type { TsExpr, TsStmt } from "../print/tree.ts";
import { inPlaceOf } from "./comments.ts";
import { argumentsOf } from "./facts.ts";
import { type List, mapParts, rewrite, rewriteExpression } from "./tree-walk.ts";
import { isLiteral, methodCall, plainAssignment, targetOf } from "./uses.ts";

/** The `n` of `-n`. */
function negated(count: TsExpr): TsExpr | undefined {
  if (count.kind === "literal") return count.text.startsWith("-") ? ts.literal(count.text.slice(1)) : undefined;
  return count.kind === "prefix" && count.operator === "-" ? count.operand : undefined;
}

/** `p.plus(a).plus(b)` is one step. */
function joinSteps(expression: TsExpr): TsExpr {
  const outer = methodCall(expression, "plus");
  const inner = outer && methodCall(outer.object, "plus");
  if (!inner) return expression;
  const [first, second] = [inner.args[0]!, outer.args[0]!];
  const back = negated(second);
  return ts.method(inner.object, "plus", back ? ts.binary(first, "-", back) : ts.binary(first, "+", second));
}

/** `container_of` for a first member casts to bytes, moves by nothing, and casts again. */
function joinCasts(expression: TsExpr): TsExpr {
  const [pointer, type] = argumentsOf(expression, "cast") ?? [];
  const step = pointer && methodCall(pointer, "plus");
  const [origin] = (step && isLiteral(negated(step.args[0]!), "0") && argumentsOf(step.object, "cast")) || [];
  return origin && expression.kind === "call" ? { ...expression, args: [origin, type!] } : expression;
}

/** The parts of `pointer.plus(count).value`. */
function elementIn(expression: TsExpr): { pointer: TsExpr; count: TsExpr } | undefined {
  const step = expression.kind === "member" && expression.name === "value" && methodCall(expression.object, "plus");
  return step ? { pointer: step.object, count: step.args[0]! } : undefined;
}

function asRead(expression: TsExpr): TsExpr | undefined {
  const inner = (part: TsExpr): TsExpr => rewriteExpression(part, { replace: asRead });
  const target = targetOf(expression);
  if (target?.kind === "array") return mapParts(expression, (part) => (part === target ? part : inner(part)));
  if (target) return mapParts(expression, (part) => (part === target ? mapParts(part, inner) : inner(part)));
  const element = elementIn(expression);
  if (!element) return undefined;
  const [pointer, count] = [inner(element.pointer), inner(element.count)];
  return isLiteral(count, "0") ? ts.member(pointer, "value") : ts.method(pointer, "get", count);
}

function asStore(statement: TsStmt): List {
  const store = statement.kind === "expression" ? statement.expression : undefined;
  if (store?.kind !== "binary" || store.operator !== "=" || store.left.kind !== "member") return [statement];
  const { left, right } = store;
  const element = elementIn(left);
  if (element) return inPlaceOf(statement, [ts.run(ts.method(element.pointer, "set", element.count, right))]);
  // `*++p = c`
  const moved = plainAssignment(left.object)?.binding;
  if (!moved) return [statement];
  return inPlaceOf(statement, [ts.run(left.object), ts.run({ ...store, left: { ...left, object: ts.name(moved) } })]);
}

/** Writes `*(p + a - b)` as the element that it is. */
export function tidyPointerSteps(body: List): List {
  const stored = rewrite(body, {
    expression: (part) => joinCasts(joinSteps(part)),
    list: (list) => list.flatMap(asStore),
  });
  return rewrite(stored, { replace: asRead });
}
