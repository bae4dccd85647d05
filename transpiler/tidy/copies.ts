import * as ts from "../print/build.ts";
import type { Binding, TsExpr, TsStmt } from "../print/tree.ts";
import { standing } from "./comments.ts";
import { type Fn, type List, rewrite, visitExpression, visitExpressions } from "./tree-walk.ts";
import { assignedIn, declarationsIn } from "./uses.ts";

/** SQL could name only the variables of a DECLARE SECTION, so parameters were copied there. It now names them itself. */
export function dropHostCopies({ async, parameters, body }: Fn): List {
  if (!async) return body;
  const [assigned, inSql] = [new Set(assignedIn(body)), new Set<Binding>()];
  visitExpressions(body, (part) => {
    if (part.kind !== "template" || !part.tag) return;
    for (const operand of [part.tag, ...part.values])
      visitExpression(operand, (inner) => void (inner.kind === "name" && inSql.add(inner.binding)));
  });
  const originals = new Map<Binding, Binding>();
  for (const { keyword, binding, type, init, notes } of declarationsIn(body)) {
    if (keyword !== "const" || type || notes?.after || init?.kind !== "name" || !inSql.has(binding)) continue;
    if (parameters.some((own) => own.binding === init.binding) && !assigned.has(init.binding))
      originals.set(binding, init.binding);
  }
  if (originals.size === 0) return body;
  const replace = (part: TsExpr): TsExpr | undefined =>
    part.kind === "name" && originals.has(part.binding) ? ts.name(originals.get(part.binding)!) : undefined;
  const remaining = (statement: TsStmt): List =>
    statement.kind === "variable" && originals.has(statement.binding) ? standing(statement.notes?.before) : [statement];
  return rewrite(body, { replace, list: (list) => list.flatMap(remaining) });
}
