import { allocate } from "../memory/block.ts";
import { cast } from "../memory/casts.ts";
import { type CString, type Pointer, UNSIZED } from "../memory/pointer.ts";
import { char } from "../memory/scalars.ts";
import { type ByteString, decode, encode } from "./encoding.ts";

/** Text that is only read: a `const char *`, or a plain string. */
export type CText = Pointer | string;

/** A new NUL-terminated copy of some bytes. */
export function newString(bytes: ByteString): CString {
  const block = allocate(bytes.length + 1);
  block.bytes.write(bytes, block.start, "latin1");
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
  if (typeof text !== "string") return text.$block.bytes.toString("latin1", text.$at, text.$at + lengthAt(text, limit));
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
