import { commonType, isText, TEXT, type Type, UNKNOWN } from "../catalog/types.ts";
import type { Token } from "../syntax/scanner.ts";
import type { Expr, Pivot, Unpivot } from "../syntax/tree.ts";
import { descendants, folded, foldedText, lastPart } from "../syntax/walk.ts";
import { type Binder, innerScope, type Scope } from "./binder.ts";
import type { Columns, ResultColumn } from "./binding.ts";
import { matchComparison } from "./conversion.ts";
import { bindEach } from "./expression.ts";
import { bindSource } from "./query.ts";

export const oracleName = (token: Token): string => (token.kind === "quoted" ? token.value : token.value.toUpperCase());

/** A column for each case and aggregate. A case without an alias is named by its literals, quotes and all. */
function pivotedColumns(binder: Binder, { aggregates, keys, cases }: Pivot): ResultColumn[] {
  for (const [index, key] of keys.entries()) {
    matchComparison(
      binder,
      key,
      cases.flatMap(({ values }) => values[index] ?? []),
    );
  }
  const spelled = ({ start, end }: Expr): string =>
    binder.source.tokens
      .slice(start, end)
      .map((token) => (token.kind === "word" ? token.key : token.text))
      .join("");
  return cases.flatMap(({ values, alias }) =>
    aggregates.map((aggregate) => {
      const parts = alias ? [oracleName(alias)] : values.map(spelled);
      if (aggregate.alias) parts.push(oracleName(aggregate.alias));
      return { name: foldedText(parts.join("_")), type: binder.typeOf(aggregate.value) };
    }),
  );
}

function unpivotedColumns(binder: Binder, { measures, keys, cases }: Unpivot): ResultColumn[] {
  const typeOf = (expr: Expr | undefined, otherwise: Type): Type => (expr ? binder.typeOf(expr) : otherwise);
  const labelType = (index: number): Type => {
    const type = commonType(cases.map(({ labels }) => typeOf(labels[index], TEXT)));
    return isText(type) ? { ...type, family: "text" } : type;
  };
  const measureType = (index: number): Type => commonType(cases.map(({ columns }) => typeOf(columns[index], UNKNOWN)));
  return [
    ...keys.map((key, index) => ({ name: folded(key), type: labelType(index) })),
    ...measures.map((measure, index) => ({ name: folded(measure), type: measureType(index) })),
  ];
}

/** The input's columns that the clause does not mention, and then those that it makes. */
export function bindTurning(binder: Binder, outer: Scope, turning: Pivot | Unpivot): Columns {
  const input = bindSource(binder, outer, turning.input);
  if (!input.complete || input.columns.some(({ name }) => name === undefined)) {
    binder.refuse(turning.input, `${turning.kind.toUpperCase()} of rows whose column names are not all known`);
  }
  const expressions =
    turning.kind === "pivot"
      ? [
          ...turning.aggregates.map(({ value }) => value),
          ...turning.keys,
          ...turning.cases.flatMap(({ values }) => values),
        ]
      : turning.cases.flatMap(({ columns, labels }) => [...columns, ...labels]);
  bindEach(binder, innerScope(outer, [input]), expressions);
  const mentioned = expressions
    .flatMap((expr) => descendants(expr))
    .flatMap((expr) => (expr.kind === "name" ? [lastPart(expr.name)] : []));
  const kept = input.columns.filter(({ name = "" }) => !mentioned.includes(name));
  const made = turning.kind === "pivot" ? pivotedColumns(binder, turning) : unpivotedColumns(binder, turning);
  return { columns: [...kept, ...made], complete: true };
}
