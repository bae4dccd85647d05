import { NARROW, TEXT, type Type } from "../catalog/types.ts";
import { type Code, type Edit, helper, joined, sql, written } from "../print/code.ts";
import type { Clause, Expr, Select } from "../syntax/tree.ts";
import { conjunctsOf, descendants, spanning, withoutParentheses } from "../syntax/walk.ts";
import { concatenation } from "./concatenation.ts";
import { rewrite, unconverted } from "./expression.ts";
import { checkSharedColumns, everyColumn, spreadRows, wholeRow, wholeRows } from "./from.ts";
import { mentionsIn } from "./outer-join.ts";
import type { Rewriter } from "./rewriter.ts";
import { clause } from "./rownum.ts";
import { rownumsIn } from "./rownum-limit.ts";
import { isSameValue } from "./same-value.ts";
import type { QueryBlock, Rows } from "./select.ts";
import { codesOf, typed, type Value } from "./value.ts";

type ConnectBy = NonNullable<Select["connectBy"]>;

/** A column that the recursion carries: its value in a root, and in a child. */
interface Carried {
  readonly name: string;
  readonly root: Code;
  readonly child: Code;
}

const CHILD_LEVEL = "(parent_tree_level + 1)";
const isPrior = (expr: Expr): expr is Expr & { kind: "unary" } => expr.kind === "unary" && expr.operator === "PRIOR";

/** The columns of one recursion. A child sees its parent only through names that begin `parent_`. */
class Recursion {
  readonly carried: Carried[] = [{ name: "tree_level", root: "1", child: CHILD_LEVEL }];
  readonly #rewriter: Rewriter;

  constructor(rewriter: Rewriter) {
    this.#rewriter = rewriter;
  }

  /** An expression's value in a row of this level. */
  at(level: string, expr: Expr, rewriteAs = unconverted): Value {
    const rewriter = this.#rewriter;
    return rewriter.scoped(() => {
      const isLevel = (inner: Expr): boolean =>
        ["LEVEL", "ROWNUM"].some((name) => rewriter.binding.isPseudocolumn(inner, name as "LEVEL"));
      for (const inner of descendants(expr).filter(isLevel)) rewriter.substitute(inner, { code: level, type: NARROW });
      return rewriteAs(rewriter, expr);
    });
  }

  carry(stem: string, type: Type, root: Code, child: (parent: string) => Code): Value & { code: string } {
    const name = this.#rewriter.freshName(stem);
    this.carried.push({ name, root, child: child(`parent_${name}`) });
    return { code: name, type };
  }

  /** Carries an expression of each row's own, and gives its value in the row's parent. */
  prior(expr: Expr): { own: Value; ofParent: Value } {
    const own = typed(this.at("1", expr));
    const { code, type } = this.carry("tree_key", own.type, own.code, () => typed(this.at(CHILD_LEVEL, expr)).code);
    return { own, ofParent: { code: `parent_${code}`, type } };
  }

  /** The value of something that only a hierarchy has; undefined for any other expression. */
  valueOf(expr: Expr): Value | undefined {
    const { binding } = this.#rewriter;
    if (binding.isPseudocolumn(expr, "LEVEL")) return { code: "tree_level", type: NARROW };
    if (binding.isPseudocolumn(expr, "CONNECT_BY_ISLEAF")) return { code: "tree_leaf", type: NARROW };
    if (expr.kind === "unary" && expr.operator === "CONNECT_BY_ROOT") {
      const { code, type } = this.at("1", expr.operand);
      return this.carry("tree_root", type, code, (parent) => parent);
    }
    if (isPrior(expr)) {
      const { own, ofParent } = this.prior(expr.operand);
      // A subquery with no row gives NULL in the very type of its column, which the recursion insists on.
      return this.carry("tree_prior", own.type, sql`(SELECT ${own.code} WHERE false)`, () => ofParent.code);
    }
    if (expr.kind !== "call" || binding.builtInOf(expr) !== "SYS_CONNECT_BY_PATH") return undefined;
    const step = (level: string): Code => concatenation(expr.args.toReversed().map((arg) => this.at(level, arg))).code;
    return this.carry("tree_path", TEXT, step("1"), (parent) => sql`${parent} || ${step(CHILD_LEVEL)}`);
  }
}

