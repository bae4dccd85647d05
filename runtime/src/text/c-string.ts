import { allocate } from "../memory/block.ts";
import { cast } from "../memory/casts.ts";
import { type CString, type Pointer, UNSIZED } from "../memory/pointer.ts";
import { char } from "../memory/scalars.ts";
import { type ByteString, decode, encode } from "./encoding.ts";

/** Text that is only read: a `const char *`, or a plain string. */
export type CText = Pointer | string;

/** Up to here, a loop over the bytes is quicker than a call into Node. */
const SHORT = 32;

export function byteString(bytes: Uint8Array, start: number, end: number): ByteString {
  if (end - start > SHORT) return Buffer.from(bytes.buffer, bytes.byteOffset + start, end - start).toString("latin1");
  const codes = CODES[end - start]!;
  for (let i = start; i < end; i++) codes[i - start] = bytes[i]!;
  return String.fromCharCode(...codes);
}

const CODES = Array.from({ length: SHORT + 1 }, (_, length) => Array.from({ length }, () => 0));

/** A new NUL-terminated copy of some bytes. */
export function newString(bytes: ByteString): CString {
  const block = allocate(bytes.length + 1);
  if (bytes.length > SHORT) block.bytes.write(bytes, block.start, "latin1");
  else for (let i = 0; i < bytes.length; i++) block.bytes[block.start + i] = bytes.charCodeAt(i);
  return char.pointerAt(block, block.start, UNSIZED);
}

const literals = new Map<string, CString>();

/** A string literal as a `char *`. Equal literals share their storage, as in C. */
export function cstr(literal: CText): CString {
  if (typeof literal !== "string") return cast(literal, char);
  let pointer = literals.get(literal);
  if (!pointer) literals.set(literal, (pointer = newString(encode(literal))));
  return pointer;
}

/** A character constant: `ch("A")` is 65. */
export const ch = (character: string): number => character.charCodeAt(0);

/** The bytes before the NUL, at most `limit`. The end of the object ends the text too. */
export function lengthAt({ $block: block, $at: at }: Pointer, limit = Infinity): number {
  if (limit > 0) block.check(at, block.end === block.start ? 1 : 0);
  const { bytes } = block;
  const end = Math.min(block.end, at + limit);
  let next = at;
  while (next < end && bytes[next] !== 0) next++;
  return next - at;
}

export function bytesOf(text: CText, limit = Infinity): ByteString {
  if (typeof text !== "string") return byteString(text.$block.bytes, text.$at, text.$at + lengthAt(text, limit));
  const bytes = encode(text);
  const nul = bytes.indexOf("\0");
  return bytes.slice(0, Math.min(nul < 0 ? bytes.length : nul, limit));
}

/** A C string as a JavaScript string. */
export function textOf(text: CText): string {
  return decode(bytesOf(text));
}

/** Writes bytes, and no NUL, at `offset` from `target`. */
export function writeBytes(target: Pointer, bytes: ByteString, offset = 0): void {
  if (bytes.length === 0) return;
  target.$block.check(target.$at + offset, bytes.length);
  target.$block.bytes.write(bytes, target.$at + offset, "latin1");
}
