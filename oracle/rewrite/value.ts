import type { ColumnKind } from "../schema.ts";

/** `float` also stands for a number whose PostgreSQL type is not known. */
export type ValueType = ColumnKind | "null" | "boolean" | "interval" | "cursor" | "struct";

/** A translated expression. */
export interface Value {
  readonly sql: string;
  readonly type: ValueType;
  /** A literal's content. */
  readonly literal?: string;
  /** A bind or literal that takes its PostgreSQL type from where it stands. */
  readonly untyped?: boolean;
  /** An integer of 64 bits, which a product will not overflow. */
  readonly wide?: boolean;
  /** A record with no named type. */
  readonly anonymous?: boolean;
  /** It needs parentheses to be an operand. */
  readonly compound?: boolean;
}

export const NULL_VALUE: Value = { sql: "NULL", type: "null", untyped: true };

export const isNumber = (type: ValueType): boolean => type === "integer" || type === "number" || type === "float";
export const isText = (type: ValueType): boolean => type === "text" || type === "char";
export const isDate = (type: ValueType): boolean => type === "date" || type === "day" || type === "zoned";

export function operand(value: Value): string {
  return value.compound ? `(${value.sql})` : value.sql;
}

export function cast(value: Value, sqlType: string, type: ValueType): Value {
  return { sql: `${operand(value)}::${sqlType}`, type };
}

export function callOf(name: string, type: ValueType, ...args: readonly Value[]): Value {
  return { sql: `${name}(${args.map((arg) => arg.sql).join(", ")})`, type };
}

/** For places where PostgreSQL cannot tell a bind's type. */
export function typed(value: Value): Value {
  if (!value.untyped || value.literal !== undefined) return value;
  return value.type === "char" ? cast(value, "bpchar", "char") : cast(value, "text", value.type);
}

/** Converts text as Oracle would. A value of unknown type is left for the server to judge. */
export function asNumber(value: Value): Value {
  if (!isText(value.type)) return value;
  if (value.literal !== undefined && /^\d{1,18}$/.test(value.literal)) {
    const sql = BigInt(value.literal).toString();
    return { sql, type: "integer", literal: sql };
  }
  return callOf("ora.to_number", "number", value);
}

/** A value that PostgreSQL takes as `numeric` with no loss, whatever its column's type. */
export function asNumeric(value: Value): Value {
  const number = asNumber(value);
  return number.type === "number" || number.type === "integer" ? number : cast(number, "numeric", "number");
}

/** A position or length. Oracle drops its fraction. */
export function asInteger(value: Value): Value {
  const number = asNumber(value);
  if (number.type === "null" || (number.type === "integer" && number.literal !== undefined)) return number;
  return cast(number.type === "integer" ? number : callOf("trunc", "number", asNumeric(number)), "integer", "integer");
}

/** Text with a CHAR's padding, a number without needless zeros, and a date in the session's format. */
export function asText(value: Value): Value {
  if (value.type === "text" || value.type === "null" || (value.type === "char" && value.untyped)) return value;
  if (value.type !== "integer") return callOf("ora.to_char", "text", value);
  if (value.literal === undefined) return cast(value, "text", "text");
  const literal = BigInt(value.literal).toString();
  return { sql: `'${literal}'`, type: "text", literal, untyped: true };
}

export function asDate(value: Value): Value {
  if (isText(value.type)) return callOf("ora.to_date", "date", value);
  return value.type === "zoned" || value.type === "null" ? cast(value, "timestamp", "date") : value;
}

const DATE_LIKE = /^\s*(?:\d{1,4}|[a-z]{3,9})[-/. ]+\w{1,9}[-/., ]+\d{1,4}(?:$|[\s:])/i;

const RAW_LIKE = /^(?=.*[a-f])(?:[\da-f]{2}){8,}$/i;

/** The value as it is stored in, or passed as, something of the type `target`. */
export function convertTo(value: Value, target: ValueType): Value {
  if (isNumber(target)) return asNumber(value);
  if (isDate(target)) return isText(value.type) ? asDate(value) : value;
  if (isText(target)) return value.type === target || value.untyped ? value : asText(value);
  if (target === "raw" && isText(value.type)) return callOf("ora.hextoraw", "raw", value);
  // Left untyped, it would be read by PostgreSQL's rules. As text, a date or RAW column refuses it and it gets mended.
  if (
    target === "unknown" &&
    isText(value.type) &&
    [DATE_LIKE, RAW_LIKE].some((shape) => shape.test(value.literal ?? ""))
  )
    return cast(value, "text", "text");
  return value;
}

/** The type of a choice among values of these types. */
export function commonType(types: readonly ValueType[]): ValueType {
  const present = types.filter((type) => type !== "null");
  const [first = "null"] = present;
  if (present.every((type) => type === first)) return first;
  if (present.some(isDate)) return present.includes("zoned") ? "zoned" : "date";
  if (isText(first)) return "text";
  if (present.some(isNumber))
    return present.every((type) => type === "integer" || type === "number") ? "number" : "float";
  return "unknown";
}

/** Converts the results of NVL, DECODE and the like to the type of the first. */
export function alike(values: readonly Value[]): { values: Value[]; type: ValueType } {
  const lead = values.find((value) => value.type !== "null")?.type ?? "null";
  const converted = values.map((value) => convertTo(value, isText(lead) ? "text" : lead));
  return { values: converted, type: commonType(converted.map((value) => value.type)) };
}

/** Like `convertTo`. A C integer `truncates` where a PostgreSQL one would round. */
export function storedAs(value: Value, target: ValueType, truncates = false): Value {
  const converted = convertTo(value, target);
  const isWhole = converted.type === "integer" || converted.type === "null";
  return truncates && target === "integer" && !isWhole ? callOf("trunc", "number", asNumeric(converted)) : converted;
}
