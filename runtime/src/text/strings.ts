import { Fault } from "../fault.ts";
import { Pointer } from "../memory/pointer.ts";
import { NO_LIMIT, textLength } from "../memory/words.ts";
import { bytesOf, type CText, isPlain, textAt } from "./c-string.ts";
import { decode } from "./encoding.ts";

/** A `string` that TypeScript does not narrow to the literal it was last compared with. */
export type text = string & {};

/** Text for what was a `char[size]`. Text that would have overflowed it by more than its NUL stops the program. */
export function fit(value: CText, size: number): string {
  if (typeof value === "string" && value.length < size && isPlain(value)) return value;
  const bytes = bytesOf(value);
  if (bytes.length > size)
    throw new Fault(`${bytes.length + 1} bytes at offset 0 touched, outside an object of ${size}`);
  // The halves of a character that were joined become that character.
  return decode(bytes);
}

/** The first `count` bytes of some text, or all of it. */
export function left(value: CText, count: number): string {
  if (count < 0) throw new Fault(`text cut at offset ${count}, outside its array`);
  if (typeof value !== "string") return textAt(value.$block, value.$at, count);
  const start = value.slice(0, count);
  return isPlain(start) ? start : decode(bytesOf(value, count));
}

/** `text[0]` */
export function firstChar(value: CText): number {
  return value === "" ? 0 : (bytesOf(value, 1).charCodeAt(0) << 24) >> 24;
}

/** The text from the byte at `offset` on, cut after `count` bytes. */
export function mid(value: string, offset: number, count = NO_LIMIT): string {
  if (offset < 0 || count < 0) throw new Fault(`text cut at offset ${Math.min(offset, count)}, outside its array`);
  return isPlain(value) ? value.slice(offset, offset + count) : decode(bytesOf(value).slice(offset, offset + count));
}

/** The last `count` bytes of some text. */
export function right(value: string, count: number): string;
export function right(value: CText, count: number): CText;
export function right(value: CText, count: number): CText {
  if (typeof value === "string") return mid(value, bytesOf(value).length - count);
  const { $block: block, $at: at } = value;
  return new Pointer(block, at + textLength(block, at, NO_LIMIT) - count);
}

/** A loop over a text asks for the same bytes on every turn. */
const last = { text: "", bytes: "" };

/** `text[index]`, which is 0 outside the text. */
export function charCode(value: string, index: number): number {
  if (value !== last.text) last.bytes = bytesOf(value);
  last.text = value;
  return (last.bytes.charCodeAt(index) << 24) >> 24;
}

/** Without any of these characters at its start. */
export function trimStart(value: string, characters: string): string {
  let start = 0;
  while (start < value.length && characters.includes(value.charAt(start))) start++;
  return value.slice(start);
}

/** Without any of these characters at its end. */
export function trimEnd(value: string, characters: string): string {
  let end = value.length;
  while (end > 0 && characters.includes(value.charAt(end - 1))) end--;
  return value.slice(0, end);
}
