import * as ts from "../print/build.ts";
import { partsOf } from "../print/references.ts";
import type { TsExpr, TsStmt } from "../print/tree.ts";

export type List = readonly TsStmt[];
export type StmtOf<Kind extends TsStmt["kind"]> = TsStmt & { readonly kind: Kind };

export type Fn = StmtOf<"function">;

export const unlabelled = (statement: TsStmt): TsStmt =>
  statement.kind === "labelled" ? unlabelled(statement.body) : statement;

export const isLoop = (statement: TsStmt): boolean =>
  ["for", "while", "do", "each"].includes(unlabelled(statement).kind);

/** The lists of statements directly inside a statement. */
export function listsOf(statement: TsStmt): readonly List[] {
  switch (statement.kind) {
    case "labelled":
      return listsOf(statement.body);
    case "if":
      return statement.whenFalse ? [statement.whenTrue, statement.whenFalse] : [statement.whenTrue];
    case "switch":
      return statement.cases.map(({ body }) => body);
    case "try":
      return [statement.body, statement.handler];
    default:
      return "body" in statement ? [statement.body] : [];
  }
}

/** `at` counts as in `listsOf`. */
export function mapLists(statement: TsStmt, change: (list: List, at: number) => List): TsStmt {
  switch (statement.kind) {
    case "labelled":
      return { ...statement, body: mapLists(statement.body, change) };
    case "if":
      return {
        ...statement,
        whenTrue: change(statement.whenTrue, 0),
        whenFalse: statement.whenFalse && change(statement.whenFalse, 1),
      };
    case "switch":
      return {
        ...statement,
        cases: statement.cases.map((branch, at) => ({ ...branch, body: change(branch.body, at) })),
      };
    case "try":
      return { ...statement, body: change(statement.body, 0), handler: change(statement.handler, 1) };
    default:
      return "body" in statement ? { ...statement, body: change(statement.body, 0) } : statement;
  }
}

/** A statement's own expressions, apart from those in its lists. */
export function headsOf(statement: TsStmt): TsExpr[] {
  switch (statement.kind) {
    case "expression":
      return [statement.expression];
    case "variable":
      return statement.init ? [statement.init] : [];
    case "labelled":
      return headsOf(statement.body);
    case "if":
    case "while":
    case "do":
      return [statement.test];
    case "for":
      return [...(statement.init ? headsOf(statement.init) : []), statement.test, statement.step].filter(
        (head) => head !== undefined,
      );
    case "each":
      return [statement.subject];
    case "switch":
      return [statement.subject, ...statement.cases.flatMap(({ test }) => test ?? [])];
    case "unpack":
    case "return":
    case "throw":
      return statement.value ? [statement.value] : [];
    default:
      return [];
  }
}

/** Changes the expressions that `headsOf` lists. */
export function mapHeads(statement: TsStmt, change: (head: TsExpr) => TsExpr): TsStmt {
  switch (statement.kind) {
    case "expression":
      return {
        kind: statement.kind,
        expression: change(statement.expression),
        notes: statement.notes,
        place: statement.place,
      } satisfies Record<keyof typeof statement, unknown>;
    case "variable":
      return { ...statement, init: statement.init && change(statement.init) };
    case "unpack":
      return { ...statement, value: change(statement.value) };
    case "labelled":
      return { ...statement, body: mapHeads(statement.body, change) };
    case "if":
    case "while":
    case "do":
      return { ...statement, test: change(statement.test) };
    case "for": {
      const { init, test, step } = statement;
      return {
        ...statement,
        init: init && mapHeads(init, change),
        test: test && change(test),
        step: step && change(step),
      };
    }
    case "each":
      return { ...statement, subject: change(statement.subject) };
    case "switch":
      return {
        ...statement,
        subject: change(statement.subject),
        cases: statement.cases.map((branch) => ({ ...branch, test: branch.test && change(branch.test) })),
      };
    case "return":
      return { ...statement, value: statement.value && change(statement.value) };
    case "throw":
      return { ...statement, value: change(statement.value) };
    default:
      return statement;
  }
}

