import { EntryValues, passesOverNulls } from "../../analyse/entry-values.ts";
import { Uses } from "../../analyse/uses.ts";
import type { Site } from "../../ir/operand-uses.ts";
import type { Block, Expr, Variable } from "../../ir/tree.ts";
import { visitStatement } from "../../ir/walk.ts";
import type { Analysis } from "../../represent/forms.ts";
import { targetListOf } from "../../represent/target-lists.ts";
import { overwritesIn, targetsOf } from "./targets.ts";

/**
 * The locals whose last value no query needs to keep: where one has stored nothing in them, the tests of `sqlcode`
 * keep every read away.
 */
export function freshTargets(body: Block, analysis: Analysis, changesStatus: (part: Expr) => boolean): Set<Variable> {
  const fills = new Map<Variable, Set<Site>>();
  const [kept, repeated] = [new Set<Variable>(), new Set<Site>()];
  visitStatement(body, {
    statement(use) {
      if (use.kind === "rows") repeated.add(use.fetch);
      if (use.kind !== "sql") return;
      const list = targetListOf(use.statement);
      for (const target of targetsOf(use.statement, analysis)) {
        if (target.kind !== "variable" || target.variable.storage !== "local") continue;
        // A NULL leaves a target that has an indicator as it was.
        const isSure = list.some(({ loan, indicator }) => (indicator ?? loan).expr === target);
        if (!isSure || repeated.has(use) || passesOverNulls(use.statement)) kept.add(target.variable);
        fills.set(target.variable, (fills.get(target.variable) ?? new Set<Site>()).add(use));
      }
    },
  });
  const candidates = [...fills].filter(([variable]) => !kept.has(variable));
  const uses = candidates.length > 0 ? new Uses(body) : undefined;
  if (!uses || uses.isOpaque) return new Set();
  const { unread } = overwritesIn(body, analysis);
  const values = new EntryValues(body, (site) => "type" in site && changesStatus(site));
  const isFresh = ([variable, filling]: [Variable, Set<Site>]): boolean => {
    const [reads, sets] = [new Set<Site>(), new Set<Site>()];
    for (const mention of uses.of(variable)) {
      const user = uses.userOf(mention);
      if (user.kind === "assign" && user.target === mention && !user.operator) sets.add(user);
      else if (!unread.has(mention)) reads.add(mention);
    }
    return !values.areSeenPastFills({ reads, sets, fills: filling });
  };
  return new Set(candidates.filter(isFresh).map(([variable]) => variable));
}
