import * as ts from "../print/build.ts";
import type { Binding, TsStmt } from "../print/tree.ts";
import { type TakeOver, takeOverTests } from "./checked-statements.ts";
import type { Facts } from "./facts.ts";
import { completes, jumpsTo, statementCompletes } from "./flow.ts";
import { guardOf, type SqlCall } from "./sql-statements.ts";
import { Targets } from "./targets.ts";
import { type Fn, type List, mapLists, rewriteLists, type StmtOf, unlabelled } from "./tree-walk.ts";

/** One test is shorter than a `try`. */
const FEWEST_TESTS = 2;

/** Makes the statements in a block throw where they went to its end on an error. */
function makeThrow(block: List, label: string, facts: Facts, own: Targets): { body: List; calls: SqlCall[] } {
  const calls: SqlCall[] = [];
  const takeOver: TakeOver = (call, [first, second], targets) => {
    // NOT FOUND is never an error too, so its test may wait.
    const earlier = guardOf(first, call, facts);
    const test = earlier?.check === "not found" && !statementCompletes(earlier.action) ? second : first;
    const guard = guardOf(test, call, facts);
    if (guard?.check !== "error" || guard.action.kind !== "break" || guard.action.label !== label) return undefined;
    if (!own.areDeadAt(guard.action, targets)) return undefined;
    calls.push(call);
    return { root: ts.member(ts.name(call.root), "throwing"), tests: [test!] };
  };
  // The body of an inner `try` would catch the error itself.
  const convert = (list: List): List =>
    takeOverTests(list, facts, takeOver).map((statement) =>
      mapLists(statement, (inner, at) => (unlabelled(statement).kind === "try" && at === 0 ? inner : convert(inner))),
    );
  return { body: convert(block), calls };
}

function tryFor(block: StmtOf<"labelled">, rest: List, facts: Facts, own: Targets): List | undefined {
  const { label, notes, place } = block;
  if (block.body.kind !== "block") return undefined;
  const { body, calls } = makeThrow(block.body.body, label, facts, own);
  if (calls.length < FEWEST_TESTS) return undefined;
  const caught: Binding = ts.local("error");
  const isFailure = ts.binary(ts.name(caught), "instanceof", facts.runtime(calls[0]!.dialect, "StatementFailed"));
  const passOn: TsStmt = {
    kind: "if",
    test: ts.prefix("!", isFailure),
    whenTrue: [{ kind: "throw", value: ts.name(caught) }],
    whenFalse: undefined,
  };
  const attempt = { kind: "try", body, caught, handler: [passOn], place } as const;
  if (jumpsTo(body, label)) return [{ ...block, body: attempt }, ...rest];
  return completes(body) ? [{ ...attempt, notes }, ...rest] : [{ ...attempt, notes, handler: [passOn, ...rest] }];
}

/**
 * Turns the tests of WHENEVER SQLERROR GOTO into one `try`. A statement throws only where the nearest `try` around
 * it, in its own function, is the one for its label, so no other function ever sees the error.
 */
export function liftErrorHandlers(fn: Fn, facts: Facts): List {
  const own = new Targets(fn, facts);
  return rewriteLists(fn.body, (list) =>
    list.reduceRight<List>((rest, statement, at) => {
      if (statement.kind !== "labelled") return rest;
      const lifted = tryFor(statement, rest.slice(at + 1), facts, own);
      return lifted ? [...rest.slice(0, at), ...lifted] : rest;
    }, list),
  );
}
