import { bind } from "../bind/bind.ts";
import type { Binding, Conversion } from "../bind/binding.ts";
import { type Catalog, NO_CATALOG } from "../catalog/catalog.ts";
import { hasFraction, isMoment, isText, type Type } from "../catalog/types.ts";
import { Refusal } from "../constructs.ts";
import { spellingOf } from "../rewrite/type-spelling.ts";
import type { SourceText } from "../syntax/reader.ts";
import { parse } from "../syntax/statement.ts";
import type { Expr, Query, SelectItem, Span } from "../syntax/tree.ts";
import { dotted, lastToken, selectsOf, tokenAt } from "../syntax/walk.ts";

/** Text to put at an offset, in place of `length` characters. */
interface Splice {
  readonly offset: number;
  readonly length: number;
  readonly text: string;
}

/** Text around a part of the statement, or in its place. */
type Change = readonly [span: Span, before: string, after: string, replaces?: true];

/** PostgreSQL would round the fraction that Oracle drops. */
const mayRound = (conversion: Conversion | undefined, type: Type): boolean =>
  conversion?.kind === "store" && conversion.type.family === "date" && (hasFraction(type) || type.family === "unknown");

/** The helper that a value needs for the conversion that its place asks for. */
type Remedy = (conversion: Conversion | undefined, type: Type) => string | undefined;

const truncation: Remedy = (conversion, type) => (mayRound(conversion, type) ? "as_date" : undefined);

const reading: Remedy = (conversion, type) => {
  if (!isText(type) || !conversion || conversion.kind === "argument") return undefined;
  return conversion.type.family === "number" ? "to_number" : isMoment(conversion.type) ? "to_date" : undefined;
};

const applying = (expr: Expr, helper: string | undefined): Change[] =>
  helper && expr.kind !== "host" ? [[expr, `ora.${helper}(`, ")"]] : [];

function callChanges(binding: Binding, call: Expr): Change[] {
  if (call.kind !== "call") return [];
  const types = call.args.map((arg) => binding.typeOf(arg));
  const [first] = types;
  const name = dotted(call.name);
  if (name === "ora.minus" && types.every(isMoment) && types.some(hasFraction))
    return [[call.name, "ora.difference", "", true]];
  if (name !== "ora.to_char" || !first) return [];
  const [, mask] = call.args;
  if (mask) {
    const { scale = 6 } = first;
    const hasOwnDigits = hasFraction(first) && scale !== 6 && mask.kind === "string" && /FF/i.test(mask.token.value);
    return hasOwnDigits ? [[mask, "ora.fraction_mask(", `, ${scale})`]] : [];
  }
  const printedBy = (helper: string, ...more: readonly (number | boolean)[]): Change[] => [
    [call.name, helper, "", true],
    [tokenAt(call.argsEnd - 1), `, ${more.join(", ")})`, "", true],
  ];
  if (hasFraction(first)) return printedBy("ora.timestamp_text", first.scale ?? 6);
  const isElapsed = first.inMonths === false && first.precision === 9;
  return isElapsed ? printedBy("ora.interval_text", false, 9, first.scale ?? 0) : [];
}

function deliveryChanges(
  binding: Binding,
  query: Query,
  conversions: readonly (Conversion | undefined)[],
  remedy: Remedy,
): Change[] {
  const selects = selectsOf(query);
  if (selects.every(({ items }) => items.every(({ value }) => value.kind !== "star"))) {
    const values = selects.flatMap(({ items }) =>
      items.map(({ value }, index) => ({ value, conversion: conversions[index] })),
    );
    return values.flatMap(({ value, conversion }) => applying(value, remedy(conversion, binding.typeOf(value))));
  }
  const { columns, complete } = binding.columnsOf(query);
  const names = columns.map((_, index) => `column_${index + 1}`);
  const values = columns.map(({ type }, index) => {
    const helper = remedy(conversions[index], type);
    return helper ? `ora.${helper}(${names[index]})` : names[index];
  });
  if (!complete || values.join() === names.join()) return [];
  return [[query, `SELECT ${values.join(", ")} FROM (`, `) converted (${names.join(", ")})`]];
}

