import * as ts from "../print/build.ts";
import type { Binding, TsExpr, TsStmt } from "../print/tree.ts";
import {
  type Fn,
  type List,
  rewrite,
  someExpression,
  type StmtOf,
  visitExpressions,
  visitStatements,
} from "./tree-walk.ts";

export type Declaration = StmtOf<"variable">;

export const isName = (expression: TsExpr | undefined, binding: Binding): boolean =>
  expression?.kind === "name" && expression.binding === binding;

export const isLiteral = (expression: TsExpr | undefined, text: string): boolean =>
  expression?.kind === "literal" && expression.text === text;

export const names = (expression: TsExpr, binding: Binding): boolean =>
  someExpression(expression, (part) => isName(part, binding));

const ASSIGNS = /^([-+*/%&|^]|<<|>>>?|\*\*|&&|\|\||\?\?)?=$/;

/** What an assignment, `++` or `--` changes. */
export function targetOf(expression: TsExpr): TsExpr | undefined {
  if (expression.kind === "binary") return ASSIGNS.test(expression.operator) ? expression.left : undefined;
  if (expression.kind !== "prefix" && expression.kind !== "postfix") return undefined;
  return expression.operator === "++" || expression.operator === "--" ? expression.operand : undefined;
}

/** The same, with each target of `[a, b] = value` apart. */
export function targetsOf(expression: TsExpr): readonly TsExpr[] {
  const target = targetOf(expression);
  return target?.kind === "array" ? target.elements : target ? [target] : [];
}

/** `name = value` */
export function plainAssignment(expression: TsExpr): { binding: Binding; value: TsExpr } | undefined {
  if (expression.kind !== "binary" || expression.operator !== "=" || expression.left.kind !== "name") return undefined;
  return { binding: expression.left.binding, value: expression.right };
}

/** `[a, b] = value` */
export function unpacking(expression: TsExpr): { targets: readonly TsExpr[]; value: TsExpr } | undefined {
  if (expression.kind !== "binary" || expression.operator !== "=" || expression.left.kind !== "array") return undefined;
  return { targets: expression.left.elements, value: expression.right };
}

export const isHole = (target: TsExpr): boolean => target.kind === "literal";

/** The targets of a tuple, without those that are not needed. */
export function withHoles(targets: readonly TsExpr[], isNeedless: (target: TsExpr) => boolean): TsExpr[] {
  const marked = targets.map((target) => (isNeedless(target) ? ts.literal("") : target));
  return marked.slice(0, marked.findLastIndex((target) => !isHole(target)) + 1);
}

/** The variables that each assignment in the code changes, once for each. */
export function assignedIn(list: List): Binding[] {
  const assigned: Binding[] = [];
  visitExpressions(list, (part) => {
    for (const target of targetsOf(part)) if (target.kind === "name") assigned.push(target.binding);
  });
  return assigned;
}

export function mentionsIn(list: List): Map<Binding, number> {
  const counts = new Map<Binding, number>();
  visitExpressions(list, (part) => {
    if (part.kind === "name") counts.set(part.binding, (counts.get(part.binding) ?? 0) + 1);
  });
  return counts;
}

/** The variables that closures mention, whose uses happen at times unknown. */
export function capturedIn(list: List): Set<Binding> {
  const captured = new Set<Binding>();
  visitExpressions(list, (part) => {
    if (part.kind !== "arrow") return true;
    visitExpressions([ts.run(part)], (inner) => void (inner.kind === "name" && captured.add(inner.binding)));
    return false;
  });
  return captured;
}

/** The locals and parameters that only the function's own statements see. */
export function privateIn({ parameters, body }: Fn): Set<Binding> {
  const captured = capturedIn(body);
  const own = [...parameters, ...declarationsIn(body)].map(({ binding }) => binding);
  return new Set(own.filter((binding) => !captured.has(binding)));
}

/** Those outside closures. */
export function declarationsIn(list: List): Declaration[] {
  const found: Declaration[] = [];
  visitStatements(list, (statement) => {
    const own = declarationOf(statement);
    if (own) found.push(own);
  });
  return found;
}

/** A declaration, or the one in the head of a `for`. */
export function declarationOf(statement: TsStmt): Declaration | undefined {
  if (statement.kind === "labelled") return declarationOf(statement.body);
  const own = statement.kind === "for" ? statement.init : statement;
  return own?.kind === "variable" ? own : undefined;
}

export function renamed(list: List, from: Binding, to: Binding): List {
  return rewrite(list, { replace: (part) => (isName(part, from) ? ts.name(to) : undefined) });
}

/** Whether two expressions are written alike. */
export function alike(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (typeof a !== "object" || typeof b !== "object" || !a || !b || "home" in a) return false;
  const [left, right] = [a as Record<string, unknown>, b as Record<string, unknown>];
  return [...new Set([...Object.keys(a), ...Object.keys(b)])].every(
    (key) => key === "place" || key === "notes" || alike(left[key], right[key]),
  );
}
