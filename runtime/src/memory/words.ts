import type { Block } from "./block.ts";

// Short runs of bytes, four at a time: a call into Node costs as much as a hundred bytes do here.
const SHORT = 96;
const WORD = 4;

/** A `limit` that no text reaches, and that is still a small integer to the compiler. */
export const NO_LIMIT = 0x3fffffff;

/** `Math.min` goes through floating point unless the compiler can prove both to be integers. */
export const least = (a: number, b: number): number => (a < b ? a : b);

/** Its lowest set bit lies in the word's first zero byte; it is 0 if there is none. */
export const zeroBytes = (word: number): number => (word - 0x01010101) & ~word & 0x80808080;

/** The position of the first byte in which a bit of `marks` is set. */
export const firstMarked = (marks: number): number => (31 - Math.clz32(marks & ~(marks - 1))) >> 3;

function moveMany(to: Buffer, toAt: number, from: Buffer, fromAt: number, size: number): void {
  if (to === from) to.copyWithin(toAt, fromAt, fromAt + size);
  else to.set(new Uint8Array(from.buffer, from.byteOffset + fromAt, size), toAt);
}

/** Copies between unchecked ranges, which may overlap. */
export function moveBytes(to: Block, toAt: number, from: Block, fromAt: number, size: number): void {
  if (size > SHORT || to === from) return moveMany(to.bytes, toAt, from.bytes, fromAt, size);
  const target = to.view;
  const source = from.view;
  if (size < WORD) for (let i = 0; i < size; i++) target.setUint8(toAt + i, source.getUint8(fromAt + i));
  else {
    // The last word may overlap the one before it.
    const last = size - WORD;
    for (let done = 0; done < last; done += WORD)
      target.setInt32(toAt + done, source.getInt32(fromAt + done, true), true);
    target.setInt32(toAt + last, source.getInt32(fromAt + last, true), true);
  }
}

/** Fills an unchecked range. */
export function fillBytes({ bytes, view }: Block, at: number, size: number, byte: number): void {
  if (size > SHORT) return void Uint8Array.prototype.fill.call(bytes, byte, at, at + size);
  const word = Math.imul(byte, 0x01010101);
  let done = 0;
  for (; done + WORD <= size; done += WORD) view.setInt32(at + done, word, true);
  for (; done < size; done++) view.setUint8(at + done, byte);
}

/** How many bytes, in whole words, two unchecked ranges are known to start with alike. */
export function equalWords({ view: a }: Block, aAt: number, { view: b }: Block, bAt: number, size: number): number {
  let done = 0;
  while (done + WORD <= size && a.getInt32(aAt + done, true) === b.getInt32(bAt + done, true)) done += WORD;
  return done;
}

/** The bytes before the NUL of the text at `at`, at most `limit`. The object's end ends it too. */
export function textLength(block: Block, at: number, limit: number): number {
  const { view, start } = block;
  const end = block.textEnd(at, limit);
  if (limit > 0 && (at < start || at > end || start === end)) throw block.outside(at, 1);
  const most = least(limit, end - at);
  let length = 0;
  for (; length + WORD <= most; length += WORD) {
    const zeros = zeroBytes(view.getInt32(at + length, true));
    if (zeros !== 0) return length + firstMarked(zeros);
  }
  while (length < most && view.getUint8(at + length) !== 0) length++;
  return length;
}

/** `textLength` for ASCII text that starts inside its object, and -1 for any other. */
export function asciiLength(block: Block, at: number, limit: number): number {
  const { view, start } = block;
  const end = block.textEnd(at, limit);
  if (at < start || at >= end) return -1;
  const most = least(limit, end - at);
  let length = 0;
  while (length + WORD <= most) {
    const word = view.getInt32(at + length, true);
    // A byte is marked if it is 0 or above 127.
    const marks = ((word - 0x01010101) | 0 | word) & 0x80808080;
    if (marks !== 0) {
      length += firstMarked(marks);
      break;
    }
    length += WORD;
  }
  for (; length < most; length++) {
    const byte = view.getInt8(at + length);
    if (byte <= 0) return byte === 0 ? length : -1;
  }
  return length;
}

/** `strncmp`, for a `limit` above 0. */
export function compareTexts(a: Block, aAt: number, b: Block, bAt: number, limit: number): number {
  const inside = aAt < a.start || bAt < b.start ? 0 : least(least(a.end - aAt, b.end - bAt), limit);
  for (let done = 0; done + WORD <= inside; done += WORD) {
    const x = a.view.getInt32(aAt + done, true);
    const y = b.view.getInt32(bAt + done, true);
    const marks = (x ^ y) | zeroBytes(x);
    if (marks !== 0) {
      const shift = firstMarked(marks) << 3;
      return ((x >> shift) & 0xff) - ((y >> shift) & 0xff);
    }
  }
  return compareByBytes(a, aAt, b, bAt, limit);
}

function compareByBytes(a: Block, aAt: number, b: Block, bAt: number, limit: number): number {
  const aEnd = a.textEnd(aAt, limit);
  const bEnd = b.textEnd(bAt, limit);
  if (aAt < a.start || aAt > aEnd) throw a.outside(aAt, 1);
  if (bAt < b.start || bAt > bEnd) throw b.outside(bAt, 1);
  for (let i = 0; i < limit; i++) {
    const x = aAt + i < aEnd ? a.bytes[aAt + i]! : 0;
    const y = bAt + i < bEnd ? b.bytes[bAt + i]! : 0;
    if (x !== y || x === 0) return x - y;
  }
  return 0;
}
