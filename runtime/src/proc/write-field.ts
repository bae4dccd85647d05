import type { Block } from "../memory/block.ts";
import { NO_LIMIT, textLength } from "../memory/words.ts";
import { plainDecimal } from "../sql/plain-number.ts";
import { putBytes } from "../text/c-string.ts";
import { type ByteString, decode } from "../text/encoding.ts";
import { columnBytes, columnText, type ColumnType, isDateType, isNumberType, type Nls } from "./column-text.ts";
import { Field, UNKNOWN_SIZE } from "./field.ts";
import type { Layout } from "./layouts.ts";
import { packNumber, parseDecimal, wholePart } from "./number-format.ts";
import { OraError } from "./ora-error.ts";
import { readInteger } from "./read-field.ts";

const BLANK = 0x20;
const LONGEST_CHARACTER = 4;
const LARGEST_INDICATOR = 0x7fff;
const UNKNOWN_LENGTH = -2;
const TIMESTAMP = /^(\d+)-(\d+)-(\d+)(?: (\d+):(\d+):(\d+))?.*?( BC)?$/;
const ENDS_INSIDE_CHARACTER = /[\udc80-\udcff]$/u;

export function writeInteger(block: Block, at: number, size: number, value: number | bigint): void {
  block.check(at, size);
  if (size === 4) block.view.setInt32(at, Number(value), true);
  else if (size === 2) block.view.setInt16(at, Number(value), true);
  else if (size === 8) block.view.setBigInt64(at, BigInt(value), true);
  else block.view.setInt8(at, Number(value));
}

export function setIndicator({ indicator }: Field, row: number, value: number): void {
  if (!(indicator instanceof Field)) return;
  const fitting = value > LARGEST_INDICATOR ? UNKNOWN_LENGTH : value;
  writeInteger(indicator.block, indicator.at + row * indicator.stride, indicator.size, fitting);
}

function put(block: Block, at: number, text: ByteString): void {
  block.check(at, text.length);
  putBytes(block, at, text);
}

/** The whole characters that fit in `room` bytes. */
function fitted(text: ByteString, room: number): ByteString {
  if (text.length <= room) return text;
  for (let end = room; end >= 0 && end > room - LONGEST_CHARACTER; end--) {
    if (!ENDS_INSIDE_CHARACTER.test(decode(text.slice(0, end)))) return text.slice(0, end);
  }
  return text.slice(0, room);
}

/** How many bytes of a value the element at `at` can take. */
function roomIn({ layout, block, size }: Field, at: number): number {
  if (size !== UNKNOWN_SIZE) return layout.form === "text" && layout.terminated ? size - 1 : size;
  if (layout.form === "counted" && layout.prefix > 0) return Number(readInteger(block, at, layout.prefix, false));
  block.check(at, 1);
  // Unless it is declared a STRING, the text that a pointer holds now is the measure.
  return layout.form === "text" && !layout.padded ? block.end - at - 1 : textLength(block, at, NO_LIMIT);
}

function putText(block: Block, at: number, room: number, layout: Extract<Layout, { form: "text" }>, text: ByteString) {
  put(block, at, text);
  // A declared length may overstate the variable's; what does not exist is not padded.
  if (layout.padded && block.hasNeighbours) block.check(at, room + Number(layout.terminated));
  const end = layout.padded
    ? Math.max(text.length, Math.min(room, block.end - at - Number(layout.terminated)))
    : text.length;
  if (end > text.length) block.bytes.fill(BLANK, at + text.length, at + end);
  if (layout.terminated) put(block, at + end, "\0");
}

function numberText(value: ByteString, { type }: ColumnType, nls: Nls): ByteString {
  if (isDateType(type)) throw new OraError(932, { cause: "expected NUMBER got DATE" });
  return nls.decimalPoint === "." || isNumberType(type) ? value : value.replace(nls.decimalPoint, ".");
}

function wholeNumber(text: ByteString, size: number, signed: boolean): number | bigint {
  const plain = plainDecimal(text);
  const value = Number.isNaN(plain) ? wholePart(parseDecimal(text)) : Math.trunc(plain);
  const limit = 2 ** (8 * size - Number(signed));
  if (value >= limit || value < (signed ? -limit : 0)) throw new OraError(1455);
  return value;
}

function dateBytes(value: ByteString, { type }: ColumnType): number[] {
  const parts = isDateType(type) ? TIMESTAMP.exec(value) : null;
  if (!parts) throw new OraError(932, { cause: "expected DATE" });
  const [year = 0, month = 0, day = 0, hour = 0, minute = 0, second = 0] = parts
    .slice(1, 7)
    .map((part) => Number(part ?? 0));
  const signed = parts[7] ? -year : year;
  return [100 + Math.trunc(signed / 100), 100 + (signed % 100), month, day, hour + 1, minute + 1, second + 1];
}

/** Stores a column's value in one element. Returns the value's length if it had to be cut, and otherwise 0. */
export function writeField(field: Field, row: number, value: ByteString, column: ColumnType, nls: Nls): number {
  if (field.indirect) return writeField(field.follow(row), 0, value, column, nls);
  const { layout, block, size } = field;
  const at = field.at + row * field.stride;
  switch (layout.form) {
    case "integer":
      writeInteger(block, at, size, wholeNumber(numberText(value, column, nls), size, layout.signed));
      return 0;
    case "float": {
      const text = numberText(value, column, nls);
      if (!isNumberType(column.type)) parseDecimal(text);
      const number = plainDecimal(text) || Number(text);
      block.check(at, size);
      if (size === 4) block.view.setFloat32(at, number, true);
      else block.view.setFloat64(at, number, true);
      return 0;
    }
    case "text":
    case "counted": {
      const room = roomIn(field, at);
      const whole = layout.kind === "raw" ? columnBytes(value, column) : columnText(value, column, nls, room);
      const text = layout.kind === "raw" ? whole.slice(0, room) : fitted(whole, room);
      if (layout.form === "text") putText(block, at, room, layout, text);
      else {
        if (layout.prefix > 0) writeInteger(block, at, layout.prefix, text.length);
        put(block, at + layout.prefix, text);
      }
      return text.length < whole.length ? whole.length : 0;
    }
    case "date":
      put(block, at, String.fromCharCode(...dateBytes(value, column)));
      return 0;
    case "number": {
      const bytes = packNumber(parseDecimal(numberText(value, column, nls)));
      if (bytes.length + layout.prefix > size) throw new OraError(1406);
      put(block, at, String.fromCharCode(...(layout.prefix > 0 ? [bytes.length] : []), ...bytes));
      return 0;
    }
    case "cursor":
      throw new OraError(932, { cause: "expected CURSOR" });
  }
}

/** What a NULL does to the bytes of one element. */
export function writeNull(field: Field, row: number): void {
  if (field.indirect) return writeNull(field.follow(row), 0);
  const { layout, block } = field;
  const at = field.at + row * field.stride;
  if (layout.form === "text" && !layout.keptOnNull) putText(block, at, roomIn(field, at), layout, "");
}
