import * as ts from "../print/build.ts";
import type { Binding, TsExpr, TsStmt } from "../print/tree.ts";
import type { Facts } from "./facts.ts";
import { type Fn, isLoop, type List, mapLists, someStatement, visitExpressions } from "./tree-walk.ts";
import { isLiteral, methodCall, names, plainAssignment, renamed, targetOf } from "./uses.ts";

const POINTER_METHODS = ["get", "set", "plus"];

/** The global of `sum = (… sum …) >>> 0`. */
function checksumIn(expression: TsExpr): Binding | undefined {
  const { binding, value } = plainAssignment(expression) ?? {};
  const isUnsigned = value?.kind === "binary" && value.operator === ">>>" && isLiteral(value.right, "0");
  return isUnsigned && binding?.isUint && binding.home !== undefined && names(value, binding) ? binding : undefined;
}

/** It calls none of the program's code, and is left only at its end. */
function isSelfContained(loop: TsStmt, facts: Facts): boolean {
  const leaves = (inner: TsStmt): boolean =>
    ["return", "throw", "each", "try"].includes(inner.kind) || ("label" in inner && inner.label !== undefined);
  const isAccess = (part: TsExpr): boolean => POINTER_METHODS.some((name) => methodCall(part, name));
  let isQuiet = !someStatement([loop], leaves);
  visitExpressions([loop], (part) => {
    isQuiet &&= part.kind !== "arrow" && (targetOf(part) !== undefined || facts.onlyComputes(part) || isAccess(part));
    return isQuiet;
  });
  return isQuiet;
}

function withLocal(list: List, global: Binding): List {
  const local = ts.local(`${global.name}_so_far`);
  const [first, ...rest] = renamed(list, global, local);
  // It changes nothing, but tells the compiler that the local is an integer from the start.
  const asUnsigned = ts.binary(ts.name(global), ">>>", ts.literal(0));
  const { notes, place } = first!;
  return [
    {
      kind: "variable",
      keyword: "let",
      binding: local,
      init: asUnsigned,
      notes: { before: notes?.before },
      place,
    },
    { ...first!, notes: { after: notes?.after } },
    ...rest,
    { ...ts.run(ts.binary(ts.name(global), "=", ts.name(local))), place },
  ];
}

/**
 * Keeps an unsigned global in a local while a tight loop folds values into it. Node allocates for each store of a
 * large number to a global, which would be most of such a loop's time.
 */
export function localiseChecksums(fn: Fn, facts: Facts): List {
  function change(statement: TsStmt): List {
    const checksums = new Set<Binding>();
    if (isLoop(statement)) {
      visitExpressions([statement], (part) => {
        const binding = checksumIn(part);
        if (binding) checksums.add(binding);
      });
      if (checksums.size === 0) return [statement];
      if (isSelfContained(statement, facts)) return [...checksums].reduce(withLocal, [statement]);
    }
    return [mapLists(statement, (list) => list.flatMap(change))];
  }
  return fn.body.flatMap(change);
}
