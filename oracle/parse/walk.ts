import type { Expr, Name } from "./tree.ts";
import type { Token } from "./tokens.ts";

/** The expressions directly inside one, not those of its subqueries. */
export function childrenOf(expr: Expr): readonly Expr[] {
  const present = (...children: (Expr | undefined)[]): Expr[] => children.filter((child) => child !== undefined);
  switch (expr.kind) {
    case "call":
      return [
        ...expr.args,
        ...(expr.within?.order.items.map((item) => item.value) ?? []),
        ...(expr.over?.expressions ?? []),
      ];
    case "host":
      return present(expr.subscript);
    case "named":
      return [expr.value];
    case "unary":
    case "is-null":
    case "cast":
    case "extract":
      return [expr.operand];
    case "arithmetic":
      return [expr.left, expr.right];
    case "concat":
    case "and":
    case "or":
    case "list":
      return expr.items;
    case "compare":
      return [expr.left, ...expr.others];
    case "like":
      return present(expr.left, expr.pattern, expr.escape);
    case "case":
      return present(expr.operand, ...expr.tests, ...expr.results);
    case "trim":
      return present(expr.characters, expr.operand);
    default:
      return [];
  }
}

/** An expression and all inside it, outermost first. */
export function descendants(expr: Expr, found: Expr[] = []): Expr[] {
  found.push(expr);
  for (const child of childrenOf(expr)) descendants(child, found);
  return found;
}

export function withoutParentheses(expr: Expr): Expr {
  const [only, second] = expr.kind === "list" ? expr.items : [];
  return only && !second ? withoutParentheses(only) : expr;
}

/** The conditions that AND joins, through parentheses. */
export function conjunctsOf(condition: Expr): Expr[] {
  const inner = withoutParentheses(condition);
  return inner.kind === "and" ? inner.items.flatMap(conjunctsOf) : [condition];
}

/** The name that PostgreSQL knows it by. Oracle's quoted upper-case names are its ordinary ones. */
export function folded(token: Token): string {
  return token.kind === "quoted" && token.value !== token.value.toUpperCase() ? token.value : token.value.toLowerCase();
}

export function dotted(name: Name): string {
  return name.parts.map(folded).join(".");
}

export function lastPart(name: Name): string {
  const last = name.parts.at(-1);
  return last ? folded(last) : "";
}

export function qualifierOf(name: Name): string | undefined {
  const qualifier = name.parts.at(-2);
  return qualifier && folded(qualifier);
}

/** Whether it is the pseudo-column `key`, such as ROWNUM. */
export function isPseudoColumn(expr: Expr, key: string): boolean {
  return expr.kind === "name" && expr.name.parts.at(-1)?.key === key;
}
