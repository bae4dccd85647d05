import { BIGINT, isWhole } from "../catalog/types.ts";
import { type Code, joined, sql } from "../print/code.ts";
import type { Comparison, ComparisonOperator, Expr } from "../syntax/tree.ts";
import { descendants, withoutParentheses } from "../syntax/walk.ts";
import { asNumber, asNumeric } from "./convert.ts";
import { rewrite } from "./expression.ts";
import type { Rewriter } from "./rewriter.ts";
import { operand } from "./value.ts";

/** What a WHERE clause's conditions on ROWNUM add up to. */
export interface RowLimit {
  readonly at: Expr;
  readonly conjuncts: readonly Expr[];
  /** How many rows pass. NULL is every row. */
  readonly count?: Code;
  /** A condition that lets the first rows pass and others too, so that it is tested on the numbered rows. */
  readonly filter?: Expr;
}

const MIRRORED: Readonly<Record<ComparisonOperator, ComparisonOperator>> = {
  "<": ">",
  ">": "<",
  "<=": ">=",
  ">=": "<=",
  "=": "=",
  "<>": "<>",
};

const isRownum = (rewriter: Rewriter, expr: Expr): boolean =>
  rewriter.binding.isPseudocolumn(withoutParentheses(expr), "ROWNUM");

export const rownumsIn = (rewriter: Rewriter, expr: Expr): Expr[] =>
  descendants(expr).filter((inner) => rewriter.binding.isPseudocolumn(inner, "ROWNUM"));

/** Whether its value is the same for every row of the block, but for ROWNUM. */
function isSteady({ binding }: Rewriter, expr: Expr): boolean {
  return descendants(expr).every((inner) => {
    const meaning = binding.meanings.get(inner);
    if (meaning?.kind === "pseudocolumn") return meaning.name === "ROWNUM";
    return meaning?.kind === "column" ? meaning.isOuter : meaning?.kind !== "rowid";
  });
}

/** The `n` of `ROWNUM <= NVL(n, ROWNUM)`, which is no bound when it is NULL. */
function optionalBound(rewriter: Rewriter, operator: ComparisonOperator, bound: Expr): Expr | undefined {
  const isChoice = bound.kind === "call" && ["NVL", "COALESCE"].includes(rewriter.binding.builtInOf(bound) ?? "");
  const [given, otherwise, third] = isChoice && operator === "<=" ? bound.args : [];
  return otherwise && !third && isRownum(rewriter, otherwise) ? given : undefined;
}

/** `ROWNUM operator bound`, whichever way round it is written. */
function boundOf(rewriter: Rewriter, condition: Expr): { operator: ComparisonOperator; bound: Expr } | undefined {
  const test = withoutParentheses(condition);
  if (test.kind !== "compare" || test.operator === "IN" || test.operator === "BETWEEN" || test.quantifier)
    return undefined;
  const [right = test.left] = test.others;
  const [operator, bound] = isRownum(rewriter, test.left)
    ? [test.operator, right]
    : [MIRRORED[test.operator], test.left];
  const isPlain =
    rownumsIn(rewriter, optionalBound(rewriter, operator, bound) ?? bound).length === 0 &&
    [test.left, right].some((side) => isRownum(rewriter, side));
  return isPlain && isSteady(rewriter, bound) ? { operator, bound } : undefined;
}

/** The count for a condition that the first rows pass and no later one does. */
function leadingCount(rewriter: Rewriter, condition: Expr): Code | undefined {
  const { operator, bound } = boundOf(rewriter, condition) ?? {};
  if (!bound || (operator !== "<=" && operator !== "<" && operator !== "=")) return undefined;
  const optional = optionalBound(rewriter, operator, bound);
  if (optional) {
    const { code } = asNumeric(rewrite(rewriter, optional));
    return sql`(SELECT GREATEST(floor(most), 0) FROM (SELECT ${code} AS most) bound WHERE most IS NOT NULL)`;
  }
  const value = asNumber(rewrite(rewriter, bound));
  const number = Number(value.literal);
  if (operator === "=") return number === 1 ? "1" : undefined;
  if (number < Number.MAX_SAFE_INTEGER)
    return String(Math.max(operator === "<" ? Math.ceil(number) - 1 : Math.floor(number), 0));
  const whole = (rounding: string): Code =>
    isWhole(value.type) ? operand(value) : sql`${rounding}(${asNumeric(value).code})`;
  return operator === "<" ? sql`GREATEST(${whole("ceil")} - 1, 0)` : sql`GREATEST(${whole("floor")}, 0)`;
}