function siblingOrder(rewriter: Rewriter, { select, query }: QueryBlock): Code {
  if (!query?.orderBy?.siblings) return "";
  const edits = query.orderBy.items.map(({ value }): Edit => {
    const item = value.kind === "number" ? select.items[Number(value.token.text) - 1] : undefined;
    return [value, unconverted(rewriter, item?.value ?? value).code];
  });
  return sql`ORDER BY ${written(spanning(query.orderBy.items), edits)}`;
}

/** Oracle joins the tables before it builds the hierarchy, and applies the rest of WHERE afterwards. */
function takeJoinConditions(rewriter: Rewriter, { select, tables }: QueryBlock, taken: Set<Expr>): Code | undefined {
  const joins = (select.where ? conjunctsOf(select.where.condition) : []).filter((conjunct) => {
    const mentions = mentionsIn(rewriter, tables, conjunct);
    const isOpen =
      mentions.length > 1 && mentions.some(({ table }) => !table) && withoutParentheses(conjunct).kind === "compare";
    const isJoin = new Set(mentions.flatMap(({ table }) => table ?? [])).size > 1;
    if (taken.has(conjunct)) return false;
    if (isOpen && !isJoin) {
      const message =
        "the tables of these columns are not known, so the condition is taken to join them before CONNECT BY";
      rewriter.note("connect-by", conjunct, "differs", message);
    }
    return isOpen || isJoin;
  });
  for (const conjunct of joins) taken.add(conjunct);
  return joins.length > 0
    ? joined(
        joins.map((conjunct) => rewrite(rewriter, conjunct).code),
        " AND ",
      )
    : undefined;
}

/** ROWNUM is translated as LEVEL in these clauses, which it equals only along a single chain of rows. */
function judgeRownums(rewriter: Rewriter, startWith: Clause | undefined, connectBy: ConnectBy): void {
  const [atStart] = startWith ? rownumsIn(rewriter, startWith.condition) : [];
  if (atStart) rewriter.refuse(atStart, "ROWNUM in START WITH");
  const [inLink] = rownumsIn(rewriter, connectBy.condition);
  const message = "ROWNUM in CONNECT BY is taken to be LEVEL, which holds only where each level has one row";
  if (inLink) rewriter.note("rownum", inLink, "differs", message);
}

/** The condition between a parent and its children, with the test for a loop. */
function linkOf(rewriter: Rewriter, recursion: Recursion, connectBy: ConnectBy): Code {
  return rewriter.scoped(() => {
    const priors = descendants(connectBy.condition)
      .filter(isPrior)
      .map((expr) => ({ expr, ...recursion.prior(expr.operand) }));
    for (const { expr, ofParent } of priors) rewriter.substitute(expr, ofParent);
    const link = recursion.at(CHILD_LEVEL, connectBy.condition, rewrite).code;
    if (priors.length === 0) return link;
    const key = sql`ROW(${joined(codesOf(priors.map(({ own }) => own)))})::text`;
    const child = sql`${helper("descend")}(parent_tree_ancestors, ${key})`;
    recursion.carried.push({ name: "tree_ancestors", root: sql`ARRAY[${key}]`, child });
    return connectBy.noCycle ? sql`(${link}) AND ${key} <> ALL (parent_tree_ancestors)` : link;
  });
}

/**
 * Turns START WITH and CONNECT BY into a recursive query. One table stands in it as it is, so that its indexes serve.
 * A join is computed first and its rows are numbered. The conditions that it takes from WHERE are added to `taken`.
 */
