import { type Code, type Edit, joined, sql } from "../print/code.ts";
import { after, before, childrenOf, descendants } from "../syntax/walk.ts";
import { isAggregate } from "./aggregate.ts";
import { unconverted } from "./expression.ts";
import type { Rewriter } from "./rewriter.ts";
import type { QueryBlock } from "./select.ts";

export function hasNestedAggregates(rewriter: Rewriter, { outputs }: QueryBlock): boolean {
  return outputs.some(
    (outer) =>
      isAggregate(rewriter, outer) &&
      descendants(outer).some((inner) => inner !== outer && isAggregate(rewriter, inner)),
  );
}

/** An aggregate of an aggregate works over the groups, so these move into a subquery that gives its arguments. */
export function nestedAggregateEdits(rewriter: Rewriter, block: QueryBlock): Edit[] {
  if (!hasNestedAggregates(rewriter, block)) return [];
  const { select } = block;
  if (!select.groupBy) rewriter.reject(select, "an aggregate of an aggregate needs GROUP BY");
  rewriter.note("spelling", select, "emulated", "an aggregate of an aggregate reads the groups from a subquery");
  const columns: Code[] = [];
  const pending = select.items.map(({ value }) => value);
  for (const expr of pending) {
    if (!isAggregate(rewriter, expr)) {
      pending.push(...childrenOf(expr));
      continue;
    }
    for (const arg of childrenOf(expr).filter(({ kind }) => !["star", "string", "number"].includes(kind))) {
      const { code, type, fullLength } = unconverted(rewriter, arg);
      const name = rewriter.freshName("of_group");
      columns.push(sql`${code} AS ${name}`);
      rewriter.substitute(arg, { code: name, type, fullLength });
    }
  }
  return [
    [before(select.from), sql` FROM (SELECT ${joined(columns)}`],
    [after(select), ") grouped"],
  ];
}
