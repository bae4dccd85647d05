import type { Relation } from "../bind/binding.ts";
import { oracleName } from "../bind/pivot.ts";
import { type Code, joined, sql } from "../print/code.ts";
import { quoteName, quoteText } from "../print/names.ts";
import type { Expr, Pivot, Unpivot } from "../syntax/tree.ts";
import { lastToken } from "../syntax/walk.ts";
import { isAggregate } from "./aggregate.ts";
import { rewrite, unconverted } from "./expression.ts";
import { place } from "./from.ts";
import type { Rewriter } from "./rewriter.ts";
import { operand, typed } from "./value.ts";

function caseTest(rewriter: Rewriter, keys: readonly Expr[], values: readonly Expr[]): Code {
  const tests = keys.map((key, index) => {
    const given = values.length === keys.length ? values[index] : undefined;
    const value = rewrite(rewriter, given ?? rewriter.reject(key, "PIVOT needs one value for each column after FOR"));
    return sql`${operand(rewrite(rewriter, key))} ${value.type.family === "null" ? "IS NULL" : ["= ", operand(value)]}`;
  });
  return joined(tests, " AND ");
}

/** An aggregate of the rows that pass a test. It is given NULL for the others, which it skips. */
function aggregateWhere(rewriter: Rewriter, aggregate: Expr, test: Code): Code {
  const isPlain = isAggregate(rewriter, aggregate) && (!aggregate.within || aggregate.name.parts[0].key === "LISTAGG");
  const first = isPlain && !aggregate.within?.keep ? aggregate.args[0] : undefined;
  if (!first) return rewriter.refuse(aggregate, "this aggregate in PIVOT");
  if (first.kind === "star") return sql`count(CASE WHEN ${test} THEN 1 END)`;
  return rewriter.scoped(() => {
    const { code, type, fullLength } = typed(unconverted(rewriter, first));
    rewriter.substitute(first, { code: sql`CASE WHEN ${test} THEN ${code} END`, type, fullLength });
    return rewrite(rewriter, aggregate).code;
  });
}

function pivoted(rewriter: Rewriter, { input, aggregates, keys, cases }: Pivot, names: readonly string[]): Code {
  const values = cases.flatMap((one) =>
    aggregates.map(({ value }) => aggregateWhere(rewriter, value, caseTest(rewriter, keys, one.values))),
  );
  const kept = names.slice(0, -values.length);
  const made = values.map((value, index) => sql`${value} AS ${names[kept.length + index] ?? ""}`);
  const grouping = kept.length > 0 ? ` GROUP BY ${kept.join(", ")}` : "";
  return sql`SELECT ${joined([...kept, ...made])} FROM ${place(rewriter, input).code}${grouping}`;
}

function unpivoted(rewriter: Rewriter, unpivot: Unpivot, names: readonly string[]): Code {
  const { input, keepsNulls, measures, keys, cases } = unpivot;
  const rows = cases.map(({ columns, labels }) => {
    if (columns.length !== measures.length || (labels.length > 0 && labels.length !== keys.length)) {
      rewriter.reject(input, "the lists of UNPIVOT differ in length");
    }
    const ownName = columns
      .map((column) => (column.kind === "name" ? oracleName(lastToken(column.name)) : ""))
      .join("_");
    const defaults = labels.length > 0 ? [] : keys.map(() => quoteText(ownName));
    return sql`(${joined([...defaults, ...[...labels, ...columns].map((expr) => rewrite(rewriter, expr).code)])})`;
  });
  const { label, code } = place(rewriter, input);
  const holder = rewriter.freshName("unpivoted");
  const kept = names.slice(0, -(keys.length + measures.length));
  const made = names.slice(kept.length);
  const list = [...kept.map((name) => `${label}.${name}`), `${holder}.*`].join(", ");
  const values = made.slice(keys.length).map((name) => `${holder}.${name}`);
  const filter = keepsNulls ? "" : ` WHERE num_nonnulls(${values.join(", ")}) > 0`;
  return sql`SELECT ${list} FROM ${code}, LATERAL (VALUES ${joined(rows)}) ${holder} (${made.join(", ")})${filter}`;
}

/** The query that gives the rows of a PIVOT or an UNPIVOT. */
export function rewriteTurning(rewriter: Rewriter, turning: Pivot | Unpivot, { columns }: Relation): Code {
  rewriter.note("spelling", turning.input, "emulated", `${turning.kind.toUpperCase()} becomes a subquery`);
  const names = columns.map(({ name = "" }) => quoteName(name));
  return turning.kind === "pivot" ? pivoted(rewriter, turning, names) : unpivoted(rewriter, turning, names);
}
