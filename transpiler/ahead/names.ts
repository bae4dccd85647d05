import { NameWalker } from "../print/references.ts";
import type { Binding, TsExpr, TsStmt } from "../print/tree.ts";
import { visitExpressions, visitStatements } from "../tidy/tree-walk.ts";
import { targetsOf } from "../tidy/uses.ts";

/** The names that some code takes from outside, in the order in which it first uses them. */
export interface OuterNames {
  readonly used: ReadonlySet<Binding>;
  readonly assigned: ReadonlySet<Binding>;
}

function bindingsIn(target: TsExpr): Binding[] {
  if (target.kind === "name") return [target.binding];
  if (target.kind === "array") return target.elements.flatMap(bindingsIn);
  if (target.kind === "object") return target.properties.flatMap(({ value }) => bindingsIn(value));
  if (target.kind === "binary") return bindingsIn(target.left);
  return target.kind === "prefix" ? bindingsIn(target.operand) : [];
}

export function outerNamesOf(code: readonly TsStmt[]): OuterNames {
  const used = new Set<Binding>();
  const declared = new Set<Binding>();
  new NameWalker({
    use: (binding, as) => void (as === "value" && used.add(binding)),
    declare: (binding) => void declared.add(binding),
  }).statements(code);
  for (const binding of declared) used.delete(binding);

  const targets: TsExpr[] = [];
  visitExpressions(code, (part) => void targets.push(...targetsOf(part)));
  visitStatements(code, (statement) => {
    if ("pattern" in statement && statement.pattern) targets.push(...statement.pattern.targets);
  });
  return { used, assigned: new Set(targets.flatMap(bindingsIn).filter((binding) => used.has(binding))) };
}
