import pg from "pg";
import type { Finding, Rule } from "../../rules/rule.ts";
import { smallHostVariable } from "../../rules/schema/small-host-variable.ts";
import { typeMismatch } from "../../rules/schema/type-mismatch.ts";
import { counted } from "../wording.ts";
import type { Column } from "./server.ts";

export type Problem = readonly [rule: Rule, message: string];
type Target = NonNullable<Finding["targets"]>[number];

const { BPCHAR, BYTEA, DATE, INT2, INT4, INT8, NUMERIC, TIMESTAMP, TIMESTAMPTZ, UUID, VARCHAR } = pg.types.builtins;

/** The digits of the greatest value. */
const INTEGER_COLUMNS = new Map<number, readonly [name: string, digits: number]>([
  [INT2, ["smallint", 4.5]],
  [INT4, ["integer", 9.5]],
  [INT8, ["bigint", 18.5]],
]);
const INTEGER_VARIABLES: Readonly<Record<string, number>> = { short: 4.5, int: 9.5, long: 18.5 };
const NO_NUMBERS = new Map<number, string>([
  [DATE, "date"],
  [TIMESTAMP, "timestamp"],
  [TIMESTAMPTZ, "timestamp with time zone"],
  [BYTEA, "bytea"],
  [UUID, "uuid"],
]);
/** A type modifier counts the length word of the value too. */
const HEADER = 4;

function digitsOf({ dataTypeID, dataTypeModifier }: Column, isStored: boolean): readonly [string, number] | undefined {
  // count(*) is a bigint, however few rows there are.
  if (dataTypeID !== NUMERIC || dataTypeModifier < HEADER)
    return isStored ? INTEGER_COLUMNS.get(dataTypeID) : undefined;
  const [precision, scale] = [(dataTypeModifier - HEADER) >> 16, (dataTypeModifier - HEADER) & 0x7ff];
  return [`numeric(${precision}, ${scale})`, precision - scale];
}

function problemWith(column: Column, { name, type, capacity }: Target): Problem | undefined {
  const length = column.dataTypeModifier - HEADER;
  const isText = column.dataTypeID === VARCHAR || column.dataTypeID === BPCHAR;
  if (isText && capacity !== undefined && capacity < length)
    return [
      smallHostVariable,
      `${name} holds ${counted(capacity, "byte")}, but ${column.name} can have ${length} characters`,
    ];
  const arithmetic = /^(?:unsigned )?(short|int|long|float|double)\b[^*]*$/.exec(type)?.[1];
  if (arithmetic === undefined) return undefined;
  const noNumber = NO_NUMBERS.get(column.dataTypeID);
  if (noNumber && arithmetic !== "long") return [typeMismatch, `${name} is ${type}, but ${column.name} is ${noNumber}`];
  const [columnType, digits = 0] = digitsOf(column, column.tableID !== 0) ?? [];
  return digits > (INTEGER_VARIABLES[arithmetic] ?? Infinity)
    ? [smallHostVariable, `${name} is ${type}, but ${column.name} is ${columnType}`]
    : undefined;
}

/** Compares what a statement delivers with the host variables that take it. */
export function targetProblems(columns: readonly Column[], targets: readonly Target[], isOracle: boolean): Problem[] {
  // Pro*C may leave columns unread.
  if (columns.length < targets.length || (columns.length > targets.length && !isOracle))
    return [[typeMismatch, `${counted(columns.length, "column")} for ${counted(targets.length, "host variable")}`]];
  return targets.map((target, at) => problemWith(columns[at]!, target)).filter((problem) => problem !== undefined);
}
