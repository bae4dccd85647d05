import { type Block, NOWHERE } from "../memory/block.ts";
import { NO_LIMIT } from "../memory/words.ts";
import type { Parameter } from "../sql/outbox.ts";
import { byteString } from "../text/c-string.ts";
import type { ByteString } from "../text/encoding.ts";
import { Field, UNKNOWN_SIZE } from "./field.ts";
import type { Layout } from "./layouts.ts";
import { plainText, unpackNumber } from "./number-format.ts";
import { OraError } from "./ora-error.ts";

/** PostgreSQL's text cannot hold a NUL, so this byte stands for CHR(0). */
export const STORED_NUL = "\x01";

const DOUBLE_DIGITS = 15;
const FLOAT_DIGITS = 9;
const BLANK = 0x20;

/** Oracle keeps the decimal digits that a double is sure of, so that 0.1 + 0.2 is stored as 0.3. */
export function doubleText(value: number): ByteString {
  if (!Number.isFinite(value)) throw new OraError(1722);
  const short = String(value);
  return short.length <= DOUBLE_DIGITS || Number.isSafeInteger(value)
    ? short
    : String(Number(value.toPrecision(DOUBLE_DIGITS)));
}

function floatText(value: number): ByteString {
  for (let digits = 6; digits < FLOAT_DIGITS; digits++) {
    const decimal = Number(value.toPrecision(digits));
    if (Math.fround(decimal) === value) return doubleText(decimal);
  }
  return doubleText(Number(value.toPrecision(FLOAT_DIGITS)));
}

export function readInteger(block: Block, at: number, size: number, signed: boolean): number | bigint {
  block.check(at, size);
  const { view } = block;
  if (size === 4) return signed ? view.getInt32(at, true) : view.getUint32(at, true);
  if (size === 2) return signed ? view.getInt16(at, true) : view.getUint16(at, true);
  if (size === 8) return signed ? view.getBigInt64(at, true) : view.getBigUint64(at, true);
  return signed ? view.getInt8(at) : view.getUint8(at);
}

export function indicatorAt({ indicator }: Field, row: number): number {
  if (!(indicator instanceof Field)) return indicator ?? 0;
  return Number(readInteger(indicator.block, indicator.at + row * indicator.stride, indicator.size, true));
}

/** Where the first NUL is, or `end`. */
function nulBefore({ bytes }: Block, at: number, end: number): number {
  let next = at;
  while (next < end && bytes[next] !== 0) next++;
  return next;
}

function readText(field: Field, layout: Extract<Layout, { form: "text" }>, at: number, lenient: boolean): Parameter {
  const { block, size } = field;
  const bounded = size !== UNKNOWN_SIZE;
  const last = block.textEnd(at, bounded ? size : NO_LIMIT);
  let end = bounded ? Math.min(at + size, last) : last;
  block.checkRead(at, 0);
  if (layout.terminated || !bounded || lenient) {
    end = nulBefore(block, at, end);
    if (end - at === size && layout.terminated && !lenient) throw new OraError(1480);
  } else if (block.hasNeighbours) {
    block.checkRead(at, size);
    end = at + size;
  }
  if (layout.trimmed) while (end > at && block.bytes[end - 1] === BLANK) end--;
  if (end === at) return null;
  return end === at + 1 && block.bytes[at] === 0 ? STORED_NUL : byteString(block.bytes, at, end);
}

function readCounted(field: Field, layout: Extract<Layout, { form: "counted" }>, at: number, lenient: boolean) {
  const { block, size } = field;
  let length = layout.prefix === 0 ? size : Number(readInteger(block, at, layout.prefix, false));
  const start = at + layout.prefix;
  if (size !== UNKNOWN_SIZE && length > size) {
    if (!lenient) throw new OraError(1458);
    length = size;
  }
  if (length === UNKNOWN_SIZE || (lenient && layout.kind === "text")) {
    length = nulBefore(block, start, length === UNKNOWN_SIZE ? block.textEnd(start, NO_LIMIT) : start + length) - start;
  }
  if (length === 0) return null;
  block.check(start, length);
  if (layout.kind === "raw") return Uint8Array.from(block.bytes.subarray(start, start + length));
  return byteString(block.bytes, start, start + length);
}

function readDate(block: Block, at: number): ByteString {
  block.check(at, 7);
  const [century = 0, year = 0, month = 0, day = 0, hour = 0, minute = 0, second = 0] = block.bytes.subarray(
    at,
    at + 7,
  );
  const fullYear = (century - 100) * 100 + year - 100;
  const era = fullYear < 0 ? " BC" : "";
  return `${String(Math.abs(fullYear)).padStart(4, "0")}-${month}-${day} ${hour - 1}:${minute - 1}:${second - 1}${era}`;
}

/**
 * One element as a parameter. `lenient` is for PL/SQL, where a variable that is only there
 * to be assigned may hold anything.
 */
export function readField(field: Field, row: number, lenient = false): Parameter {
  if (field.indicator !== undefined && indicatorAt(field, row) === -1) return null;
  if (field.indirect) return readField(field.follow(row), 0, lenient);
  const { layout, block, size } = field;
  const at = field.at + row * field.stride;
  if (block === NOWHERE && at === 0) return null;
  switch (layout.form) {
    case "integer":
      return String(readInteger(block, at, size, layout.signed));
    case "float":
      block.check(at, size);
      return size === 4 ? floatText(block.view.getFloat32(at, true)) : doubleText(block.view.getFloat64(at, true));
    case "text":
      return readText(field, layout, at, lenient);
    case "counted":
      return readCounted(field, layout, at, lenient);
    case "date":
      return lenient && block.bytes[at] === 0 ? null : readDate(block, at);
    case "number": {
      const length = layout.prefix === 0 ? size : Number(readInteger(block, at, 1, false));
      block.check(at + layout.prefix, length);
      return plainText(unpackNumber(block.bytes.subarray(at + layout.prefix, at + layout.prefix + length)));
    }
    case "cursor":
      return null;
  }
}
