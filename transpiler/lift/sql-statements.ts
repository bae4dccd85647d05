import type { Binding, TsExpr, TsStmt } from "../print/tree.ts";
import { code } from "./comments.ts";
import { type Facts, runtimeName } from "./facts.ts";
import type { StmtOf } from "./tree-walk.ts";
import { alike, isLiteral, isName, unpacking } from "./uses.ts";

/** An SQL statement that is waited for. */
export interface SqlCall {
  /** The `sql` at the start of its chain. */
  readonly root: Binding;
  readonly dialect: "ecpg" | "proc";
  readonly notFound: number;
  /** Whether an expression is the `sqlca` that gets its outcome. */
  writes(area: TsExpr): boolean;
}

export type Check = "error" | "warning" | "not found" | "not zero";

const previous = (link: TsExpr): TsExpr | undefined =>
  link.kind === "template"
    ? link.tag
    : link.kind === "call"
      ? link.callee
      : link.kind === "member"
        ? link.object
        : undefined;

/** The links of ``sql.at(name)`…` ``, from the whole down to `sql`. */
export function chainOf(link: TsExpr | undefined): TsExpr[] {
  return link ? [link, ...chainOf(previous(link))] : [];
}

export function withRoot(link: TsExpr, root: TsExpr): TsExpr {
  if (link.kind === "template") return { ...link, tag: withRoot(link.tag!, root) };
  if (link.kind === "call") return { ...link, callee: withRoot(link.callee, root) };
  return link.kind === "member" ? { ...link, object: withRoot(link.object, root) } : root;
}

function option(links: readonly TsExpr[], key: string): TsExpr | undefined {
  const options = links.flatMap((link) => {
    const takesOptions = link.kind === "call" && (link.callee.kind !== "member" || link.callee.name === "with");
    return takesOptions && link.args[0]?.kind === "object" ? link.args[0].properties : [];
  });
  return options.find((property) => property.key === key)?.value;
}

export function sqlCallOf(expression: TsExpr, facts: Facts): SqlCall | undefined {
  const own = chainOf(expression);
  const root = own.at(-1)!;
  if (root.kind !== "name" || own.length === 1) return undefined;
  const links = [...own, ...chainOf(facts.valueOf(root))];
  const origin = links.at(-1);
  const dialect =
    runtimeName(origin, "ecpg") === "sql" ? "ecpg" : runtimeName(origin, "proc") === "proc" ? "proc" : undefined;
  if (!dialect) return undefined;
  const [sqlca, mode] = [option(links, "sqlca"), option(links, "mode")];
  return {
    root: root.binding,
    dialect,
    notFound: dialect === "ecpg" || (mode?.kind === "string" && mode.value === "ansi") ? 100 : 1403,
    writes: (area) => (sqlca ? alike(sqlca, area) : runtimeName(area, dialect) === "sqlca"),
  };
}

/** What a statement waits for: `await …;` or `[a, b] = await …;`. */
export function awaitedIn(statement: TsStmt | undefined): TsExpr | undefined {
  if (statement?.kind !== "expression") return undefined;
  const expression = unpacking(statement.expression)?.value ?? statement.expression;
  return expression.kind === "prefix" && expression.operator === "await" ? expression.operand : undefined;
}

export function targetsIn(statement: TsStmt | undefined): readonly TsExpr[] {
  return (statement?.kind === "expression" && unpacking(statement.expression)?.targets) || [];
}

/** Until the last step, a loop over rows assigns its targets in its first statement: `[a, b] = item;`. */
export function rowTargetsOf({ item, body: [first] }: StmtOf<"each">): readonly TsExpr[] {
  const unpacked = first?.kind === "expression" ? unpacking(first.expression) : undefined;
  return isName(unpacked?.value, item) ? unpacked!.targets : [];
}

/** What a test asks about a statement's outcome. */
export function checkOf(test: TsExpr, call: SqlCall, facts: Facts): Check | undefined {
  const isField = (part: TsExpr, name: string): boolean =>
    part.kind === "member" && part.name === name && call.writes(part.object);
  if (isField(test, "sqlcode")) return "not zero";
  if (test.kind !== "binary") return undefined;
  const { left, operator, right } = test;
  if (isField(left, "sqlcode")) {
    const value = facts.numberOf(right);
    if (value === 0) return operator === "<" ? "error" : operator === "!==" ? "not zero" : undefined;
    return value === call.notFound && operator === "===" ? "not found" : undefined;
  }
  const isFlag =
    left.kind === "index"
      ? isField(left.object, "sqlwarn") && isLiteral(left.index, "0")
      : left.kind === "call" &&
        left.callee.kind === "member" &&
        left.callee.name === "get" &&
        isField(left.callee.object, "sqlwarn") &&
        isLiteral(left.args[0], "0");
  const isW =
    right.kind === "call" && runtimeName(right.callee) === "ch" && alike(right.args, [{ kind: "string", value: "W" }]);
  return isFlag && operator === "===" && isW ? "warning" : undefined;
}

/** For `if (check) action`: both. */
export function guardOf(
  statement: TsStmt | undefined,
  call: SqlCall,
  facts: Facts,
): { check: Check; action: TsStmt } | undefined {
  if (statement?.kind !== "if" || statement.whenFalse) return undefined;
  const [check, actions] = [checkOf(statement.test, call, facts), code(statement.whenTrue)];
  return check && actions.length === 1 ? { check, action: actions[0]! } : undefined;
}
