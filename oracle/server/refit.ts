import { bind } from "../bind/bind.ts";
import type { Binding, Conversion } from "../bind/binding.ts";
import type { Catalog } from "../catalog/catalog.ts";
import { isMoment, type Type } from "../catalog/types.ts";
import { Refusal } from "../constructs.ts";
import { parse } from "../syntax/statement.ts";
import type { Expr, Query, Select } from "../syntax/tree.ts";
import { dotted, tokenAt } from "../syntax/walk.ts";

/** Text to put at an offset, in place of `length` characters. */
interface Splice {
  readonly offset: number;
  readonly length: number;
  readonly text: string;
}

/** Text around a part of the statement, or in its place. */
type Change = readonly [span: { start: number; end: number }, before: string, after: string, replaces?: true];

const hasFraction = ({ family }: Type): boolean => family === "timestamp" || family === "zoned";

/** PostgreSQL would round the fraction that Oracle drops. */
const mayRound = (conversion: Conversion | undefined, type: Type): boolean =>
  conversion?.kind === "store" && conversion.type.family === "date" && (hasFraction(type) || type.family === "unknown");

const truncating = (expr: Expr): Change[] => (expr.kind === "host" ? [] : [[expr, "ora.as_date(", ")"]]);

function callChanges(binding: Binding, call: Expr): Change[] {
  if (call.kind !== "call") return [];
  const types = call.args.map((arg) => binding.typeOf(arg));
  const [first, second] = types;
  const name = dotted(call.name);
  if (name === "ora.minus" && types.every(isMoment) && types.some(hasFraction))
    return [[call.name, "ora.difference", "", true]];
  if (name !== "ora.to_char" || !first || second) return [];
  const printedBy = (helper: string, ...more: readonly (number | boolean)[]): Change[] => [
    [call.name, helper, "", true],
    [tokenAt(call.argsEnd - 1), `, ${more.join(", ")})`, "", true],
  ];
  if (hasFraction(first)) return printedBy("ora.timestamp_text", first.scale ?? 6);
  const isElapsed = first.inMonths === false && first.precision === 9;
  return isElapsed ? printedBy("ora.interval_text", false, 9, first.scale ?? 0) : [];
}

const selectsOf = (query: Query): Select[] =>
  query.operands.flatMap((operand) => (operand.kind === "query" ? selectsOf(operand) : [operand]));

function deliveryChanges(binding: Binding, query: Query, conversions: readonly (Conversion | undefined)[]): Change[] {
  const selects = selectsOf(query);
  if (selects.every(({ items }) => items.every(({ value }) => value.kind !== "star"))) {
    const values = selects.flatMap(({ items }) =>
      items.map(({ value }, index) => ({ value, conversion: conversions[index] })),
    );
    return values.flatMap(({ value, conversion }) =>
      mayRound(conversion, binding.typeOf(value)) ? truncating(value) : [],
    );
  }
  const { columns, complete } = binding.columnsOf(query);
  const names = columns.map((_, index) => `column_${index + 1}`);
  const values = columns.map(({ type }, index) =>
    mayRound(conversions[index], type) ? `ora.as_date(${names[index]})` : names[index],
  );
  if (!complete || values.join() === names.join()) return [];
  return [[query, `SELECT ${values.join(", ")} FROM (`, `) converted (${names.join(", ")})`]];
}

/**
 * A statement that was translated without a schema takes every timestamp column for a DATE. This binds its text to
 * the live tables, and corrects it where a TIMESTAMP is printed, subtracted, or stored in a DATE.
 */
export function refit(text: string, catalog: Catalog): string {
  try {
    const parsed = parse(text, "postgresql");
    const binding = bind(parsed, { catalog }, "postgresql");
    const changes = [
      ...[...binding.deliveries].flatMap(([query, conversions]) => deliveryChanges(binding, query, conversions)),
      ...[...binding.conversions].flatMap(([expr, conversion]) =>
        mayRound(conversion, binding.typeOf(expr)) ? truncating(expr) : [],
      ),
      ...[...binding.types.keys()].flatMap((expr) => callChanges(binding, expr)),
    ];
    const splices = changes.flatMap(([{ start, end }, before, after, replaces]): Splice[] => {
      const { offset } = parsed.source.at(start);
      const last = parsed.source.at(end - 1);
      const close = last.offset + last.text.length;
      if (replaces) return [{ offset, length: close - offset, text: before }];
      return [
        { offset, length: 0, text: ` ${before}` },
        { offset: close, length: 0, text: after },
      ];
    });
    return splices
      .toSorted((a, b) => a.offset - b.offset)
      .reduceRight(
        (rest, splice) => rest.slice(0, splice.offset) + splice.text + rest.slice(splice.offset + splice.length),
        text,
      );
  } catch (error) {
    if (error instanceof Refusal) return text;
    throw error;
  }
}
