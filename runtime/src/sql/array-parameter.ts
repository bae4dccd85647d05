import type { Batch } from "./batch.ts";
import type { Parameter } from "./outbox.ts";
import { arrayText } from "./query.ts";
import { isTextType, OID } from "./type-oids.ts";

const HEADER_BYTES = 20;
const INTEGER_BYTES: Readonly<Record<number, number>> = { [OID.int2]: 2, [OID.int4]: 4, [OID.int8]: 8 };
const MOST_DIGITS = 15;

/** The value of an integer that is spelled as the server prints it; NaN for other text, and beyond 15 digits. */
export function plainInteger(text: string): number {
  const first = text.charCodeAt(0) === 0x2d ? 1 : 0;
  const digits = text.length - first;
  if (digits < 1 || digits > MOST_DIGITS || (text.charCodeAt(first) === 0x30 && text.length > 1)) return Number.NaN;
  let value = 0;
  for (let at = first; at < text.length; at++) {
    const digit = text.charCodeAt(at) - 0x30;
    if (digit < 0 || digit > 9) return Number.NaN;
    value = value * 10 + digit;
  }
  return first ? -value : value;
}

/** One parameter of all elements as an array of `type`; undefined if it cannot be written safely. */
export function arrayParameter(batch: Batch, index: number, type: number): Parameter | undefined {
  const width = INTEGER_BYTES[type];
  const binary = width ? integers(batch, index, type, width) : isTextType(type) ? texts(batch, index, type) : undefined;
  return binary ?? literal(batch, index, type);
}

// The binary format is cheaper at both ends, and needs no escapes.
function startArray(type: number, length: number, dataBytes: number): [Buffer, DataView] {
  const bytes = Buffer.allocUnsafe(HEADER_BYTES + 4 * length + dataBytes);
  [1, 1, type, length, 1].forEach((field, i) => bytes.writeUInt32BE(field, 4 * i));
  return [bytes, new DataView(bytes.buffer, bytes.byteOffset, bytes.length)];
}

function integers(batch: Batch, index: number, type: number, width: number): Buffer | undefined {
  const [bytes, view] = startArray(type, batch.length, width * batch.length);
  const limit = 2 ** (8 * width - 1);
  let at = HEADER_BYTES;
  for (const values of batch) {
    const text = values[index];
    view.setInt32(at, text === null ? -1 : width);
    at += 4;
    if (text === null) continue;
    const value = typeof text === "string" ? plainInteger(text) : Number.NaN;
    if (!(value >= -limit && value < limit)) return undefined;
    if (width === 8) view.setInt32(at, Math.floor(value / 2 ** 32));
    if (width === 2) view.setInt16(at, value);
    else view.setInt32(at + width - 4, value);
    at += width;
  }
  return bytes.subarray(0, at);
}

function texts(batch: Batch, index: number, type: number): Buffer {
  let size = 0;
  for (const values of batch) size += values[index]?.length ?? 0;
  const [bytes, view] = startArray(type, batch.length, size);
  let at = HEADER_BYTES;
  for (const values of batch) {
    const text = values[index] as Parameter;
    view.setInt32(at, text === null ? -1 : text.length);
    at += 4;
    if (typeof text === "string") for (let i = 0; i < text.length; i++) bytes[at + i] = text.charCodeAt(i);
    else if (text) bytes.set(text, at);
    at += text?.length ?? 0;
  }
  return bytes;
}

function literal(batch: Batch, index: number, type: number): Parameter | undefined {
  const elements = batch.map((values) => values[index] as Parameter);
  if (elements.every((value) => typeof value === "string" && /^[-.\d]+$/.test(value))) return `{${elements.join()}}`;
  if (type !== OID.bytea && elements.some((value) => value instanceof Uint8Array)) return undefined;
  const spelled = elements.map((value) =>
    value instanceof Uint8Array ? `\\x${Buffer.from(value).toString("hex")}` : value,
  );
  // In encodings such as GBK, a backslash's byte can be the second half of a character.
  return spelled.some((text) => text !== null && /[\x80-\xff]\\/.test(text)) ? undefined : arrayText(spelled);
}