/** A moment plus or minus an interval is of the moment's type. */
function fetchedType(binding: Binding, value: Expr): Type {
  const isSum = value.kind === "call" && ["ora.plus", "ora.minus"].includes(dotted(value.name));
  const [moment, span] = isSum ? value.args : [];
  const isShift = span && (span.kind === "foreign" || binding.typeOf(span).family === "interval");
  return moment && isShift ? fetchedType(binding, moment) : binding.typeOf(value);
}

/** The program tells a TIMESTAMP from a DATE by its declared fraction, which an expression lacks. */
function fetchChanges(binding: Binding, query: Query): Change[] {
  // DISTINCT lets ORDER BY name only what the list has.
  const selects = selectsOf(query).filter(({ distinct }) => !distinct || !query.orderBy);
  return selects.flatMap(({ items }) =>
    items.flatMap(({ value }): Change[] => {
      const type = fetchedType(binding, value);
      const isDeclared = value.kind === "name" || value.kind === "cast";
      const { inMonths, precision, scale = 6 } = type;
      const isShortElapsed = inMonths === false && precision === 9 && scale < 6;
      const spelling = hasFraction(type) ? spellingOf(type) : isShortElapsed ? `interval(${scale})` : undefined;
      return spelling && !isDeclared ? [[value, "CAST(", ` AS ${spelling})`]] : [];
    }),
  );
}

function conversionChanges(binding: Binding, remedy: Remedy): Change[] {
  return [
    ...[...binding.deliveries].flatMap(([query, conversions]) => deliveryChanges(binding, query, conversions, remedy)),
    ...[...binding.conversions].flatMap(([expr, conversion]) =>
      applying(expr, remedy(conversion, binding.typeOf(expr))),
    ),
  ];
}

/** Binds a translated statement to the live tables, and makes the changes that this shows to be needed. */
function rebound(
  text: string,
  catalog: Catalog,
  changesFor: (binding: Binding, source: SourceText, query?: Query) => Change[],
): string {
  try {
    const parsed = parse(text, "postgresql");
    const { tree } = parsed.statement;
    const query = tree.kind === "query" ? tree : undefined;
    const changes = changesFor(bind(parsed, { catalog }, "postgresql"), parsed.source, query);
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

/**
 * A statement that was translated without a schema takes every timestamp column for a DATE. This corrects it where a
 * TIMESTAMP is printed, fetched, subtracted, or stored in a DATE.
 */
export function refit(text: string, catalog: Catalog, { isFetched = true } = {}): string {
  return rebound(text, catalog, (binding, _, query) => [
    ...(isFetched && query ? fetchChanges(binding, query) : []),
    ...conversionChanges(binding, truncation),
    ...[...binding.types.keys()].flatMap((expr) => callChanges(binding, expr)),
  ]);
}

/** Converts all text that meets a number or a date, for an error that points only at a whole row or at a `*`. */
export function convertRows(text: string, catalog: Catalog): string {
  return rebound(text, catalog, (binding) => conversionChanges(binding, reading));
}

/** The column keeps its name. */
function named({ value, alias }: SelectItem, helper: string): Change[] {
  const name = !alias && value.kind === "name" ? ` AS ${lastToken(value.name).text}` : "";
  return [[value, `ora.${helper}(`, `)${name}`]];
}

/**
 * Converts a column of the operands before the one at `offset`. Oracle unites no text with a number or a date, so what
 * PostgreSQL has taken for text there is NULL.
 */
export function convertEarlierOperands(text: string, offset: number, helper: string): string {
  return rebound(text, NO_CATALOG, (binding, source) => {
    const isThere = ({ start, end }: Span): boolean =>
      source.at(start).offset <= offset && offset < source.at(end).offset;
    const unions = [...binding.results.keys()].filter((query) => query.kind === "query" && query.operators.length > 0);
    const candidates = unions.map((query) => {
      const selects = selectsOf(query);
      const at = selects.findIndex(({ items }) => items.some(isThere));
      const column = selects[at]?.items.findIndex(isThere) ?? 0;
      const earlier = selects.slice(0, Math.max(at, 0)).map(({ items }) => items);
      if (earlier.flat().some(({ value }) => value.kind === "star")) return [];
      return earlier.flatMap((items) => (items[column] ? named(items[column], helper) : []));
    });
    return candidates.find((changes) => changes.length > 0) ?? [];
  });
}
