import type { Expr, ExprOf, Span } from "../parse/tree.ts";
import { folded, isPseudoColumn, withoutParentheses } from "../parse/walk.ts";
import type { Context } from "./context.ts";
import { translate } from "./expression.ts";
import { translateQuery } from "./query.ts";
import { ownerOf, type Relation, type Scope } from "./scope.ts";
import { quoteText } from "./source-text.ts";
import type { Value } from "./value.ts";

function tableOf(context: Context, scope: Scope, expr: ExprOf<"name">): Relation {
  const [only, second] = scope.relations;
  const relation = expr.name.parts.length > 1 ? ownerOf(scope, expr.name) : second ? undefined : only;
  return relation?.isTable ? relation : context.refuse(expr, "the ROWID of anything but one named table");
}

export function rowidOf(context: Context, at: Span, { label }: Relation): Value {
  context.note("rowid", at, "emulated", "ROWID is 18 characters made of the row's place and its primary key");
  return { sql: `ora.row_id(${label}.*, ${label}.ctid)`, type: "text" };
}

export function rowidValue(context: Context, scope: Scope, expr: ExprOf<"name">): Value {
  return rowidOf(context, expr, tableOf(context, scope, expr));
}

/** The place of the row, which is all that is needed within one statement. */
export function rowPlace(context: Context, scope: Scope, expr: Expr): Value | undefined {
  if (expr.kind !== "name" || !isPseudoColumn(expr, "ROWID")) return undefined;
  context.note("rowid", expr, "emulated", "ROWID becomes ctid, the row's place, within one statement");
  return { sql: `${tableOf(context, scope, expr).label}.ctid`, type: "unknown" };
}

function locate(context: Context, at: Span, table: Relation, rowid: string): string {
  if (table.hasPrimaryKey)
    context.note("rowid", at, "emulated", "the row is found again by its place or its primary key");
  else {
    const condition =
      table.hasPrimaryKey === false ? "this table has no primary key, so" : "if this table has no primary key,";
    context.note(
      "rowid",
      at,
      "differs",
      `${condition} a row that was updated since its ROWID was read may not be found`,
    );
  }
  const name = table.source.table ? context.print(table.source.partition ?? table.source.table) : table.label;
  return `ora.is_row(${table.label}.tableoid, ${table.label}.ctid, ${quoteText(name)}, ${rowid})`;
}

export function currentRow(context: Context, scope: Scope, expr: ExprOf<"current-of">): Value {
  const [table] = scope.relations;
  if (context.reader.inBlock) return { sql: context.print(expr), type: "boolean" };
  if (!table?.isTable) return context.refuse(expr, "CURRENT OF in this place");
  const rowid = context.slot({ currentOf: expr.cursor.kind === "word" ? expr.cursor.text : folded(expr.cursor) });
  // The cursor holds the row's lock, so only this transaction can have moved it, and its trail is still there.
  return { sql: locate(context, expr, { ...table, hasPrimaryKey: true }, rowid), type: "boolean" };
}

function withoutConversion(expr: Expr): Expr {
  const inner = withoutParentheses(expr);
  const converts = inner.kind === "call" && ["ROWIDTOCHAR", "CHARTOROWID"].includes(inner.name.parts[0]?.key ?? "");
  return converts && inner.args[0] ? withoutConversion(inner.args[0]) : inner;
}

function selectsRowid(expr: Expr): boolean {
  const select = expr.kind === "subquery" && expr.query.operands.length === 1 ? expr.query.operands[0] : undefined;
  const item = select?.kind === "select" ? select.items[0]?.value : undefined;
  return item !== undefined && isPseudoColumn((item.kind === "call" && item.args[0]) || item, "ROWID");
}

/** A comparison with ROWID on one side; undefined for any other. */
export function compareRowids(context: Context, scope: Scope, expr: ExprOf<"compare">): string | undefined {
  const sides = [expr.left, ...expr.others].map(withoutConversion);
  const rowid = sides.find((side) => isPseudoColumn(side, "ROWID"));
  if (rowid?.kind !== "name") return undefined;
  const others = sides.filter((side) => side !== rowid);
  if (others.every((other) => isPseudoColumn(other, "ROWID") || selectsRowid(other))) {
    return context.print(
      expr,
      sides.map((side) =>
        side.kind === "subquery"
          ? [side.query, translateQuery(context, scope, side.query, { rowPlaces: true }).sql]
          : [side, rowPlace(context, scope, side)?.sql ?? ""],
      ),
    );
  }
  const negated = ["<>", "!=", "^=", "NOT IN"].includes(expr.operator);
  if (
    (!negated && expr.operator !== "=" && expr.operator !== "IN") ||
    (expr.operator.endsWith("IN") && others[0]?.kind === "subquery")
  ) {
    context.note("rowid", expr, "differs", "ROWIDs are compared as text, which changes when the row is updated");
    return undefined;
  }
  const table = tableOf(context, scope, rowid);
  const tests = others.map((other) => locate(context, expr, table, translate(context, scope, other).sql));
  return (negated ? "NOT " : "") + (tests.length > 1 ? `(${tests.join(" OR ")})` : tests.join(""));
}
