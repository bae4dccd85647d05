import type { Expr, Span } from "../parse/tree.ts";
import { descendants, isPseudoColumn, withoutParentheses } from "../parse/walk.ts";
import type { Context } from "./context.ts";
import { translate } from "./expression.ts";
import type { Placed } from "./from.ts";
import { variableValue } from "./name.ts";
import { withSpecial, type Scope } from "./scope.ts";
import type { Rows } from "./select.ts";
import { asNumber, asNumeric, operand, type Value } from "./value.ts";

export interface RowLimit {
  readonly at: Span;
  readonly conjuncts: readonly Expr[];
  readonly count: string;
}

const MIRRORED: Readonly<Record<string, string>> = { "<": ">", ">": "<", "<=": ">=", ">=": "<=" };

/**
 * How many rows pass `ROWNUM operator bound`. A row that fails leaves ROWNUM where it was, so that all later ones
 * fail too. Infinity is every row.
 */
function passing(operator: string, bound: number): number {
  switch (operator) {
    case "<=":
      return Math.max(Math.floor(bound), 0);
    case "<":
      return Math.max(Math.ceil(bound) - 1, 0);
    case "=":
      return bound === 1 ? 1 : 0;
    case ">":
      return bound < 1 ? Infinity : 0;
    case ">=":
      return bound <= 1 ? Infinity : 0;
    default:
      return Number.isInteger(bound) && bound >= 1 ? bound - 1 : Infinity;
  }
}

/** The same as SQL, in which NULL is every row. */
function passingSql(operator: string, given: Value): string {
  const bound = asNumber(given);
  if (bound.literal !== undefined) return String(passing(operator, Number(bound.literal))).replace("Infinity", "NULL");
  const whole = (rounding: string): string =>
    bound.type === "integer" ? operand(bound) : `${rounding}(${asNumeric(bound).sql})`;
  if (operator === "<=") return `GREATEST(${whole("floor")}, 0)`;
  if (operator === "<") return `GREATEST(${whole("ceil")} - 1, 0)`;
  if (operator === "=") return `CASE WHEN ${bound.sql} = 1 THEN 1 ELSE 0 END`;
  if (operator in MIRRORED) return `CASE WHEN 1 ${operator} ${bound.sql} THEN NULL ELSE 0 END`;
  return `CASE WHEN ${bound.sql} < 1 THEN NULL ELSE GREATEST(${whole("ceil")} - 1, 0) END`;
}

function countsOf(context: Context, scope: Scope, conjunct: Expr): string[] {
  const test = withoutParentheses(conjunct);
  const refuse = (): never => context.refuse(conjunct, "a condition on ROWNUM that is not a plain limit");
  if (test.kind !== "compare") return refuse();
  const onLeft = isPseudoColumn(test.left, "ROWNUM");
  const bounds = onLeft ? test.others : [test.left];
  if (!onLeft && !test.others.every((other) => isPseudoColumn(other, "ROWNUM"))) refuse();
  if (
    bounds.flatMap((bound) => descendants(bound)).some((inner) => inner.kind === "name" && !variableValue(scope, inner))
  )
    refuse();
  const operators =
    test.operator === "BETWEEN" && onLeft
      ? [">=", "<="]
      : [onLeft ? test.operator : (MIRRORED[test.operator] ?? test.operator)];
  return bounds.map((bound, index) => {
    const operator = operators[index];
    return operator === undefined || /[A-Z]/.test(operator)
      ? refuse()
      : passingSql(operator, translate(context, scope, bound));
  });
}

/** The limit that a WHERE clause's conditions on ROWNUM add up to. */
export function takeRowLimit(context: Context, scope: Scope, all: readonly Expr[]): RowLimit | undefined {
  const conjuncts = all.filter((conjunct) => descendants(conjunct).some((expr) => isPseudoColumn(expr, "ROWNUM")));
  const [at] = conjuncts;
  if (!at) return undefined;
  const counts = conjuncts
    .flatMap((conjunct) => countsOf(context, scope, conjunct))
    .filter((count) => count !== "NULL");
  return { at, conjuncts, count: counts.length > 1 ? `LEAST(${counts.join(", ")})` : (counts[0] ?? "ALL") };
}

/** Takes and numbers the rows in a subquery, for a block that goes on to sort or group them. */
export function limitFirst(
  context: Context,
  rows: Rows,
  relations: readonly Placed[],
  count: string | undefined,
  numbered: boolean,
): Rows {
  const rest = `FROM ${rows.from}${rows.where ? ` WHERE ${rows.where}` : ""}${count ? ` LIMIT ${count}` : ""}`;
  const [only, second] = relations;
  if (only && !second && !numbered) return { ...rows, from: `(SELECT * ${rest}) ${only.label}`, where: undefined };
  // Each table's row travels whole and is spread again, so every column keeps its name and qualifier.
  const taken = context.freshName("taken");
  const columns = relations.map(({ label }, index) => `${label} AS row_${index + 1}`);
  if (numbered) columns.push("row_number() OVER () AS row_position");
  const spread = relations.map(({ label }, index) => `LATERAL (SELECT (${taken}.row_${index + 1}).*) ${label}`);
  return {
    from: [`(SELECT ${columns.join(", ")} ${rest}) ${taken}`, ...spread].join(", "),
    star: relations.map(({ label }) => `${label}.*`).join(", "),
    scope: withSpecial(rows.scope, (expr) =>
      isPseudoColumn(expr, "ROWNUM") ? { sql: "row_position", type: "integer", wide: true } : undefined,
    ),
  };
}

/** Limits one table's rows by their places, which leaves the table itself there to be changed or locked. */
export function amongFirst(table: Placed, where: string | undefined, count: string): string {
  return `(tableoid, ctid) IN (SELECT tableoid, ctid FROM ${table.sql}${where ? ` WHERE ${where}` : ""} LIMIT ${count})`;
}
