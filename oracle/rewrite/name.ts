import type { Expr, ExprOf } from "../parse/tree.ts";
import { descendants, dotted, isPseudoColumn, lastPart } from "../parse/walk.ts";
import type { Context } from "./context.ts";
import { isDual } from "./from.ts";
import { CONSTANT_CALLS } from "./functions.ts";
import { rowidValue } from "./rowid.ts";
import { enclosing, ownerOf, withSpecial, type Scope } from "./scope.ts";
import { identifierText, quoteText } from "./source-text.ts";
import type { Value } from "./value.ts";

const CLOCKS: Readonly<Record<string, Value>> = {
  SYSDATE: { sql: "ora.now()", type: "date" },
  CURRENT_DATE: { sql: "ora.now()", type: "date" },
  SYSTIMESTAMP: { sql: "statement_timestamp()", type: "zoned" },
  CURRENT_TIMESTAMP: { sql: "statement_timestamp()", type: "zoned" },
  LOCALTIMESTAMP: { sql: "statement_timestamp()::timestamp", type: "date" },
};

const NO_COUNTERPART = new Set(["ORA_ROWSCN", "UID", "DBTIMEZONE", "SESSIONTIMEZONE", "CONNECT_BY_ISCYCLE"]);
const ONLY_IN_PLACE = new Set(["ROWNUM", "LEVEL", "CONNECT_BY_ISLEAF"]);

export function clockValue(context: Context, expr: Expr, key: string): Value | undefined {
  const clock = Object.hasOwn(CLOCKS, key) ? CLOCKS[key] : undefined;
  if (clock) context.note("sysdate", expr, "emulated", `${key} is the time at which the statement began`);
  return clock;
}

export function variableValue(scope: Scope, expr: Expr): Value | undefined {
  return enclosing(scope)
    .find((outer) => outer.variable)
    ?.variable?.(expr, scope);
}

export function translateName(context: Context, scope: Scope, expr: ExprOf<"name" | "attribute">): Value {
  if (expr.kind === "attribute")
    return variableValue(scope, expr) ?? context.refuse(expr, `%${expr.attribute} in this place`);
  const { parts } = expr.name;
  const key = parts.at(-1)?.key ?? "";
  if (key === "ROWID") return rowidValue(context, scope, expr);
  if (sequenceOf(expr)) return sequenceValue(context, expr, key);
  if (parts.length === 1) {
    const clock = clockValue(context, expr, key);
    if (clock) return clock;
    if (key === "USER") return { sql: "upper(USER)", type: "text" };
    if (key === "TRUE" || key === "FALSE") return { sql: key, type: "boolean" };
    if (NO_COUNTERPART.has(key)) context.refuse(expr, key);
    if (ONLY_IN_PLACE.has(key)) context.refuse(expr, `${key} in this place`);
  }
  const constant = parts.length > 1 ? CONSTANT_CALLS[parts.map((part) => part.key).join(".")] : undefined;
  if (constant) return constant;
  const owner = ownerOf(scope, expr.name);
  const variable = owner ? undefined : variableValue(scope, expr);
  if (variable) return variable;
  const sql = context.print(expr.name);
  const couldBeColumn =
    parts.length === 1 &&
    enclosing(scope).some((outer) => outer.relations.some((relation) => !isDual(relation.source)));
  if (owner || couldBeColumn) return { sql, type: owner?.types.get(lastPart(expr.name)) ?? "unknown" };
  return { sql: `${routineName(context, expr)}()`, type: "unknown" };
}

/** Records a stored routine. A package is a schema in PostgreSQL, so the package's owner is left out. */
export function routineName(context: Context, expr: ExprOf<"name" | "call">): string {
  const parts = expr.name.parts.slice(-2);
  const name = dotted({ ...expr.name, parts });
  if (/^(dbms|utl)_\w+\./.test(name)) context.refuse(expr, `Oracle's own routine ${name.toUpperCase()}`);
  context.routines.add(name);
  context.note("routine", expr, "emulated", `expects the stored routine ${name} in the database`);
  return parts.map(identifierText).join(".");
}

function sequenceOf(expr: Expr): string | undefined {
  if (expr.kind !== "name" || expr.name.parts.length < 2) return undefined;
  if (!isPseudoColumn(expr, "NEXTVAL") && !isPseudoColumn(expr, "CURRVAL")) return undefined;
  return expr.name.parts
    .slice(0, -1)
    .map((part) => (part.kind === "word" ? identifierText(part).toLowerCase() : identifierText(part)))
    .join(".");
}

function sequenceValue(context: Context, expr: Expr, operation: string): Value {
  const sequence = sequenceOf(expr) ?? "";
  context.note("sequence", expr, "emulated", `uses the sequence ${sequence}`);
  return { sql: `${operation.toLowerCase()}(${quoteText(sequence)})`, type: "integer", wide: true };
}

/** The sequences that one row's expressions advance and name again, with their uses in order. */
export function repeatedSequences(row: readonly Expr[]): Expr[][] {
  const uses = new Map<string, Expr[]>();
  for (const expr of row.flatMap((item) => descendants(item))) {
    const sequence = sequenceOf(expr);
    if (sequence) uses.set(sequence, [...(uses.get(sequence) ?? []), expr]);
  }
  return [...uses.values()].filter((all) => all.length > 1 && all.some((use) => isPseudoColumn(use, "NEXTVAL")));
}

/** Makes each sequence advance once, in a row that PostgreSQL computes from left to right. */
export function drawingOnce(context: Context, scope: Scope, row: readonly Expr[]): Scope {
  const repeated = repeatedSequences(row);
  return withSpecial(scope, (expr) => {
    const uses = repeated.find((all) => all.includes(expr));
    return uses && sequenceValue(context, expr, uses[0] === expr ? "NEXTVAL" : "CURRVAL");
  });
}

/** Draws each number ahead of a single row whose columns PostgreSQL may compute in any order. */
export function drawingAhead(context: Context, scope: Scope, row: readonly Expr[]): { prefix: string; scope: Scope } {
  const draws = repeatedSequences(row).map((uses) => ({ uses, name: context.freshName("drawn") }));
  const tables = draws.flatMap(({ uses: [use], name }) =>
    use ? [`${name} AS (SELECT ${sequenceValue(context, use, "NEXTVAL").sql})`] : [],
  );
  return {
    prefix: tables.length > 0 ? `WITH ${tables.join(", ")} ` : "",
    scope: withSpecial(scope, (expr) => {
      const draw = draws.find(({ uses }) => uses.includes(expr));
      return draw && { sql: `(TABLE ${draw.name})`, type: "integer", wide: true };
    }),
  };
}
