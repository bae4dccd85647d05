import { allocate, type Block } from "../memory/block.ts";
import { cast } from "../memory/casts.ts";
import { type CString, type Pointer, UNSIZED } from "../memory/pointer.ts";
import { char } from "../memory/scalars.ts";
import { asciiLength, NO_LIMIT, textLength } from "../memory/words.ts";
import { type ByteString, decode, encode } from "./encoding.ts";

/** Text that is only read: a `const char *`, or a plain string. */
export type CText = Pointer | string;

/** Up to here, a loop over the bytes is quicker than a call into Node. */
const SHORT = 32;

type Reader = (bytes: Buffer, start: number, length: number) => ByteString;

/** `fromCharCode` is twice as quick with its arguments written out as with a spread array. */
function compileReader(): Reader {
  const codes = (length: number): string[] => Array.from({ length }, (_, i) => `bytes[start + ${i}]`);
  const cases = Array.from(
    { length: SHORT + 1 },
    (_, n) => `case ${n}: return String.fromCharCode(${codes(n).join()});`,
  );
  const source = `switch (length) { ${cases.join("\n")} } return bytes.toString("latin1", start, start + length);`;
  return new Function("bytes", "start", "length", source) as Reader;
}

const read = /* @__PURE__ */ compileReader();

export const byteString = (bytes: Buffer, start: number, end: number): ByteString => read(bytes, start, end - start);

/** The text at `at`, cut after `limit` bytes. */
export function textAt(block: Block, at: number, limit: number): string {
  const length = asciiLength(block, at, limit);
  return length >= 0 ? read(block.bytes, at, length) : decode(read(block.bytes, at, textLength(block, at, limit)));
}

/** Writes to an unchecked range. */
export function putBytes({ bytes }: Block, at: number, text: ByteString): void {
  if (text.length > SHORT) bytes.write(text, at, "latin1");
  else for (let i = 0; i < text.length; i++) bytes[at + i] = text.charCodeAt(i);
}

/** A new NUL-terminated copy of some bytes. */
export function newString(bytes: ByteString): CString {
  const block = allocate(bytes.length + 1);
  putBytes(block, block.start, bytes);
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

// oxlint-disable-next-line no-control-regex
const NOT_PLAIN = /[^\x01-\x7f]/;

/** ASCII with no NUL: such a string is its own bytes, in every encoding. */
export function isPlain(text: string): boolean {
  if (text.length > SHORT) return !NOT_PLAIN.test(text);
  let all = 0;
  for (let i = 0; i < text.length; i++) {
    const code = text.charCodeAt(i);
    all |= code | (code - 1);
  }
  return (all & ~0x7f) === 0;
}

function encodeToNul(text: string): ByteString {
  const bytes = encode(text);
  const nul = bytes.indexOf("\0");
  return nul < 0 ? bytes : bytes.slice(0, nul);
}

/** The bytes before the NUL, at most `limit`. */
export function bytesOf(text: CText, limit = NO_LIMIT): ByteString {
  if (typeof text !== "string")
    return byteString(text.$block.bytes, text.$at, text.$at + textLength(text.$block, text.$at, limit));
  const bytes = isPlain(text) ? text : encodeToNul(text);
  return bytes.length > limit ? bytes.slice(0, limit) : bytes;
}

/** A C string as a JavaScript string. */
export function textOf(text: CText): string {
  if (typeof text !== "string") return textAt(text.$block, text.$at, NO_LIMIT);
  return isPlain(text) ? text : decode(encodeToNul(text));
}

/** Writes bytes, and no NUL, at `offset` from `target`. */
export function writeBytes(target: Pointer, bytes: ByteString, offset = 0): void {
  if (bytes.length === 0) return;
  target.$block.check(target.$at + offset, bytes.length);
  putBytes(target.$block, target.$at + offset, bytes);
}
