import { Fault } from "../fault.ts";
import { pointerTo } from "../libc/bytes.ts";
import { allocate, Block } from "../memory/block.ts";
import { ElementType } from "../memory/element-type.ts";
import { voidPtr } from "../memory/pointer-type.ts";
import { type CString, NULL, Pointer, UNSIZED } from "../memory/pointer.ts";
import { char } from "../memory/scalars.ts";
import { bytesOf, byteString, type CText, putBytes, writeBytes } from "../text/c-string.ts";

/**
 * `std::string`: one character for each byte, so that lengths, positions and order are C++'s. TypeScript does not
 * narrow this type to a literal.
 */
export type StdString = string & {};

/** A value that lies in bytes as a pointer, which a copy of the bytes carries along. */
export function keepAt(block: Block, at: number, value: unknown): void {
  const holder = allocate(0);
  holder.owner = value;
  voidPtr.write(block, at, new Pointer(holder, holder.start));
}

export function keptAt(block: Block, at: number): unknown {
  const pointer = voidPtr.read(block, at);
  return pointer === NULL ? undefined : pointer.$block.owner;
}

class StringType extends ElementType<StdString> {
  readonly kind = "pointer";
  readonly size = 8;
  readonly align = 8;

  read(block: Block, at: number): StdString {
    return (keptAt(block, at) as string | undefined) ?? "";
  }

  write(block: Block, at: number, value: StdString): void {
    if (value === "") voidPtr.write(block, at, NULL);
    else keepAt(block, at, value);
  }
}

export const stdString = /* @__PURE__ */ new StringType();

// A position or a count that is negative stands for a huge one, as `npos` does.

const orEnd = (position: number): number => (position < 0 ? Infinity : position);

export function stringOf(text: CText): StdString {
  if (text === NULL) throw new Fault("a std::string is made from a null pointer", "SIGABRT");
  return bytesOf(text);
}

export function stringOfBytes(source: CText, count: number): StdString {
  const { $block: block, $at: at } = pointerTo(source);
  block.check(at, count);
  return byteString(block.bytes, at, at + count);
}

export const stringOfChars = (count: number, character: number): StdString => charText(character).repeat(count);
export const digitsOf = (count: number): StdString => String(BigInt.asUintN(64, BigInt(count)));
export const charText = (character: number): StdString => String.fromCharCode(character & 0xff);
export const charAt = (text: StdString, at: number): number => (text.charCodeAt(at) << 24) >> 24;

/** The copies of one text stand for the same bytes, so that `end - text.c_str()` counts from a pointer into an earlier one. */
class TextCopy extends Block {
  readonly #text: StdString;

  constructor(text: StdString) {
    const { bytes, view, start, end } = allocate(text.length + 1);
    super(bytes, view, start, end);
    this.#text = text;
    putBytes(this, start, text);
  }

  override startAfter(other: Block): number | undefined {
    return #text in other && other.#text === this.#text ? 0 : undefined;
  }
}

export function c_str(text: StdString): CString {
  const copy = new TextCopy(text);
  return char.pointerAt(copy, copy.start, UNSIZED);
}

export function withChar(text: StdString, at: number, character: number): StdString {
  if (at === text.length && character === 0) return text;
  if (at < 0 || at >= text.length) throw new Fault(`character ${at} of a std::string of ${text.length} is written`);
  return text.slice(0, at) + charText(character) + text.slice(at + 1);
}

export const partOf = (text: StdString, at: number, count: number): StdString => text.slice(at, at + orEnd(count));

export const spliced = (text: StdString, at: number, count: number, part: StdString): StdString =>
  text.slice(0, at) + part + text.slice(at + orEnd(count));

export const resized = (text: StdString, length: number, fill: number): StdString =>
  text.slice(0, length).padEnd(length, charText(fill));

export function copyText(text: StdString, target: Pointer): number {
  writeBytes(target, text);
  return text.length;
}

/** As `memcmp`, and then the difference in length. */
export function compareText(a: StdString, b: StdString): number {
  for (let at = 0; at < a.length && at < b.length; at++)
    if (a[at] !== b[at]) return a.charCodeAt(at) - b.charCodeAt(at);
  return a.length - b.length;
}

export const findText = (text: StdString, part: StdString, from: number): number =>
  orEnd(from) > text.length ? -1 : text.indexOf(part, from);

export const findLastText = (text: StdString, part: StdString, from: number): number =>
  text.lastIndexOf(part, orEnd(from));

function search(text: StdString, set: StdString, start: number, step: 1 | -1, isWanted: boolean): number {
  for (let at = start; at >= 0 && at < text.length; at += step) if (set.includes(text[at]!) === isWanted) return at;
  return -1;
}

const lastFrom = (text: StdString, from: number): number => Math.min(orEnd(from), text.length - 1);

export const findFirstOf = (text: StdString, set: StdString, from: number): number => search(text, set, from, 1, true);
export const findFirstNotOf = (text: StdString, set: StdString, from: number): number =>
  search(text, set, from, 1, false);
export const findLastOf = (text: StdString, set: StdString, from: number): number =>
  search(text, set, lastFrom(text, from), -1, true);
export const findLastNotOf = (text: StdString, set: StdString, from: number): number =>
  search(text, set, lastFrom(text, from), -1, false);
