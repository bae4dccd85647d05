import type { Expr, Query, Select } from "../parse/tree.ts";
import { folded } from "../parse/walk.ts";
import type { Context } from "./context.ts";
import { translate } from "./expression.ts";
import { NO_COLUMNS, type Columns, type Scope } from "./scope.ts";
import { translateSelect } from "./select.ts";
import { after, tokenAt, type Edit } from "./source-text.ts";
import { asNumber, commonType, type ValueType } from "./value.ts";

export interface Column {
  readonly name?: string;
  readonly type: ValueType;
}

export interface TranslatedQuery {
  readonly sql: string;
  readonly columns: readonly Column[];
  /** Every column is listed. */
  readonly complete: boolean;
}

/** What the surroundings want of a query. */
export interface QueryUse {
  /** The types to convert its columns to. */
  readonly targets?: readonly ValueType[];
  /** Its integer targets drop a fraction, as C variables do. */
  readonly truncates?: boolean;
  /** It may have an INTO clause; this gives the text to put in that clause's place. */
  readonly into?: (targets: readonly Expr[]) => string;
  /** Its rows go to the program, which sees their order. */
  readonly delivered?: boolean;
  readonly onlyExistence?: boolean;
  /** Its ROWIDs are only compared with other ROWIDs of this statement. */
  readonly rowPlaces?: boolean;
  readonly withRowid?: boolean;
}

export function firstSelect(query: Query): Select | undefined {
  const [first] = query.operands;
  return first?.kind === "query" ? firstSelect(first) : first;
}

export function translateQuery(context: Context, outer: Scope, query: Query, use: QueryUse = {}): TranslatedQuery {
  const commonTables = new Map<string, Columns>();
  const scope: Scope = { parent: outer, relations: [], commonTables };
  const edits: Edit[] = [];
  for (const { name, columns, query: definition } of query.commonTables) {
    // Oracle requires a list of columns on a recursive one.
    if (columns.length > 0) commonTables.set(folded(name), NO_COLUMNS);
    const translated = translateQuery(context, scope, definition);
    const named = translated.columns.flatMap((column, index) => {
      const listed = columns[index];
      const columnName = listed ? folded(listed) : column.name;
      return columnName === undefined ? [] : [[columnName, column.type] as const];
    });
    commonTables.set(folded(name), { types: new Map(named), complete: translated.complete });
    edits.push([definition, translated.sql]);
  }
  if (query.commonTables.some(({ columns }) => columns.length > 0))
    edits.push([after(tokenAt(query.start)), " RECURSIVE"]);
  for (const count of query.rowCounts) edits.push([count, `(${asNumber(translate(context, scope, count)).sql})`]);

  const [only, second] = query.operands;
  if (only?.kind === "select" && !second) {
    const select = translateSelect(context, scope, only, query, use);
    return { ...select, sql: context.print(query, [...edits, ...select.edits]) };
  }
  if (query.forUpdate && second) context.refuse(query.forUpdate, "FOR UPDATE on a set operation");
  const operands = query.operands.map((operand, index) => {
    const operandUse = { targets: use.targets, truncates: use.truncates, into: index === 0 ? use.into : undefined };
    if (operand.kind === "query") return translateQuery(context, scope, operand, operandUse);
    const select = translateSelect(context, scope, operand, undefined, operandUse);
    const sql = context.print(operand, select.edits);
    return { ...select, sql: select.limited ? `(${sql})` : sql };
  });
  edits.push(
    ...query.operands.map((operand, index): Edit => [operand, operands[index]?.sql ?? ""]),
    ...setOperatorEdits(context, query),
  );
  if (query.forUpdate) edits.push([query.forUpdate, `FOR UPDATE${query.forUpdate.waiting}`]);
  const columns = (operands[0]?.columns ?? []).map(({ name }, index) => ({
    name,
    type: commonType(operands.map((operand) => operand.columns[index]?.type ?? "unknown")),
  }));
  edits.push(...setOrderEdits(context, query));
  const last = query.operators.at(-1);
  const isSortedByOracle =
    last !== undefined && last.end - last.start === 1 && !query.orderBy && query.rowCounts.length === 0;
  if (use.delivered && isSortedByOracle && operands[0]?.complete) {
    context.note(
      "set-operator",
      last,
      "emulated",
      "the rows are sorted, as Oracle leaves them after it has removed duplicates",
    );
    edits.push([after(query), ` ORDER BY ${columns.map((_, index) => index + 1).join(", ")}`]);
  }
  return { sql: context.print(query, edits), columns, complete: operands[0]?.complete ?? false };
}

function setOperatorEdits(context: Context, query: Query): Edit[] {
  const edits: Edit[] = [];
  const first = query.operands[0];
  let start = first?.start ?? query.start;
  if (first?.kind === "query") start--;
  query.operators.forEach((operator, index) => {
    const { key } = context.reader.at(operator.start);
    if (key === "MINUS") {
      context.note("set-operator", operator, "emulated", "MINUS becomes EXCEPT");
      edits.push([tokenAt(operator.start), "EXCEPT"]);
    }
    // Oracle reads set operators from left to right; PostgreSQL lets INTERSECT bind tighter.
    if (key === "INTERSECT" && index > 0)
      edits.push([{ start, end: start }, "("], [{ start: operator.start, end: operator.start }, ")"]);
  });
  return edits;
}

/** After a set operation PostgreSQL sorts only by a column's position or plain name. */
function setOrderEdits(context: Context, query: Query): Edit[] {
  const select = firstSelect(query);
  return (query.orderBy?.items ?? []).flatMap(({ value }): Edit[] => {
    if (value.kind === "number") return [];
    const name = value.kind === "name" ? value.name.parts.at(-1) : undefined;
    const text = context.print(value).toLowerCase();
    const position =
      select?.items.findIndex(
        (item) =>
          (name && item.alias && folded(item.alias) === folded(name)) ||
          context.print(item.value).toLowerCase() === text,
      ) ?? -1;
    if (position >= 0 && !select?.items.some((item) => item.value.kind === "star"))
      return [[value, String(position + 1)]];
    return name
      ? [[value, context.print(tokenAt(value.end - 1))]]
      : context.refuse(value, "an expression in the ORDER BY of a set operation");
  });
}
