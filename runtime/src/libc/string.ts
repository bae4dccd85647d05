import { cast } from "../memory/casts.ts";
import type { CString, Pointer } from "../memory/pointer.ts";
import { char } from "../memory/scalars.ts";
import { compareTexts, fillBytes, moveBytes, NO_LIMIT, textLength } from "../memory/words.ts";
import { bytesOf, type CText, putBytes } from "../text/c-string.ts";
import { charsAt, limitOf, pointerTo, sizeOf } from "./bytes.ts";
import { malloc } from "./malloc.ts";

export function strlen(text: CText): number {
  return typeof text === "string" ? bytesOf(text).length : textLength(text.$block, text.$at, NO_LIMIT);
}

export function strnlen(text: CText, limit: number): number {
  const { $block: block, $at: at } = pointerTo(text);
  return textLength(block, at, limitOf(limit));
}

/** Copies at most `limit` bytes of text to `offset`. Gives the position after them. */
function copyText(target: Pointer, offset: number, source: CText, limit: number): number {
  const to = target.$block;
  const at = target.$at + offset;
  if (typeof source === "string") {
    const bytes = bytesOf(source, limit);
    to.checkText(at, bytes.length);
    putBytes(to, at, bytes);
    return at + bytes.length;
  }
  const length = textLength(source.$block, source.$at, limit);
  to.checkText(at, length);
  moveBytes(to, at, source.$block, source.$at, length);
  return at + length;
}

export function strcpy(target: CString, source: CText): CString {
  target.$block.terminate(copyText(target, 0, source, NO_LIMIT));
  return cast(target, char);
}

export function stpcpy(target: CString, source: CText): CString {
  const end = copyText(target, 0, source, NO_LIMIT);
  target.$block.terminate(end);
  return charsAt(target.$block, end);
}

export function strncpy(target: CString, source: CText, size: number): CString {
  if (size !== 0) {
    const { $block: block, $at: at } = target;
    block.checkWrite(at, sizeOf(size));
    const end = copyText(target, 0, source, size);
    if (end < at + size) fillBytes(block, end, at + size - end, 0);
    block.wrote(at, size);
  }
  return cast(target, char);
}

export const stpncpy = (target: CString, source: CText, size: number): CString =>
  strncpy(target, source, size).plus(strnlen(source, size));

export function strcat(target: CString, source: CText): CString {
  return strncat(target, source, NO_LIMIT);
}

export function strncat(target: CString, source: CText, limit: number): CString {
  target.$block.terminate(copyText(target, strlen(target), source, limitOf(limit)));
  return cast(target, char);
}

export function strlcpy(target: CString, source: CText, size: number): number {
  const length = strlen(source);
  if (size !== 0) target.$block.terminate(copyText(target, 0, source, limitOf(size - 1)));
  return length;
}

export function strlcat(target: CString, source: CText, size: number): number {
  const used = strnlen(target, size);
  return used + strlcpy(target.plus(used), source, limitOf(size) - used);
}

export function strndup(text: CText, limit: number): CString {
  const { $block: block, $at: at } = malloc(strnlen(text, limit) + 1);
  return strncat(charsAt(block, at), text, limit);
}

export const strdup = (text: CText): CString => strndup(text, NO_LIMIT);

export function strncmp(left: CText, right: CText, limit: number): number {
  if (limit === 0) return 0;
  const a = pointerTo(left);
  const b = pointerTo(right);
  return compareTexts(a.$block, a.$at, b.$block, b.$at, limitOf(limit));
}

/** Most comparisons with a string end at an early ASCII character, and need no copy of it as bytes. */
function compareWithString(left: Pointer, right: string): number {
  const { $block: block, $at: at } = left;
  for (let i = 0; at >= block.start && at + i < block.end; i++) {
    const byte = block.bytes[at + i]!;
    const code = i < right.length ? right.charCodeAt(i) : 0;
    if (code >= 0x80) break;
    if (byte !== code || byte === 0) return byte - code;
  }
  return strncmp(left, right, NO_LIMIT);
}

function compareStrings(left: string, right: string): number {
  const shorter = left.length < right.length ? left.length : right.length;
  for (let i = 0; i < shorter; i++) {
    const x = left.charCodeAt(i);
    const y = right.charCodeAt(i);
    // One test finds a NUL, and a character that is no single byte.
    if ((((x - 1) | x | y) & ~0x7f) !== 0) return strncmp(left, right, NO_LIMIT);
    if (x !== y) return x - y;
  }
  if (left.length === right.length) return 0;
  const next = (left.length > shorter ? left : right).charCodeAt(shorter);
  return next >= 0x80 ? strncmp(left, right, NO_LIMIT) : left.length > shorter ? next : 0 - next;
}

function compareMixed(left: CText, right: CText): number {
  if (typeof left !== "string") return compareWithString(left, right as string);
  return typeof right === "string" ? compareStrings(left, right) : 0 - compareWithString(right, left);
}

export function strcmp(left: CText, right: CText): number {
  if (typeof left === "string" || typeof right === "string") return compareMixed(left, right);
  return compareTexts(left.$block, left.$at, right.$block, right.$at, NO_LIMIT);
}

export { strcmp as strcoll };

export function strxfrm(target: CString, source: CText, size: number): number {
  return strlcpy(target, source, size);
}

const folded = (byte: number): number => (byte >= 65 && byte <= 90 ? byte + 32 : byte);

export function strncasecmp(left: CText, right: CText, limit: number): number {
  if (limit === 0) return 0;
  const { $block: a, $at: aAt } = pointerTo(left);
  const { $block: b, $at: bAt } = pointerTo(right);
  const aEnd = aAt + textLength(a, aAt, limitOf(limit));
  const bEnd = bAt + textLength(b, bAt, limitOf(limit));
  for (let i = 0; ; i++) {
    const x = aAt + i < aEnd ? folded(a.bytes[aAt + i]!) : 0;
    const y = bAt + i < bEnd ? folded(b.bytes[bAt + i]!) : 0;
    if (x !== y || x === 0) return x - y;
  }
}

export const strcasecmp = (left: CText, right: CText): number => strncasecmp(left, right, NO_LIMIT);
