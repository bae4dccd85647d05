import type { Binding, TsExpr, TsModule } from "../print/tree.ts";
import { type Fn, visitExpressions } from "./tree-walk.ts";

/** The functions whose every use is a call in the output, so that their signatures can change. */
export function directlyCalled(modules: readonly TsModule[]): Map<Binding, Fn> {
  const body = modules.flatMap((module) => module.body);
  const [called, passed, callees] = [new Set<Binding>(), new Set<Binding>(), new Set<TsExpr>()];
  visitExpressions(body, (part) => {
    if (part.kind === "call" && part.callee.kind === "name") callees.add(part.callee);
    else if (part.kind === "name") (callees.delete(part) ? called : passed).add(part.binding);
  });
  const functions = body.filter((statement) => statement.kind === "function");
  return new Map(
    functions.filter(({ binding }) => called.has(binding) && !passed.has(binding)).map((fn) => [fn.binding, fn]),
  );
}
