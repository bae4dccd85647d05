import type { TsExpr, TsStmt } from "../print/tree.ts";
import { commentsOf } from "./comments.ts";
import type { Facts } from "./facts.ts";
import { awaitedIn, rowTargetsOf, type SqlCall, sqlCallOf, targetsIn, withRoot } from "./sql-statements.ts";
import { type List, mapHeads, rewriteExpression } from "./tree-walk.ts";

/** How a statement takes over the tests that follow it. */
export interface Takeover {
  /** In place of its `sql`. */
  readonly root: TsExpr;
  readonly tests: List;
}

/**
 * `following` is the code that runs next: the rest of the list, or the body of a loop over rows. The statement
 * assigns its `targets` only after what it has taken over.
 */
export type TakeOver = (call: SqlCall, following: List, targets: readonly TsExpr[]) => Takeover | undefined;

const MOST_TESTS = 3;

/** Offers each SQL statement directly in a list the tests that follow it. */
export function takeOverTests(list: List, facts: Facts, takeOver: TakeOver): List {
  const taken = new Set<TsStmt>();
  const remaining = (statement: TsStmt): List => (taken.has(statement) ? commentsOf([statement]) : [statement]);
  return list.flatMap((statement, at): List => {
    const isLoop = statement.kind === "each";
    const expression = isLoop ? statement.subject : awaitedIn(statement);
    const call = expression && sqlCallOf(expression, facts);
    const targets = isLoop ? rowTargetsOf(statement) : targetsIn(statement);
    const following = isLoop
      ? statement.body.slice(Math.sign(targets.length))
      : list.slice(at + 1, at + 1 + MOST_TESTS);
    const takeover = call && takeOver(call, following, targets);
    if (!takeover) return remaining(statement);
    for (const test of takeover.tests) taken.add(test);
    const replace = (part: TsExpr): TsExpr | undefined =>
      part === expression ? withRoot(part, takeover.root) : undefined;
    const changed = mapHeads(statement, (head) => rewriteExpression(head, { replace }));
    return [changed.kind === "each" ? { ...changed, body: changed.body.flatMap(remaining) } : changed];
  });
}
