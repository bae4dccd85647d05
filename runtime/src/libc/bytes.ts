import type { Block } from "../memory/block.ts";
import { type CString, type Pointer, UNSIZED } from "../memory/pointer.ts";
import { char } from "../memory/scalars.ts";
import { NO_LIMIT } from "../memory/words.ts";
import { type CText, newString, putBytes } from "../text/c-string.ts";
import { type ByteString, encode } from "../text/encoding.ts";

/** Up to here, a loop over the bytes is quicker than a call into Node. */
const SHORT_TRANSFER = 64;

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

export const limitOf = (size: number): number => (size < 0 || size > NO_LIMIT ? NO_LIMIT : size);

/** Copies between unchecked ranges of two buffers. */
export function transfer(to: Uint8Array, toAt: number, from: Uint8Array, fromAt: number, size: number): void {
  if (size <= SHORT_TRANSFER) for (let i = 0; i < size; i++) to[toAt + i] = from[fromAt + i]!;
  else to.set(new Uint8Array(from.buffer, from.byteOffset + fromAt, size), toAt);
}

export const charsAt = (block: Block, at: number): CString => char.pointerAt(block, at, UNSIZED);

/** Writes text and its NUL. */
export function storeText({ $block: block, $at: at }: Pointer, text: ByteString): void {
  block.checkText(at, text.length);
  putBytes(block, at, text);
  block.terminate(at + text.length);
}

export const isBlankByte = (byte: number): boolean => byte === 32 || (byte >= 9 && byte <= 13);
