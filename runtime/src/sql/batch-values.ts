import type { ByteString } from "../text/encoding.ts";
import type { Parameter } from "./outbox.ts";

const LENGTH_BYTES = 4;
const SHORT_TEXT = 48;

/** Texts as they stand in PostgreSQL's binary arrays: each after its length, which is -1 for NULL. */
export class PackedTexts {
  #bytes: Buffer;
  #view: DataView;
  /** Where each element starts, and the last one ends. */
  readonly #starts: Int32Array;
  #length = 0;

  /** `room` is a first guess at the bytes of all `count` texts. */
  constructor(count: number, room: number) {
    this.#bytes = Buffer.allocUnsafe(LENGTH_BYTES * count + room);
    this.#view = viewOf(this.#bytes);
    this.#starts = new Int32Array(count + 1);
  }

  add(text: Parameter): void {
    if (typeof text !== "string") return text ? this.addBytes(text, 0, text.length) : void this.#open(-1);
    const at = this.#open(text.length);
    const bytes = this.#bytes;
    if (text.length > SHORT_TEXT) bytes.write(text, at, "latin1");
    else for (let i = 0; i < text.length; i++) bytes[at + i] = text.charCodeAt(i);
  }

  addBytes(source: Uint8Array, start: number, length: number): void {
    const at = this.#open(length);
    const bytes = this.#bytes;
    if (length > SHORT_TEXT) bytes.set(source.subarray(start, start + length), at);
    else for (let i = 0; i < length; i++) bytes[at + i] = source[start + i]!;
  }

  at(element: number): ByteString | null {
    const start = this.#starts[element]!;
    if (this.#view.getInt32(start) < 0) return null;
    return this.#bytes.toString("latin1", start + LENGTH_BYTES, this.#starts[element + 1]);
  }

  /** The packed bytes of some elements. */
  span(from: number, to: number): Buffer {
    return this.#bytes.subarray(this.#starts[from], this.#starts[to]);
  }

  /** Returns where the new element's bytes go. */
  #open(length: number): number {
    const start = this.#starts[this.#length]!;
    const end = start + LENGTH_BYTES + Math.max(length, 0);
    if (end > this.#bytes.length) {
      this.#bytes = Buffer.concat([this.#bytes], 2 * end);
      this.#view = viewOf(this.#bytes);
    }
    this.#view.setInt32(start, length);
    this.#starts[++this.#length] = end;
    return start + LENGTH_BYTES;
  }
}

export const viewOf = (bytes: Buffer): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

/** One parameter of all elements. A number stands for its shortest text, and NaN for NULL. */
export type Values = readonly Parameter[] | Float64Array | PackedTexts;

/** One statement's parameters for each of `length` elements. */
export interface Batch {
  readonly length: number;
  readonly parameters: readonly Values[];
}

export function valueAt(values: Values, element: number): Parameter {
  if (values instanceof PackedTexts) return values.at(element);
  const value = values[element] as Parameter | number;
  return typeof value !== "number" ? value : Number.isNaN(value) ? null : String(value);
}

export const rowAt = ({ parameters }: Batch, element: number): Parameter[] =>
  parameters.map((values) => valueAt(values, element));

export function batchOfRows(rows: readonly (readonly Parameter[])[]): Batch {
  const parameters = (rows[0] ?? []).map((_, index) => rows.map((row) => row[index] as Parameter));
  return { length: rows.length, parameters };
}