/** `ROWNUM = n` lets the first row pass or none, and `ROWNUM > n` all or none. */
function countByFirstRow(rewriter: Rewriter, condition: Expr): Code | undefined {
  const { operator, bound } = boundOf(rewriter, condition) ?? {};
  if (!bound || (operator !== "=" && operator !== ">" && operator !== ">=")) return undefined;
  const value = asNumber(rewrite(rewriter, bound));
  if (operator === "=" && /^\d+$/.test(value.literal ?? "")) return Number(value.literal) === 1 ? "1" : "0";
  return sql`CASE WHEN 1 ${operator} ${operand(value)} THEN ${operator === "=" ? "1" : "NULL"} ELSE 0 END`;
}

/**
 * A row that fails leaves ROWNUM where it was, so all later ones fail too. The count is therefore one less than the
 * first number that fails, and that is 1 or lies at one of the bounds.
 */
function firstFailure(rewriter: Rewriter, condition: Expr): Code {
  const tests = descendants(condition).filter(
    (expr): expr is Comparison =>
      expr.kind === "compare" && [expr.left, ...expr.others].some((side) => isRownum(rewriter, side)),
  );
  const sides = tests.flatMap((test) => [test.left, ...test.others]);
  const bounds = sides.filter((side) => !isRownum(rewriter, side));
  const rownums = rownumsIn(rewriter, condition);
  const isPlain =
    rownums.length === sides.length - bounds.length && tests.every(({ others }) => others[0]?.kind !== "subquery");
  if (!isPlain) rewriter.refuse(condition, "a condition on a value computed from ROWNUM");
  const numbers = bounds.map((bound) => sql`floor(${asNumeric(rewrite(rewriter, bound)).code})`);
  const candidates = joined(["1", ...numbers, ...numbers.map((number) => sql`${number} + 1`)]);
  const test = rewriter.scoped(() => {
    for (const rownum of rownums) rewriter.substitute(rownum, { code: "candidate", type: BIGINT });
    return rewrite(rewriter, condition).code;
  });
  return sql`(SELECT min(candidate) - 1 FROM unnest(ARRAY[${candidates}]) candidate WHERE candidate >= 1 AND (${test}) IS NOT TRUE)`;
}

/** `ROWNUM <= n OR …`: the first n rows all pass, so each row's place says whether it is among them. */
function admitsOthers(rewriter: Rewriter, condition: Expr): boolean {
  const inner = withoutParentheses(condition);
  const admits = (item: Expr): boolean =>
    rownumsIn(rewriter, item).length === 0 || leadingCount(rewriter, item) !== undefined;
  return inner.kind === "or" && inner.items.every(admits);
}

export function takeRowLimit(rewriter: Rewriter, all: readonly Expr[]): RowLimit | undefined {
  const conjuncts = all.filter((conjunct) => rownumsIn(rewriter, conjunct).length > 0);
  const [at, second] = conjuncts;
  if (!at) return undefined;
  const unsteady = conjuncts.find((conjunct) => !isSteady(rewriter, conjunct));
  if (unsteady) {
    if (second || !admitsOthers(rewriter, unsteady))
      rewriter.refuse(unsteady, "a condition that compares ROWNUM with a column");
    return { at, conjuncts, filter: unsteady };
  }
  const counts = conjuncts.map(
    (conjunct) =>
      leadingCount(rewriter, conjunct) ?? countByFirstRow(rewriter, conjunct) ?? firstFailure(rewriter, conjunct),
  );
  return { at, conjuncts, count: second ? sql`LEAST(${joined(counts)})` : counts[0] };
}
