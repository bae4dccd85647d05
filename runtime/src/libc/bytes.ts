import type { Block } from "../memory/block.ts";
import { type CString, type Pointer, UNSIZED } from "../memory/pointer.ts";
import { char } from "../memory/scalars.ts";
import { type CText, newString } from "../text/c-string.ts";
import { type ByteString, encode } from "../text/encoding.ts";

/** Up to here, a loop over the bytes is quicker than a call into Node. */
export const SHORT = 64;

/** Copying text this short is quicker than looking it up. */
const SHORT_TEXT = 24;
const MOST_TEXTS = 4096;
const texts = new Map<string, CString>();

/** Text as bytes to read. Unlike `cstr`, it forgets, so strings made at run time do not pile up. */
export function pointerTo(text: CText): Pointer {
  if (typeof text !== "string") return text;
  if (text.length < SHORT_TEXT) return newString(encode(text));
  let pointer = texts.get(text);
  if (pointer === undefined) {
    if (texts.size >= MOST_TEXTS) texts.clear();
    texts.set(text, (pointer = newString(encode(text))));
  }
  return pointer;
}

/** A `size_t` argument: a negative one has wrapped round. */
export const sizeOf = (size: number): number => (size < 0 ? 2 ** 64 + size : size);

/** The position of the NUL that ends the text at `at`, at most `limit` bytes on. The object's end ends it too. */
export function endOfText(block: Block, at: number, limit: number): number {
  const { bytes, start, end } = block;
  if (limit !== 0 && (at < start || at > end || start === end)) throw block.outside(at, 1);
  const stop = limit < end - at ? at + limit : end;
  let next = at;
  while (next < stop && bytes[next] !== 0) next++;
  return next;
}

/** A `limit` that no object reaches, and that is still a small integer to the compiler. */
export const NO_LIMIT = 0x3fffffff;

export const limitOf = (size: number): number => (size < 0 || size > NO_LIMIT ? NO_LIMIT : size);

/** Copies between unchecked ranges, which must not overlap unless they are long. */
export function moveBytes(to: Uint8Array, toAt: number, from: Uint8Array, fromAt: number, size: number): void {
  if (size <= SHORT) for (let i = 0; i < size; i++) to[toAt + i] = from[fromAt + i]!;
  else if (to === from) to.copyWithin(toAt, fromAt, fromAt + size);
  else to.set(new Uint8Array(from.buffer, from.byteOffset + fromAt, size), toAt);
}

export function fillBytes(bytes: Uint8Array, at: number, size: number, byte: number): void {
  if (size <= SHORT) for (let i = 0; i < size; i++) bytes[at + i] = byte;
  else Uint8Array.prototype.fill.call(bytes, byte, at, at + size);
}

export const charsAt = (block: Block, at: number): CString => char.pointerAt(block, at, UNSIZED);

/** Writes text and its NUL. */
export function storeText({ $block: block, $at: at }: Pointer, text: ByteString): void {
  block.check(at, text.length + 1);
  const { bytes } = block;
  for (let i = 0; i < text.length; i++) bytes[at + i] = text.charCodeAt(i);
  bytes[at + text.length] = 0;
}

export const isBlankByte = (byte: number): boolean => byte === 32 || (byte >= 9 && byte <= 13);
