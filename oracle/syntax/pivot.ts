import { parseValue } from "./expression.ts";
import type { Reader } from "./reader.ts";
import type { Token } from "./scanner.ts";
import type { Expr, Pivot, Source, Unpivot } from "./tree.ts";

const oneOrList = <T>(reader: Reader, read: () => T): T[] => (reader.sees("(") ? reader.list(read) : [read()]);

function parseAlias(reader: Reader): Token | undefined {
  return reader.accept("AS") || (reader.seesIdentifier() && !reader.sees("FOR")) ? reader.identifier() : undefined;
}

function parseColumn(reader: Reader): Expr {
  const name = reader.name();
  return { kind: "name", name, outer: false, start: name.start, end: name.end };
}

function parsePivot(reader: Reader, input: Source): Pivot {
  const aggregates = reader.commaSeparated(() => ({ value: parseValue(reader), alias: parseAlias(reader) }));
  reader.expect("FOR");
  const keys = oneOrList(reader, () => parseColumn(reader));
  reader.expect("IN");
  const cases = reader.list(() => ({ values: oneOrList(reader, () => parseValue(reader)), alias: parseAlias(reader) }));
  return { kind: "pivot", input, aggregates, keys, cases };
}

function parseUnpivot(reader: Reader, input: Source, keepsNulls: boolean): Unpivot {
  const measures = oneOrList(reader, () => reader.identifier());
  reader.expect("FOR");
  const keys = oneOrList(reader, () => reader.identifier());
  reader.expect("IN");
  const cases = reader.list(() => ({
    columns: oneOrList(reader, () => parseColumn(reader)),
    labels: reader.accept("AS") ? oneOrList(reader, () => parseValue(reader)) : [],
  }));
  return { kind: "unpivot", input, keepsNulls, measures, keys, cases };
}

export const seesPivot = (reader: Reader): boolean =>
  reader.seesOneOf("PIVOT", "UNPIVOT") && ["(", "XML", "INCLUDE", "EXCLUDE"].includes(reader.peek(1).key);

/** PIVOT or UNPIVOT of the rows of `input`. */
export function parseTurning(reader: Reader, input: Source): Pivot | Unpivot {
  if (reader.sees("PIVOT", "XML")) reader.refuse("PIVOT XML");
  if (reader.next().key === "PIVOT") return reader.parenthesized(() => parsePivot(reader, input));
  const keepsNulls = reader.acceptOneOf("INCLUDE NULLS", "EXCLUDE NULLS") === "INCLUDE NULLS";
  return reader.parenthesized(() => parseUnpivot(reader, input, keepsNulls));
}
