import type { CFunction, DefinedFunction, Expr, ExprOf, Initializer, Loop, Stmt, Unit } from "./tree.ts";

const NONE: readonly never[] = [];

export function initializerValues(init: Initializer | undefined): Expr[] {
  if (!init) return [];
  if (init.kind === "value") return [init.value];
  return [...(init.kind === "elements" ? init.elements : init.fields).values()].flatMap(initializerValues);
}

/** The operands that are evaluated; those of a statement expression are its statements' business. */
export function operandsOf(expression: Expr): readonly Expr[] {
  switch (expression.kind) {
    case "integer":
    case "float":
    case "string":
    case "variable":
    case "function":
    case "enumerator":
    case "sizeof":
    case "statements":
      return NONE;
    case "named":
      return [expression.value];
    case "macro call":
      return expression.args;
    case "unary":
    case "address":
    case "returned":
    case "deref":
    case "cast":
      return [expression.operand];
    case "index":
      return [expression.base, expression.index];
    case "member":
      return [expression.object];
    case "arithmetic":
    case "compare":
    case "logical":
    case "comma":
      return [expression.left, expression.right];
    case "assign":
      return [expression.target, expression.value];
    case "step":
      return [expression.target];
    case "conditional":
      return [expression.test, expression.whenTrue, expression.whenFalse];
    case "call":
      return [expression.callee, ...expression.args];
    case "compound literal":
      return initializerValues(expression.init);
    case "va_arg":
      return [expression.list];
  }
}

export function someExpression(expression: Expr, test: (part: Expr) => boolean): boolean {
  return test(expression) || operandsOf(expression).some((operand) => someExpression(operand, test));
}

const EFFECTS = new Set<Expr["kind"]>(["assign", "step", "call", "statements", "va_arg"]);

/** A call that stands for a subscript or a member is none. */
const isEffect = (part: Expr): boolean =>
  EFFECTS.has(part.kind) && !(part.kind === "call" && directCallee(part)?.attributes.has("no_effects"));

export const hasEffects = (expression: Expr): boolean => someExpression(expression, isEffect);

export function substatementsOf(statement: Stmt): readonly Stmt[] {
  switch (statement.kind) {
    case "block":
      return statement.body;
    case "if":
      return statement.whenFalse ? [statement.whenTrue, statement.whenFalse] : [statement.whenTrue];
    case "while":
    case "do":
    case "each":
    case "switch":
      return [statement.body];
    case "try":
      return [statement.body, statement.handler];
    case "rows":
      return [statement.fetch, statement.body];
    case "for":
      return [...statement.init, statement.body];
    case "sql":
      return [...statement.statement.after, ...statement.statement.checks.map(({ guard }) => guard)];
    default:
      return NONE;
  }
}

/** The expressions of the statement itself, not of those inside it. */
export function expressionsOf(statement: Stmt): readonly Expr[] {
  switch (statement.kind) {
    case "expression":
      return [statement.expression];
    case "declare": {
      const { type, init } = statement.variable;
      const length = type.kind === "array" && type.length === undefined && type.lengthExpr ? [type.lengthExpr] : [];
      return [...length, ...initializerValues(init)];
    }
    case "if":
    case "while":
    case "do":
      return [statement.test];
    case "for":
      return [statement.test, statement.step].filter((part) => part !== undefined);
    case "each":
      return [statement.next];
    case "switch":
      return [statement.subject];
    case "case":
    case "return":
      return statement.value ? [statement.value] : [];
    case "sql":
      return [...statement.statement.read, ...statement.statement.addressed];
    default:
      return NONE;
  }
}

export function someStatement(statement: Stmt, test: (part: Stmt) => boolean): boolean {
  return test(statement) || substatementsOf(statement).some((inner) => someStatement(inner, test));
}

export interface Visitor {
  statement?(statement: Stmt): void;
  expression?(expression: Expr, parent: Expr | undefined): void;
}

export function visitExpression(expression: Expr, visitor: Visitor, parent?: Expr): void {
  visitor.expression?.(expression, parent);
  // Every analysis comes through here for every node, so the commonest kinds do without a list of operands.
  const { kind } = expression;
  if (kind === "variable" || kind === "integer" || kind === "string" || kind === "function") return;
  if (kind === "member") visitExpression(expression.object, visitor, expression);
  else if (kind === "named") visitExpression(expression.value, visitor, expression);
  else if (kind === "call") {
    visitExpression(expression.callee, visitor, expression);
    for (const arg of expression.args) visitExpression(arg, visitor, expression);
  } else if (kind === "statements") visitStatement(expression.body, visitor);
  else for (const operand of operandsOf(expression)) visitExpression(operand, visitor, expression);
}

/** Visits everything in source order, each node before its parts. */
export function visitStatement(statement: Stmt, visitor: Visitor): void {
  visitor.statement?.(statement);
  if (statement.kind === "expression") return visitExpression(statement.expression, visitor);
  for (const expression of expressionsOf(statement)) visitExpression(expression, visitor);
  for (const inner of substatementsOf(statement)) visitStatement(inner, visitor);
}

export function directCallee({ callee }: ExprOf<"call">): CFunction | undefined {
  return callee.kind === "function" ? callee.function : undefined;
}

const LOOPS = new Set<Stmt["kind"]>(["while", "do", "for", "each", "rows"]);

export const isLoop = (statement: Stmt): statement is Loop => LOOPS.has(statement.kind);

/** Visits the code of a unit: function bodies, initialisers and file-scope SQL. */
export function visitUnit(unit: Unit, visitor: Visitor): void {
  for (const item of unit.items) {
    if (item.kind === "function") visitStatement(item.function.definition!.body, visitor);
    else if (item.kind === "statement") visitStatement(item.statement, visitor);
    else if (item.kind === "variable") {
      for (const value of initializerValues(item.variable.init)) visitExpression(value, visitor);
    }
  }
}

const hasBody = (fn: CFunction): fn is DefinedFunction => fn.definition !== undefined;

export function functionsOf({ items }: Unit): DefinedFunction[] {
  const declared = items.flatMap((item) => (item.kind === "function" ? [item.function] : []));
  return [...new Set(declared)].filter(hasBody);
}

/** What a statement evaluates only for its effect. */
export function effectOf(statement: Stmt | undefined): Expr | undefined {
  const expression = statement?.kind === "expression" && !statement.isResult ? statement.expression : undefined;
  return expression?.kind === "cast" && expression.type.kind === "void" ? expression.operand : expression;
}

/** The statements of a block, or the one statement that stands for a block. */
export const listOf = (statement: Stmt): readonly Stmt[] => (statement.kind === "block" ? statement.body : [statement]);

export function lengthGivenBy(init: Initializer): number {
  if (init.kind === "value") return init.value.type.kind === "array" ? (init.value.type.length ?? 0) : 0;
  return init.kind === "elements"
    ? [...init.elements.keys()].reduce((length, index) => Math.max(length, index + 1), 0)
    : 0;
}

/** The expression whose value a statement expression has. */
export function resultOf({ body }: ExprOf<"statements">): Expr | undefined {
  const last = body.body.at(-1);
  return last?.kind === "expression" && last.isResult ? last.expression : undefined;
}
