import type {
  Assignment,
  Change,
  DataStatement,
  Expr,
  Insert,
  Insertion,
  MultiInsert,
  Name,
  Returning,
} from "../parse/tree.ts";
import { conjunctsOf, lastPart } from "../parse/walk.ts";
import type { Context } from "./context.ts";
import { translate, translateEach } from "./expression.ts";
import { placeSource, type Placed } from "./from.ts";
import { translateMerge } from "./merge.ts";
import { drawingAhead, repeatedSequences } from "./name.ts";
import { translateQuery, type QueryUse } from "./query.ts";
import { amongFirst, takeRowLimit } from "./rownum.ts";
import type { Relation, Scope } from "./scope.ts";
import { after, tokenAt, type Edit } from "./source-text.ts";
import { convertTo, type Value, type ValueType } from "./value.ts";
import { conditionWithout } from "./where.ts";

export function translateDataStatement(
  context: Context,
  scope: Scope,
  statement: DataStatement,
  use: QueryUse,
): string {
  switch (statement.kind) {
    case "query":
      return translateQuery(context, scope, statement, use).sql;
    case "insert":
      return translateInsert(context, scope, statement, use);
    case "multi-insert":
      return translateMultiInsert(context, scope, statement);
    case "update":
    case "delete":
      return translateChange(context, scope, statement, use);
    case "merge":
      return translateMerge(context, scope, statement);
  }
}

function typeOf(table: Relation, column: Name): ValueType {
  return table.types.get(lastPart(column)) ?? "unknown";
}

/** PostgreSQL does not let a column that is written to be qualified. */
function unqualifying(context: Context, columns: readonly Name[]): Edit[] {
  return columns.flatMap((column): Edit[] => {
    if (column.parts.length === 1) return [];
    context.note("spelling", column, "emulated", "a column that is written to loses its qualifier");
    return [[column, context.print(tokenAt(column.end - 1))]];
  });
}

function storedValue(context: Context, scope: Scope, expr: Expr, target: ValueType): Value {
  return convertTo(translate(context, scope, expr, target), target);
}

function targetTypes(table: Relation, columns: readonly Name[]): ValueType[] {
  return columns.length > 0 ? columns.map((column) => typeOf(table, column)) : [...table.types.values()];
}

function rowOf({ values }: Insertion): readonly Expr[] {
  return values === undefined ? [] : values.kind === "list" ? values.items : [values];
}

/** Edits for the column list and the VALUES of an insert. */
export function insertionEdits(context: Context, scope: Scope, table: Relation, insertion: Insertion): Edit[] {
  const types = targetTypes(table, insertion.columns);
  let aligned = true;
  const values = rowOf(insertion).map((expr, index): Edit => {
    const value = storedValue(context, scope, expr, (aligned && types[index]) || "unknown");
    aligned &&= value.type !== "struct";
    if (expr !== insertion.values) return [expr, value.sql];
    return [expr, `(${value.sql}${expr.kind === "name" ? ".*" : ""})`];
  });
  return [...unqualifying(context, insertion.columns), ...values];
}

export function assignmentEdits(
  context: Context,
  scope: Scope,
  table: Relation,
  assignments: readonly Assignment[],
): Edit[] {
  const [repeated] = repeatedSequences(assignments.map(({ value }) => value)).flat();
  if (repeated)
    context.note(
      "sequence",
      repeated,
      "differs",
      "a sequence that is named twice in one SET list advances for each NEXTVAL",
    );
  return assignments.flatMap(({ columns, value }): Edit[] => {
    const targets = targetTypes(table, columns);
    const edit: Edit =
      value.kind === "subquery"
        ? [value.query, translateQuery(context, scope, value.query, { targets }).sql]
        : [value, storedValue(context, scope, value, targets[0] ?? "unknown").sql];
    return [...unqualifying(context, columns), edit];
  });
}

