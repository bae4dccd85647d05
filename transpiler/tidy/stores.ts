import * as ts from "../print/build.ts";
import type { Binding, TsExpr, TsStmt } from "../print/tree.ts";
import { chainedTests } from "./branches.ts";
import { inPlaceOf, notesIn } from "./comments.ts";
import { type OutputFacts, traitsOf } from "./facts.ts";
import { isComparison } from "./tests.ts";
import { type Fn, headsOf, type List, rewriteLists, someExpression, someStatement } from "./tree-walk.ts";
import { isName, names, plainAssignment, privateIn } from "./uses.ts";

const storeIn = (statement: TsStmt | undefined): ReturnType<typeof plainAssignment> =>
  statement?.kind === "expression" ? plainAssignment(statement.expression) : undefined;

/** `if ((n = read()) < 0)` as two statements. */
export function hoistAssignments(fn: Fn, facts: OutputFacts): List {
  const [chained, own] = [chainedTests(fn.body), privateIn(fn)];
  /** No call can make it another place. */
  const isFixed = (place: TsExpr): boolean =>
    place.kind === "member" &&
    place.object.kind === "name" &&
    (own.has(place.object.binding) || facts.valueOf(place.object) !== undefined);
  const split = (test: TsExpr, isPointer = false): { store: TsExpr; test: TsExpr } | undefined => {
    if (test.kind === "prefix") {
      const inner = test.operator === "!" ? split(test.operand) : undefined;
      return inner && { ...inner, test: ts.prefix("!", inner.test) };
    }
    if (test.kind !== "binary") return undefined;
    const { left, operator, right } = test;
    if (operator === "=") {
      // A member that is a number may not give back what it was given.
      const isSteady =
        isPointer && isFixed(left) && !someExpression(right, (part) => plainAssignment(part) !== undefined);
      return left.kind === "name" || isSteady ? { store: test, test: left } : undefined;
    }
    const isTest = isComparison(test) || operator === "&&" || operator === "||";
    const inner = isTest ? split(left, isComparison(test) && traitsOf(right).isNull === true) : undefined;
    return inner && { ...inner, test: ts.binary(inner.test, operator, right) };
  };
  const hoisted = (statement: TsStmt): List => {
    const parts = statement.kind === "if" && !chained.has(statement.test) ? split(statement.test) : undefined;
    if (!parts || statement.kind !== "if") return [statement];
    const { notes, place } = statement;
    return [
      { ...ts.run(parts.store), notes: { before: notes?.before }, place },
      { ...statement, test: parts.test, notes: { after: notes?.after } },
    ];
  };
  return rewriteLists(fn.body, (list) => list.flatMap(hoisted));
}

/** Drops the store of a constant that a later one in the same run of statements replaces unread. */
export function dropDeadStores(fn: Fn, facts: OutputFacts): List {
  // A handler could read a local after any call.
  const own = someStatement(fn.body, ({ kind }) => kind === "try") ? new Set<Binding>() : privateIn(fn);
  const runsNoCode = (expression: TsExpr): boolean =>
    !someExpression(expression, (part) => !facts.onlyComputes(part) && !plainAssignment(part) && !traitsOf(part).text);
  const isReplaced = (binding: Binding, list: List, from: number): boolean => {
    for (let at = from; at < list.length; at++) {
      const later = list[at]!;
      if (later.kind !== "expression" && later.kind !== "nothing") return false;
      const heads = headsOf(later);
      if (!own.has(binding) && !heads.every(runsNoCode)) return false;
      const store = storeIn(later);
      if (store?.binding === binding) return !names(store.value, binding);
      if (heads.some((head) => names(head, binding))) return false;
    }
    return false;
  };
  return rewriteLists(fn.body, (list) =>
    list.flatMap((statement, at) => {
      const store = storeIn(statement);
      const isDead = store && facts.isConstant(store.value) && isReplaced(store.binding, list, at + 1);
      return isDead ? inPlaceOf(statement, []) : [statement];
    }),
  );
}

/** `code = -1; return [row, code];` as `return [row, -1];` */
export function returnStored(fn: Fn, facts: OutputFacts): List {
  const own = privateIn(fn);
  const joined = (list: List): List => {
    const [previous, last] = [list.at(-2), list.at(-1)];
    const store = storeIn(previous);
    if (!store || last?.kind !== "return" || !last.value || !own.has(store.binding)) return list;
    const { binding, value } = store;
    const parts = last.value.kind === "array" ? last.value.elements : [last.value];
    const at = parts.findIndex((part) => isName(part, binding));
    const isUnaffected = (part: TsExpr): boolean =>
      facts.isConstant(part) || (facts.isPure(value) && facts.isPure(part) && !names(part, binding));
    if (at < 0 || !parts.toSpliced(at, 1).every(isUnaffected) || notesIn(last).some((note) => note !== "")) return list;
    const returned = last.value.kind === "array" ? ts.array(parts.with(at, value)) : value;
    return joined([...list.slice(0, -2), ...inPlaceOf(previous!, [{ kind: "return", value: returned }])]);
  };
  return rewriteLists(fn.body, joined);
}
