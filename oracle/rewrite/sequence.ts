import { BIGINT } from "../catalog/types.ts";
import { type Code, joined, sql } from "../print/code.ts";
import { identifier, isPlainWord, quoteText } from "../print/names.ts";
import type { Token } from "../syntax/scanner.ts";
import type { Expr } from "../syntax/tree.ts";
import { descendants, folded, holds } from "../syntax/walk.ts";
import type { Rewriter } from "./rewriter.ts";
import type { Value } from "./value.ts";

/** A sequence that one row's expressions advance, with all its uses in them. */
interface Drawing {
  readonly path: readonly Token[];
  readonly first: Expr;
  readonly uses: Expr[];
  advances: boolean;
}

export function sequenceValue(rewriter: Rewriter, at: Expr, path: readonly Token[], advances: boolean): Value {
  const name = path.map((part) => (isPlainWord(part) ? folded(part) : identifier(part))).join(".");
  rewriter.note("sequence", at, "emulated", `uses the sequence ${name}`);
  return { code: `${advances ? "nextval" : "currval"}(${quoteText(name)})`, type: BIGINT };
}

export function drawingsIn(rewriter: Rewriter, row: readonly Expr[]): Drawing[] {
  const drawings = new Map<string, Drawing>();
  for (const expr of row.flatMap((item) => descendants(item))) {
    const meaning = rewriter.binding.meanings.get(expr);
    if (meaning?.kind !== "sequence") continue;
    const key = meaning.path.map(folded).join(".");
    const drawing = drawings.get(key) ?? { path: meaning.path, first: expr, uses: [], advances: false };
    drawing.uses.push(expr);
    drawing.advances ||= meaning.advances;
    drawings.set(key, drawing);
  }
  return [...drawings.values()].filter(({ advances }) => advances);
}

export const repeatedIn = (rewriter: Rewriter, row: readonly Expr[]): Drawing[] =>
  drawingsIn(rewriter, row).filter(({ uses }) => uses.length > 1);

/** The built-ins whose translations compute each argument exactly once. */
const STRAIGHT = new Set(["TO_CHAR", "TO_NUMBER", "LPAD", "RPAD", "SUBSTR", "MOD", "CONCAT", "LTRIM", "RTRIM"]);

function maySkipOrRepeat({ binding }: Rewriter, expr: Expr): boolean {
  const name = binding.builtInOf(expr);
  return expr.kind === "case" || (name !== undefined && !STRAIGHT.has(name));
}

/** Completes the value of one of a row's items. */
export type DrawnBefore = (item: Expr, value: Value) => Value;

/**
 * Makes each sequence advance once, in a row that PostgreSQL computes from left to right. A NEXTVAL that a function may
 * skip or repeat, as Oracle never does, is drawn before its item.
 */
export function drawOnce(rewriter: Rewriter, row: readonly Expr[], drawings = drawingsIn(rewriter, row)): DrawnBefore {
  const skippable: { at: Expr; number: Code }[] = [];
  for (const { path, first, uses } of drawings) {
    const holders = row.flatMap((item) => descendants(item)).filter((expr) => holds(expr, first));
    const isSure = !holders.some((expr) => maySkipOrRepeat(rewriter, expr));
    if (!isSure) skippable.push({ at: first, number: sequenceValue(rewriter, first, path, true).code });
    for (const use of uses) rewriter.substitute(use, sequenceValue(rewriter, use, path, isSure && use === first));
  }
  return (item, value) => {
    const numbers = skippable.filter(({ at }) => holds(item, at)).map(({ number }) => number);
    if (numbers.length === 0) return value;
    return { code: sql`CASE WHEN num_nulls(${joined(numbers)}) = 0 THEN ${value.code} END`, type: value.type };
  };
}

/** The same for a row that is computed in any order, where it serves only for the sequences that are named once. */
export function drawSingles(rewriter: Rewriter, row: readonly Expr[]): DrawnBefore {
  const singles = drawingsIn(rewriter, row).filter(({ uses }) => uses.length === 1);
  return drawOnce(rewriter, row, singles);
}

/** Gives each drawing a name, which `read` turns into what its uses become. The result defines those names. */
export function drawByName(
  rewriter: Rewriter,
  drawings: readonly Drawing[],
  read: (name: string) => string,
): { name: string; number: Code }[] {
  return drawings.map(({ path, first, uses }) => {
    const name = rewriter.freshName("drawn");
    for (const use of uses) rewriter.substitute(use, { code: read(name), type: BIGINT });
    return { name, number: sequenceValue(rewriter, first, path, true).code };
  });
}

/** Draws each number ahead of a single row whose columns PostgreSQL may compute in any order. Gives the WITH clause. */
export function drawAhead(rewriter: Rewriter, row: readonly Expr[]): Code {
  const drawn = drawByName(rewriter, repeatedIn(rewriter, row), (name) => `(TABLE ${name})`);
  const tables = drawn.map(({ name, number }) => sql`${name} AS (SELECT ${number})`);
  return tables.length > 0 ? sql`WITH ${joined(tables)} ` : "";
}