/** Changes the expressions that `partsOf` lists. */
export function mapParts(expression: TsExpr, change: (part: TsExpr) => TsExpr): TsExpr {
  switch (expression.kind) {
    case "literal":
    case "string":
    case "name":
    case "arrow":
      return expression;
    case "template":
      return { ...expression, tag: expression.tag && change(expression.tag), values: expression.values.map(change) };
    case "member":
      return {
        kind: expression.kind,
        object: change(expression.object),
        name: expression.name,
        means: expression.means,
        nullable: expression.nullable,
      };
    case "index":
      return ts.index(change(expression.object), change(expression.index));
    case "call":
      return {
        kind: expression.kind,
        callee: change(expression.callee),
        args: expression.args.map(change),
        typeArgs: expression.typeArgs,
        traits: expression.traits,
      } satisfies Record<keyof typeof expression, unknown>;
    case "prefix":
    case "postfix":
      return { ...expression, operand: change(expression.operand) };
    case "binary":
      return ts.binary(change(expression.left), expression.operator, change(expression.right));
    case "conditional": {
      const [test, whenTrue, whenFalse] = partsOf(expression).map(change) as [TsExpr, TsExpr, TsExpr];
      return { ...expression, test, whenTrue, whenFalse };
    }
    case "array":
      return { ...expression, elements: expression.elements.map(change) };
    case "object":
      return { ...expression, properties: expression.properties.map((own) => ({ ...own, value: change(own.value) })) };
  }
}

export interface Rewriter {
  /** Sees an expression before its parts; a result stands in for the whole. */
  readonly replace?: (expression: TsExpr) => TsExpr | undefined;
  readonly expression?: (expression: TsExpr) => TsExpr;
  readonly list?: (list: List) => List;
}

/** The closures are made once, and not for each node. */
function rewriting({ replace, expression: finish, list: finishList }: Rewriter) {
  function expression(given: TsExpr): TsExpr {
    const replaced = replace?.(given);
    if (replaced) return replaced;
    const result: TsExpr =
      given.kind === "arrow"
        ? { ...given, body: "kind" in given.body ? expression(given.body) : list(given.body) }
        : mapParts(given, expression);
    return finish ? finish(result) : result;
  }
  function list(given: List): List {
    const result = given.map((statement) => mapLists(mapHeads(statement, expression), list));
    return finishList ? finishList(result) : result;
  }
  return { expression, list };
}

export const rewriteExpression = (expression: TsExpr, rewriter: Rewriter): TsExpr =>
  rewriting(rewriter).expression(expression);

/** Rebuilds a list from the inside out, closures included. */
export const rewrite = (list: List, rewriter: Rewriter): List => rewriting(rewriter).list(list);

/** Rebuilds only the lists, from the inside out, and stays out of closures. */
export function rewriteLists(list: List, change: (list: List) => List): List {
  return change(list.map((statement) => mapLists(statement, (inner) => rewriteLists(inner, change))));
}

/** Visits each expression before its parts, which it skips if `visit` returns false. */
export function visitExpression(expression: TsExpr, visit: (part: TsExpr) => boolean | void): void {
  if (visit(expression) === false) return;
  // Every step comes through here for every node, so the commonest kinds do without a list of parts.
  const { kind } = expression;
  if (kind === "name" || kind === "literal") return;
  if (kind === "member") visitExpression(expression.object, visit);
  else if (kind === "binary") {
    visitExpression(expression.left, visit);
    visitExpression(expression.right, visit);
  } else if (kind === "call") {
    visitExpression(expression.callee, visit);
    for (const arg of expression.args) visitExpression(arg, visit);
  } else if (kind !== "arrow") for (const part of partsOf(expression)) visitExpression(part, visit);
  else if ("kind" in expression.body) visitExpression(expression.body, visit);
  else visitExpressions(expression.body, visit);
}

export function visitExpressions(list: List, visit: (part: TsExpr) => boolean | void): void {
  for (const statement of list) {
    for (const head of headsOf(statement)) visitExpression(head, visit);
    for (const inner of listsOf(statement)) visitExpressions(inner, visit);
  }
}

/** Stays out of closures. */
export function visitStatements(list: List, visit: (statement: TsStmt) => void): void {
  for (const statement of list) {
    visit(statement);
    for (const inner of listsOf(statement)) visitStatements(inner, visit);
  }
}

export function someStatement(list: List, test: (statement: TsStmt) => boolean): boolean {
  return list.some((statement) => test(statement) || listsOf(statement).some((inner) => someStatement(inner, test)));
}

export function someExpression(expression: TsExpr, test: (part: TsExpr) => boolean): boolean {
  let found = false;
  visitExpression(expression, (part) => !(found ||= test(part)));
  return found;
}
