import type { Expr, OrderBy, Select } from "../parse/tree.ts";
import { descendants, folded, isPseudoColumn, lastPart } from "../parse/walk.ts";
import { translateConcatenation } from "./arithmetic.ts";
import type { Context } from "./context.ts";
import { translate } from "./expression.ts";
import { isDual } from "./from.ts";
import { withSpecial, type Scope } from "./scope.ts";
import type { Rows } from "./select.ts";
import { spanning, type Edit } from "./source-text.ts";
import type { Value } from "./value.ts";

/** A column that the recursion carries: its value in a root, and in a child. */
interface Carried {
  readonly name: string;
  readonly root: string;
  readonly child: string;
}

const level = (sql: string): Value => ({ sql, type: "integer" });

/**
 * Turns START WITH and CONNECT BY into a recursive query that stands in FROM under the table's own name.
 * A child sees its parent only through columns named `parent_…` and `prior_…`, so no name becomes ambiguous.
 */
export function translateHierarchy(
  context: Context,
  scope: Scope,
  select: Select,
  orderBy: OrderBy | undefined,
  from: string,
  outputs: readonly Expr[],
): Rows {
  const { connectBy, startWith } = select;
  const [table, another] = scope.relations;
  if (!connectBy || !table || another)
    return context.refuse(connectBy ?? select, "CONNECT BY over more than one table");
  context.note("connect-by", connectBy, "emulated", "CONNECT BY becomes a recursive query, read depth first");
  const atLevel = (sql: string): Scope =>
    withSpecial(scope, (expr) =>
      isPseudoColumn(expr, "LEVEL") || isPseudoColumn(expr, "ROWNUM") ? level(sql) : undefined,
    );
  const inRoot = atLevel("1");
  const inChild = atLevel("(parent_tree_level + 1)");

  const priors: Value[] = [];
  const prior = (expr: Expr): Value => {
    const value = translate(context, scope, expr);
    return { sql: `prior_${priors.push(value)}`, type: value.type };
  };
  const joining = withSpecial(inChild, (expr) =>
    expr.kind === "unary" && expr.operator === "PRIOR" ? prior(expr.operand) : undefined,
  );
  let link = translate(context, joining, connectBy.condition).sql;
  const key = `ROW(${priors.map((value) => value.sql).join(", ")})::text`;
  const position = `row_number() OVER (${siblingOrder(context, scope, select, orderBy)})`;

  const carried: Carried[] = [{ name: "tree_level", root: "1", child: "parent_tree_level + 1" }];
  if (!isDual(table.source))
    carried.push({ name: "tree_order", root: `ARRAY[${position}]`, child: `parent_tree_order || ${position}` });
  const order = carried.length > 1 ? " ORDER BY tree_order" : "";
  if (priors.length > 0) {
    carried.push({
      name: "tree_ancestors",
      root: `ARRAY[${key}]`,
      child: `ora.descend(parent_tree_ancestors, ${key})`,
    });
    if (connectBy.noCycle) link = `(${link}) AND ${key} <> ALL (parent_tree_ancestors)`;
  }

  const meanings = new Map<Expr, Value>();
  const carry = (expr: Expr, type: Value["type"], root: string, child: (parent: string) => string): void => {
    const name = context.freshName("tree_value");
    carried.push({ name, root, child: child(`parent_${name}`) });
    meanings.set(expr, { sql: name, type });
  };
  const uses = [...outputs, ...(select.where ? descendants(select.where.condition) : [])];
  for (const expr of uses) {
    if (isPseudoColumn(expr, "LEVEL")) meanings.set(expr, level("tree_level"));
    if (isPseudoColumn(expr, "CONNECT_BY_ISLEAF")) meanings.set(expr, level("tree_leaf"));
    if (expr.kind === "unary" && expr.operator === "CONNECT_BY_ROOT") {
      const value = translate(context, inRoot, expr.operand);
      carry(expr, value.type, value.sql, (parent) => parent);
    }
    if (expr.kind === "unary" && expr.operator === "PRIOR") {
      const value = translate(context, inRoot, expr.operand);
      carry(expr, value.type, `NULLIF(${value.sql}, ${value.sql})`, () => prior(expr.operand).sql);
    }
    if (expr.kind === "call" && expr.name.parts[0]?.key === "SYS_CONNECT_BY_PATH" && expr.args.length === 2) {
      const step = (inner: Scope): string =>
        translateConcatenation(expr.args.toReversed().map((arg) => translate(context, inner, arg))).sql;
      carry(expr, "text", step(inRoot), (parent) => `${parent} || ${step(inChild)}`);
    }
  }
  const hasStar = select.items.some(({ value }) => value.kind === "star");
  if (hasStar && !table.isTable) context.refuse(select, "* with CONNECT BY over a subquery");
  if (hasStar) carried.push({ name: "tree_row", root: table.label, child: table.label });

  const gap = `${context.breakBefore(select.from).replace(/^ $/, "\n")}  `;
  const parent = [
    ...carried.map(({ name }) => `${name} AS parent_${name}`),
    ...priors.map((value, index) => `${value.sql} AS prior_${index + 1}`),
  ];
  const leaf = `, (COALESCE(lead(tree_level) OVER (${order.trim()}), 0) <= tree_level)::integer AS tree_leaf`;
  const lines = [
    "(WITH RECURSIVE tree AS (",
    `  SELECT ${table.label}.*, ${carried.map(({ name, root }) => `${root} AS ${name}`).join(", ")}`,
    `  FROM ${from}${startWith ? ` WHERE ${translate(context, inRoot, startWith.condition).sql}` : ""}`,
    "  UNION ALL",
    `  SELECT ${table.label}.*, ${carried.map(({ child }) => child).join(", ")}`,
    `  FROM (SELECT ${parent.join(", ")} FROM tree ${table.label}) tree_parent`,
    `  JOIN ${from} ON ${link})`,
    `SELECT *${uses.some((expr) => isPseudoColumn(expr, "CONNECT_BY_ISLEAF")) ? leaf : ""} FROM tree${order}) ${table.label}`,
  ];
  return {
    from: lines.join(gap),
    scope: withSpecial(scope, (expr) => meanings.get(expr)),
    star: hasStar ? "(tree_row).*" : undefined,
  };
}

function siblingOrder(context: Context, scope: Scope, select: Select, orderBy: OrderBy | undefined): string {
  if (!orderBy?.siblings) return "";
  const edits = orderBy.items.map(({ value }): Edit => {
    const byAlias =
      value.kind === "name"
        ? select.items.find(({ alias }) => alias && folded(alias) === lastPart(value.name))
        : undefined;
    const item = value.kind === "number" ? select.items[Number(value.token.text) - 1] : byAlias;
    return [value, translate(context, scope, item?.value ?? value).sql];
  });
  return `ORDER BY ${context.print(spanning(orderBy.items), edits)}`;
}
