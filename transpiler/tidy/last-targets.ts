import * as ts from "../print/build.ts";
import type { Binding, TsExpr, TsStmt } from "../print/tree.ts";
import { type Fn, headsOf, isLoop, type List, mapLists, visitExpression, visitStatements } from "./tree-walk.ts";
import { isHole, privateIn, unpacking } from "./uses.ts";

/**
 * Ends a tuple of targets at the last that is read later. `EXECUTE … USING` lends every variable, as its text may be
 * PL/SQL, and most are inputs that nothing looks at again.
 */
export function dropLastTargets(fn: Fn): List {
  if (!fn.async) return fn.body;
  const own = privateIn(fn);
  const lastUsers = new Map<Binding, TsStmt>();
  visitStatements(fn.body, (statement) => {
    for (const head of headsOf(statement))
      visitExpression(head, (part) => void (part.kind === "name" && lastUsers.set(part.binding, statement)));
  });
  const trimmed = (statement: TsStmt): TsStmt => {
    if (isLoop(statement)) return statement;
    const unpacked = statement.kind === "expression" ? unpacking(statement.expression) : undefined;
    if (!unpacked) return mapLists(statement, (list) => list.map(trimmed));
    const isUnread = (target: TsExpr): boolean =>
      isHole(target) ||
      (target.kind === "name" && own.has(target.binding) && lastUsers.get(target.binding) === statement);
    const { targets, value } = unpacked;
    const kept = targets.slice(0, targets.findLastIndex((target) => !isUnread(target)) + 1);
    return { ...statement, ...ts.run(kept.length > 0 ? ts.binary(ts.array(kept), "=", value) : value) };
  };
  return fn.body.map(trimmed);
}
