import * as ts from "../print/build.ts";
import type { TsExpr, TsStmt } from "../print/tree.ts";
import { commentsOf } from "./comments.ts";
import type { Facts } from "./facts.ts";
import { awaitedIn, type SqlCall, sqlCallOf, withRoot } from "./sql-statements.ts";
import type { List } from "./tree-walk.ts";

/** How a statement takes over the tests that follow it. */
export interface Takeover {
  /** In place of its `sql`. */
  readonly root: TsExpr;
  readonly tests: List;
}

/** `following` is the code that runs next: the rest of the list, or the body of a loop over rows. */
export type TakeOver = (call: SqlCall, following: List) => Takeover | undefined;

const MOST_TESTS = 3;

/** Offers each SQL statement directly in a list the tests that follow it. */
export function takeOverTests(list: List, facts: Facts, takeOver: TakeOver): List {
  const taken = new Set<TsStmt>();
  const remaining = (statement: TsStmt): List => (taken.has(statement) ? commentsOf([statement]) : [statement]);
  return list.flatMap((statement, at): List => {
    const expression = statement.kind === "each" ? statement.subject : awaitedIn(statement);
    const call = expression && sqlCallOf(expression, facts);
    const following = statement.kind === "each" ? statement.body : list.slice(at + 1, at + 1 + MOST_TESTS);
    const takeover = call && takeOver(call, following);
    if (!takeover) return remaining(statement);
    for (const test of takeover.tests) taken.add(test);
    const changed = withRoot(expression, takeover.root);
    return statement.kind === "each"
      ? [{ ...statement, subject: changed, body: statement.body.flatMap(remaining) }]
      : [{ ...statement, kind: "expression", expression: ts.awaited(changed) }];
  });
}
