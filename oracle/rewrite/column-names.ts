import type { Code } from "../print/code.ts";
import { quoteName } from "../print/names.ts";
import type { Expr, SelectItem } from "../syntax/tree.ts";
import { firstSelect, folded, lastPart, withoutParentheses } from "../syntax/walk.ts";
import { isAggregate } from "./aggregate.ts";
import { columnName } from "./query.ts";
import type { Rewriter } from "./rewriter.ts";
import type { QueryBlock } from "./select.ts";

/** The keywords that PostgreSQL takes as a column's alias only after AS. */
const NEEDS_AS = /^(YEAR|MONTH|DAY|HOUR|MINUTE|SECOND|FILTER|OVER|PRECISION|VARYING|WITHIN|WITHOUT|CHARACTER|CHAR|TO)$/;

/** PostgreSQL names an expression after its function, or after the column in its cast, ELSE or subquery. */
function borrowedNames(rewriter: Rewriter, given: Expr | undefined): string[] {
  const expr = given && withoutParentheses(given);
  switch (expr?.kind) {
    case "name":
      return [lastPart(expr.name)];
    case "case":
      return borrowedNames(rewriter, expr.results.at(-1));
    case "cast":
    case "unary":
      return borrowedNames(rewriter, expr.operand);
    case "call": {
      const { name, args } = expr;
      return [lastPart(name), ...(isAggregate(rewriter, expr) ? [] : borrowedNames(rewriter, args.at(-1)))];
    }
    case "subquery": {
      const [item] = firstSelect(expr.query).items;
      return item?.alias ? [folded(item.alias)] : borrowedNames(rewriter, item?.value);
    }
    default:
      return [];
  }
}

/** The names that PostgreSQL would look for among a block's result columns. */
function soughtNames({ binding, source }: Rewriter, { select, query, use }: QueryBlock): string[] {
  const keys = (query?.orderBy?.items ?? []).map(({ value }) => withoutParentheses(value));
  const sorted = keys.flatMap((key) =>
    key.kind === "name" && key.name.parts.length === 1 ? [lastPart(key.name)] : [],
  );
  if (!use.isTable) return sorted;
  const outside = [...binding.meanings.keys()].filter(({ start }) => start < select.start || start >= select.end);
  const quoted = source.tokens.filter(({ kind }) => kind === "quoted").map(folded);
  return [...sorted, ...quoted, ...outside.flatMap((expr) => (expr.kind === "name" ? [lastPart(expr.name)] : []))];
}

/** Gives what must follow each value for its column to have the name that it had, or that is wanted, and no other. */
export function namingIn(
  rewriter: Rewriter,
  block: QueryBlock,
): (item: SelectItem, position: number, isConverted: boolean) => Code {
  const { use } = block;
  const sought = new Set(soughtNames(rewriter, block));
  return ({ value, alias }, position, isConverted) => {
    if (alias) return rewriter.source.at(value.end).key !== "AS" && NEEDS_AS.test(alias.key) ? " AS" : "";
    const inner = withoutParentheses(value);
    if (inner.kind === "name") {
      const name = lastPart(inner.name);
      const isRenamed = rewriter.binding.meanings.get(inner)?.kind !== "column" || (isConverted && use.isTable);
      const isRead = use.isTable || !(use.delivered || use.conversions || use.rowPlaces || use.onlyExistence);
      return isRenamed && (isRead || use.namesColumns) ? ` AS ${quoteName(name)}` : "";
    }
    // Oracle names it by its text.
    const tokens = rewriter.source.tokens.slice(value.start, value.end);
    const own = tokens.map(({ text }) => text.toLowerCase()).join("");
    if (sought.has(own)) return ` AS ${quoteName(own)}`;
    const misleads = borrowedNames(rewriter, inner).some((name) => sought.has(name));
    return use.namesColumns || misleads ? ` AS ${columnName(position)}` : "";
  };
}