export function rewriteHierarchy(
  rewriter: Rewriter,
  block: QueryBlock,
  connectBy: ConnectBy,
  rows: Rows,
  taken: Set<Expr>,
): Rows {
  const { select, tables, outputs } = block;
  rewriter.note("connect-by", connectBy, "emulated", "CONNECT BY becomes a recursive query, read depth first");
  const [first, second] = tables;
  const hasStar = select.items.some(({ value }) => value.kind === "star");
  const single = second || (hasStar && first?.relation.kind !== "table") ? undefined : first;
  const uses = [...outputs, ...(select.where ? descendants(select.where.condition) : [])];
  const rowid = uses.find((expr) => rewriter.binding.meanings.get(expr)?.kind === "rowid");
  if (rowid) rewriter.refuse(rowid, "ROWID in a hierarchical query");

  if (!single) checkSharedColumns(rewriter, select, uses, "CONNECT BY");

  const recursion = new Recursion(rewriter);
  const { carried } = recursion;
  const link = linkOf(rewriter, recursion, connectBy);
  const start = select.startWith && recursion.at("1", select.startWith.condition, rewrite).code;
  const position = sql`row_number() OVER (${siblingOrder(rewriter, block)})`;
  const isChain = single?.relation.kind === "dual";
  if (!isChain) judgeRownums(rewriter, select.startWith, connectBy);
  if (!isChain)
    carried.push({ name: "tree_order", root: sql`ARRAY[${position}]`, child: sql`parent_tree_order || ${position}` });
  if (single && hasStar) carried.push({ name: "tree_row", root: wholeRow(single), child: wholeRow(single) });
  const joins = single ? undefined : takeJoinConditions(rewriter, block, taken);
  const values = new Map<Expr, Value>();
  for (const expr of uses) {
    // GROUP BY and DISTINCT must see that a repeated expression is the same column.
    const value = [...values].find(([earlier]) => isSameValue(rewriter, earlier, expr))?.[1] ?? recursion.valueOf(expr);
    if (value) values.set(expr, value);
  }
  for (const [expr, value] of values) rewriter.substitute(expr, value);

  const own = single ? `${single.label}.*` : "tree_id";
  const source = single ? rows.from : joined(["tree_rows", ...spreadRows(tables, "tree_rows")], " CROSS JOIN ");
  const numbered = sql`SELECT ${joined(wholeRows(tables))}, row_number() OVER () AS tree_id FROM ${rows.from}${clause("WHERE", joins)}`;
  const order = isChain ? "" : "ORDER BY tree_order";
  const isLeaf = `, (COALESCE(lead(tree_level) OVER (${order}), 0) <= tree_level)::integer AS tree_leaf`;
  const leaf = uses.some((expr) => rewriter.binding.isPseudocolumn(expr, "CONNECT_BY_ISLEAF")) ? isLeaf : "";
  const lines = [
    sql`(WITH RECURSIVE ${single ? "" : sql`tree_rows AS (${numbered}), `}tree_walk AS (`,
    sql`  SELECT ${own}, ${joined(carried.map(({ name, root }) => sql`${root} AS ${name}`))}`,
    sql`  FROM ${source}${clause("WHERE", start)}`,
    "  UNION ALL",
    sql`  SELECT ${own}, ${joined(carried.map(({ child }) => child))}`,
    sql`  FROM (SELECT ${joined(carried.map(({ name }) => `${name} AS parent_${name}`))} FROM tree_walk) tree_parent`,
    sql`  JOIN ${single ? source : sql`(${source})`} ON ${link})`,
    `SELECT *${leaf} FROM tree_walk${single ? "" : " JOIN tree_rows USING (tree_id)"}${order && ` ${order}`}) ${single?.label ?? "tree"}`,
  ];
  const tree = joined(lines, `${rewriter.breakBefore(select.from).replace(/^ $/, "\n")}  `);
  if (single) return { from: tree, star: hasStar ? "(tree_row).*" : undefined, isWrapped: true };
  return { from: joined([tree, ...spreadRows(tables, "tree")]), star: everyColumn(tables), isWrapped: true };
}
