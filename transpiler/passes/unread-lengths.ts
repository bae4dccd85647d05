import type { Linked } from "../analyse/analysis.ts";
import { Uses } from "../analyse/uses.ts";
import { rewriteFunction } from "../ir/rewrite.ts";
import type { Expr, ExprOf, Stmt } from "../ir/tree.ts";
import { effectOf, functionsOf, someStatement } from "../ir/walk.ts";
import { simpleWrite } from "../represent/text-writes.ts";

/** Drops the `length` of `length = strftime(text, …)` where nothing reads it, so that the call only writes its text. */
export function dropUnreadLengths({ units, links }: Linked): void {
  const storeIn = (statement: Stmt): ExprOf<"assign"> | undefined => {
    const store = effectOf(statement);
    const isLength = store?.kind === "assign" && !store.operator && store.value.kind === "call";
    return isLength && store.type.kind === "integer" && simpleWrite(store.value, links) ? store : undefined;
  };
  for (const fn of units.flatMap(functionsOf)) {
    const { body } = fn.definition;
    if (!someStatement(body, (statement) => storeIn(statement) !== undefined)) continue;
    const uses = new Uses(body);
    const isOnlySet = (mention: Expr): boolean => {
      const store = uses.userOf(mention);
      return store.kind === "assign" && !store.operator && store.target === mention && uses.isDiscarded(store);
    };
    const statement = (part: Stmt): Stmt => {
      const { target, value } = storeIn(part) ?? {};
      if (part.kind !== "expression" || !value || target?.kind !== "variable" || uses.isOpaque) return part;
      const { variable } = target;
      const isUnread = variable.storage === "local" && uses.isPrivate(variable) && uses.of(variable).every(isOnlySet);
      return isUnread ? { ...part, expression: value } : part;
    };
    rewriteFunction(fn, { statement });
  }
}
