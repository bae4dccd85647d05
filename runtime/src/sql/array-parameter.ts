import { PackedTexts, valueAt, type Values, viewOf } from "./batch-values.ts";
import type { Parameter } from "./outbox.ts";
import { plainInteger } from "./plain-number.ts";
import { arrayText, hexText } from "./query.ts";
import { isTextType, OID } from "./type-oids.ts";

const HEADER_BYTES = 20;
const INTEGER_BYTES: Readonly<Record<number, number>> = { [OID.int2]: 2, [OID.int4]: 4, [OID.int8]: 8 };
/** A binary NUMERIC has digits to this base. */
const BASE = 10_000;
const NUMERIC_DIGITS = 4;
const NUMERIC_HEADER_BYTES = 8;
const NUMERIC_NEGATIVE = 0x4000;
/** Below this a double tells all whole numbers, and all decimals of as many digits, apart. */
const FIFTEEN_DIGITS = 1e15;

/** The elements from `from` up to `to` of a batch. */
export interface Run {
  readonly from: number;
  readonly to: number;
}

/** Some elements as an array of `type`; undefined if it cannot be written safely. */
export function arrayParameter(values: Values, run: Run, type: number): Parameter | undefined {
  return binary(values, run, type) ?? literal(values, run, type);
}

// The binary format is cheaper at both ends, and needs no escapes.
function binary(values: Values, run: Run, type: number): Buffer | undefined {
  if (isTextType(type)) return texts(values, run, type);
  const width = INTEGER_BYTES[type];
  if (!width) return type === OID.numeric && values instanceof Float64Array ? decimals(values, run) : undefined;
  const numbers = values instanceof Float64Array ? values : plainIntegers(values, run);
  return numbers && integers(numbers, run, type, width);
}

function startArray(type: number, { from, to }: Run, dataBytes: number): Buffer {
  const bytes = Buffer.allocUnsafe(HEADER_BYTES + dataBytes);
  [1, 1, type, to - from, 1].forEach((field, i) => bytes.writeUInt32BE(field, 4 * i));
  return bytes;
}

/** Undefined unless each element of the run is NULL, or an integer as the server prints it. */
export function plainIntegers(values: Values, { from, to }: Run): Float64Array | undefined {
  const numbers = new Float64Array(to);
  for (let i = from; i < to; i++) {
    const text = valueAt(values, i);
    const number = typeof text === "string" ? plainInteger(text) : Number.NaN;
    if (text !== null && Number.isNaN(number)) return undefined;
    numbers[i] = number;
  }
  return numbers;
}

function integers(numbers: Float64Array, run: Run, type: number, width: number): Buffer | undefined {
  const { from, to } = run;
  const bytes = startArray(type, run, (4 + width) * (to - from));
  const view = viewOf(bytes);
  const limit = Math.min(2 ** (8 * width - 1), FIFTEEN_DIGITS);
  let at = HEADER_BYTES;
  for (let i = from; i < to; i++) {
    const value = numbers[i]!;
    const isNull = Number.isNaN(value);
    view.setInt32(at, isNull ? -1 : width);
    at += 4;
    if (isNull) continue;
    if (!(value >= -limit && value < limit && Number.isInteger(value))) return undefined;
    if (width === 8) view.setInt32(at, Math.floor(value / 2 ** 32));
    if (width === 2) view.setInt16(at, value);
    else view.setInt32(at + width - 4, value);
    at += width;
  }
  return bytes.subarray(0, at);
}

/** Undefined unless all have at most four decimals. Each keeps the scale that its text would have. */
function decimals(numbers: Float64Array, run: Run): Buffer | undefined {
  const { from, to } = run;
  const size = NUMERIC_HEADER_BYTES + 2 * NUMERIC_DIGITS;
  const bytes = startArray(OID.numeric, run, (4 + size) * (to - from));
  const view = viewOf(bytes);
  let at = HEADER_BYTES;
  for (let i = from; i < to; i++) {
    const value = numbers[i]!;
    const isNull = Number.isNaN(value);
    view.setInt32(at, isNull ? -1 : size);
    at += 4;
    if (isNull) continue;
    const scaled = Math.round(Math.abs(value) * BASE);
    if (scaled >= FIFTEEN_DIGITS || scaled / BASE !== Math.abs(value)) return undefined;
    const high = Math.floor(scaled / BASE ** 2) | 0;
    const low = (scaled - high * BASE ** 2) | 0;
    const fraction = low % BASE;
    view.setInt16(at, NUMERIC_DIGITS);
    view.setInt16(at + 2, NUMERIC_DIGITS - 2);
    view.setInt16(at + 4, value < 0 ? NUMERIC_NEGATIVE : 0);
    view.setInt16(
      at + 6,
      fraction === 0 ? 0 : fraction % 1000 === 0 ? 1 : fraction % 100 === 0 ? 2 : fraction % 10 === 0 ? 3 : 4,
    );
    view.setInt16(at + 8, high / BASE);
    view.setInt16(at + 10, high % BASE);
    view.setInt16(at + 12, low / BASE);
    view.setInt16(at + 14, fraction);
    at += size;
  }
  return bytes.subarray(0, at);
}

function texts(values: Values, run: Run, type: number): Buffer {
  const data = values instanceof PackedTexts ? values.span(run.from, run.to) : packed(values, run);
  const bytes = startArray(type, run, data.length);
  bytes.set(data, HEADER_BYTES);
  return bytes;
}

function packed(values: Values, { from, to }: Run): Buffer {
  const count = to - from;
  const all = new PackedTexts(count, count * Math.min(valueAt(values, from)?.length ?? 0, 256));
  for (let i = from; i < to; i++) all.add(valueAt(values, i));
  return all.span(0, count);
}

function literal(values: Values, { from, to }: Run, type: number): Parameter | undefined {
  const elements = Array.from({ length: to - from }, (_, i) => valueAt(values, from + i));
  if (elements.every((value) => typeof value === "string" && /^[-.\d]+$/.test(value))) return `{${elements.join()}}`;
  if (type !== OID.bytea && elements.some((value) => value instanceof Uint8Array)) return undefined;
  const spelled = elements.map((value) => (value instanceof Uint8Array ? hexText(value) : value));
  // In encodings such as GBK, a backslash's byte can be the second half of a character.
  return spelled.some((text) => text !== null && /[\x80-\xff]\\/.test(text)) ? undefined : arrayText(spelled);
}
