import { NOWHERE } from "../memory/block.ts";
import { type Batch, batchOfRows, PackedTexts, type Values } from "../sql/batch-values.ts";
import type { Parameter } from "../sql/outbox.ts";
import { Field, UNKNOWN_SIZE } from "./field.ts";
import { type Input, parameterOf } from "./inputs.ts";
import { OraError } from "./ora-error.ts";
import { doubleText, indicatorAt, readInteger } from "./read-field.ts";

const GUESSED_TEXT_BYTES = 32;
/** A double with at most four decimals and eleven digits before them needs no rounding to fifteen digits. */
const SCALE = 1e4;
const LARGEST_UNROUNDED = 1e11;

/** The first `count` elements of the inputs, or those before the first that cannot be read, with the reason. */
export function readBatch(inputs: readonly Input[], count: number): { batch: Batch; failure: OraError | undefined } {
  try {
    return { batch: { length: count, parameters: inputs.map((input) => valuesOf(input, count)) }, failure: undefined };
  } catch {
    // Only reading element by element tells which one fails first.
    return readRows(inputs, count);
  }
}

function readRows(inputs: readonly Input[], count: number): ReturnType<typeof readBatch> {
  const rows: Parameter[][] = [];
  try {
    for (let row = 0; row < count; row++) rows.push(inputs.map((input) => parameterOf(input, row)));
  } catch (error) {
    if (!(error instanceof OraError)) throw error;
    return { batch: batchOfRows(rows), failure: error };
  }
  return { batch: batchOfRows(rows), failure: undefined };
}

/** The commonest arrays are copied without making a string of each element. */
function valuesOf(input: Input, count: number): Values {
  const packed = input instanceof Field && !input.indirect && input.block !== NOWHERE ? pack(input, count) : undefined;
  return packed ?? Array.from({ length: count }, (_, row) => parameterOf(input, row));
}

function pack(field: Field, count: number): Values | undefined {
  const { layout, size } = field;
  if (layout.form === "integer") return integers(field, count, layout.signed);
  if (layout.form === "float") return size === 8 ? doubles(field, count) : undefined;
  const isVarchar = layout.form === "counted" && layout.kind === "text" && layout.prefix === 2;
  return isVarchar && size !== UNKNOWN_SIZE ? varchars(field, count) : undefined;
}

const isNull = (field: Field, row: number): boolean => field.indicator !== undefined && indicatorAt(field, row) === -1;

function integers(field: Field, count: number, signed: boolean): Float64Array | undefined {
  const { block, at, stride, size } = field;
  const numbers = new Float64Array(count);
  for (let row = 0; row < count; row++) {
    const value = isNull(field, row) ? Number.NaN : Number(readInteger(block, at + row * stride, size, signed));
    if (Math.abs(value) > Number.MAX_SAFE_INTEGER) return undefined;
    numbers[row] = value;
  }
  return numbers;
}

function doubles(field: Field, count: number): Float64Array {
  const { block, at, stride } = field;
  const numbers = new Float64Array(count);
  block.check(at, (count - 1) * stride + 8);
  for (let row = 0; row < count; row++) {
    const value = block.view.getFloat64(at + row * stride, true);
    const isShort = Math.abs(value) < LARGEST_UNROUNDED && Math.round(value * SCALE) / SCALE === value;
    numbers[row] = isNull(field, row) ? Number.NaN : isShort ? value : Number(doubleText(value));
  }
  return numbers;
}

function varchars(field: Field, count: number): PackedTexts | undefined {
  const { block, at, stride, size } = field;
  const texts = new PackedTexts(count, count * Math.min(size, GUESSED_TEXT_BYTES));
  block.check(at, (count - 1) * stride + 2 + size);
  for (let row = 0, start = at; row < count; row++, start += stride) {
    const length = isNull(field, row) ? 0 : block.view.getUint16(start, true);
    if (length > size) return undefined;
    if (length === 0) texts.add(null);
    else texts.addBytes(block.bytes, start + 2, length);
  }
  return texts;
}