function returningEdits(context: Context, scope: Scope, returning: Returning | undefined, use: QueryUse): Edit[] {
  if (!returning) return [];
  context.note("returning", returning, "emulated", "the values of RETURNING go to its INTO targets");
  return [
    [tokenAt(returning.start), "RETURNING"],
    ...translateEach(context, scope, returning.values),
    [returning.into, use.into?.(returning.into.targets) ?? ""],
  ];
}

function translateInsert(context: Context, outer: Scope, insert: Insert, use: QueryUse): string {
  const table = placeSource(context, outer, insert.target, "writes");
  const { prefix, scope } = drawingAhead(context, outer, rowOf(insert));
  const edits: Edit[] = [[insert.target, table.sql], ...insertionEdits(context, scope, table, insert)];
  if (insert.query)
    edits.push([
      insert.query,
      translateQuery(context, outer, insert.query, { targets: targetTypes(table, insert.columns) }).sql,
    ]);
  edits.push(...returningEdits(context, { parent: outer, relations: [table] }, insert.returning, use));
  return prefix + context.print(insert, edits);
}

function translateChange(context: Context, outer: Scope, change: Change, use: QueryUse): string {
  const table = placeSource(context, outer, change.target, "writes");
  const scope: Scope = { parent: outer, relations: [table] };
  const lacksFrom = change.kind === "delete" && context.reader.at(change.start + 1).key !== "FROM";
  if (lacksFrom) context.note("spelling", change, "emulated", "DELETE gets the FROM that PostgreSQL requires");
  const edits: Edit[] = [
    [change.target, table.sql],
    ...assignmentEdits(context, scope, table, change.assignments),
    ...returningEdits(context, scope, change.returning, use),
  ];
  if (lacksFrom) edits.push([after(tokenAt(change.start)), " FROM"]);
  if (change.where) edits.push([change.where.condition, changedRows(context, scope, table, change.where.condition)]);
  return context.print(change, edits);
}

function changedRows(context: Context, scope: Scope, table: Placed, condition: Expr): string {
  const limit = takeRowLimit(context, scope, conjunctsOf(condition));
  const where = conditionWithout(context, scope, condition, limit?.conjuncts ?? []);
  if (!limit) return where ?? "";
  context.note(
    "rownum",
    limit.at,
    "differs",
    "the condition on ROWNUM becomes LIMIT; where more rows qualify, no order says which are changed",
  );
  return amongFirst(table, where, limit.count);
}

function translateMultiInsert(context: Context, outer: Scope, statement: MultiInsert): string {
  context.note(
    "spelling",
    statement,
    "differs",
    "each INTO becomes an INSERT of its own in one statement; only the rows of the last are counted, and a sequence advances in each",
  );
  const source = placeSource(context, outer, {
    kind: "source",
    query: statement.query,
    start: statement.query.start,
    end: statement.query.end,
  });
  const scope: Scope = { parent: outer, relations: [source] };
  const earlier: string[] = [];
  const inserts = statement.branches.flatMap(({ when, inserts: intos }) => {
    const own = when && translate(context, scope, when).sql;
    const tests = [...(own ? [`(${own})`] : []), ...(statement.firstOnly || !own ? earlier : [])];
    if (own) earlier.push(`(${own}) IS NOT TRUE`);
    return intos.map((insert) => {
      const table = placeSource(context, outer, insert.target, "writes");
      const edits = insertionEdits(context, scope, table, insert);
      const columns =
        insert.columns.length > 0
          ? ` (${insert.columns.map((column) => context.print(column, edits)).join(", ")})`
          : "";
      const values =
        rowOf(insert)
          .map((expr) => context.print(expr, edits))
          .join(", ") || "*";
      return `INSERT INTO ${table.sql}${columns} SELECT ${values} FROM source_rows${tests.length > 0 ? ` WHERE ${tests.join(" AND ")}` : ""}`;
    });
  });
  const steps = inserts.slice(0, -1).map((insert, index) => `,\n  insert_${index + 1} AS (${insert})`);
  return `WITH source_rows AS (SELECT * FROM ${source.sql})${steps.join("")}\n${inserts.at(-1)}`;
}
