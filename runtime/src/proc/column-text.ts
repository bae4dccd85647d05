import { formatDate, TIMESTAMP_TZ_FORMAT } from "../../../oracle/formats/date-text.ts";
import { formatInterval } from "../../../oracle/formats/interval-text.ts";
import { isExactNumberType, OID } from "../sql/type-oids.ts";
import { type ByteString, encode } from "../text/encoding.ts";
import { fittedText, parseDecimal } from "./number-format.ts";
import { STORED_NUL } from "./read-field.ts";

/** How a session writes dates and numbers as text. */
export interface Nls {
  readonly dateFormat: string;
  readonly timestampFormat: string;
  readonly dateLanguage: string;
  readonly decimalPoint: string;
}

export const AMERICAN: Nls = {
  dateFormat: "DD-MON-RR",
  timestampFormat: "DD-MON-RR HH.MI.SSXFF AM",
  dateLanguage: "AMERICAN",
  decimalPoint: ".",
};

export const isNumberType = (type: number): boolean =>
  isExactNumberType(type) || type === OID.float8 || type === OID.float4;

export const isDateType = (type: number | undefined): boolean =>
  type === OID.timestamp || type === OID.date || type === OID.timestamptz;

/** The type of a result column, with the modifier that tells its precision. */
export interface ColumnType {
  readonly type: number;
  readonly modifier: number;
  /** 0 for an expression. */
  readonly table?: number;
}

export const AS_TEXT: ColumnType = { type: OID.text, modifier: -1 };

/** Oracle's DATE is a timestamp too in PostgreSQL; only a declared fraction marks a TIMESTAMP. */
function dateText(value: ByteString, { type, modifier }: ColumnType, nls: Nls): string {
  if (modifier <= 0) return formatDate(value, nls.dateFormat, nls.dateLanguage);
  const mask = type === OID.timestamptz ? TIMESTAMP_TZ_FORMAT : nls.timestampFormat;
  return formatDate(value, mask, nls.dateLanguage, { fractionDigits: modifier, decimalPoint: nls.decimalPoint });
}

const YEAR_AND_MONTH = 0b110;
const ALL_FIELDS = 0x7f_ff;

/** An interval's modifier has a bit for each of its fields, above 16 bits of precision. */
function intervalText(value: ByteString, { modifier, table }: ColumnType): ByteString {
  const inMonths = ((modifier >> 16) & ~YEAR_AND_MONTH) === 0;
  // Oracle gives a computed interval the widest leading field.
  const isComputed = table === 0 && ((modifier >> 16) & ALL_FIELDS) === ALL_FIELDS;
  return formatInterval(value, inMonths, Math.min(modifier & 0xffff, 6), isComputed ? 9 : 2);
}

/** A column's value as Oracle delivers it to a text variable with `room` bytes. It may be longer than that. */
export function columnText(value: ByteString, column: ColumnType, nls: Nls, room: number): ByteString {
  const { type } = column;
  if (isNumberType(type)) return fittedText(parseDecimal(value), room).replace(".", nls.decimalPoint);
  if (isDateType(type)) return encode(dateText(value, column, nls));
  if (type === OID.interval) return intervalText(value, column);
  if (type === OID.bytea) return value.slice(2).toUpperCase();
  return value === STORED_NUL ? "\0" : value;
}

/** A column's value as it is delivered to a RAW variable. */
export function columnBytes(value: ByteString, { type }: ColumnType): ByteString {
  return type === OID.bytea ? Buffer.from(value.slice(2), "hex").toString("latin1") : value;
}
