import { allocate } from "../memory/block.ts";
import { cast } from "../memory/casts.ts";
import type { CString, Pointer } from "../memory/pointer.ts";
import { char } from "../memory/scalars.ts";
import type { CText } from "../text/c-string.ts";
import { charsAt, endOfText, fillBytes, limitOf, moveBytes, NO_LIMIT, pointerTo, sizeOf } from "./bytes.ts";

export function strlen(text: CText): number {
  const { $block: block, $at: at } = pointerTo(text);
  return endOfText(block, at, NO_LIMIT) - at;
}

export function strnlen(text: CText, limit: number): number {
  const { $block: block, $at: at } = pointerTo(text);
  return endOfText(block, at, limitOf(limit)) - at;
}

/** Copies at most `limit` bytes of text to `offset`, leaving room for `extra` more. Gives the position after them. */
function copyText(target: Pointer, offset: number, source: CText, limit: number, extra: number): number {
  const { $block: from, $at: fromAt } = pointerTo(source);
  const length = endOfText(from, fromAt, limit) - fromAt;
  const to = target.$block;
  const at = target.$at + offset;
  to.check(at, length + extra);
  if (to === from) to.bytes.copyWithin(at, fromAt, fromAt + length);
  else moveBytes(to.bytes, at, from.bytes, fromAt, length);
  return at + length;
}

export function strcpy(target: CString, source: CText): CString {
  target.$block.bytes[copyText(target, 0, source, NO_LIMIT, 1)] = 0;
  return cast(target, char);
}

export function stpcpy(target: CString, source: CText): CString {
  const end = copyText(target, 0, source, NO_LIMIT, 1);
  target.$block.bytes[end] = 0;
  return charsAt(target.$block, end);
}

export function strncpy(target: CString, source: CText, size: number): CString {
  if (size !== 0) {
    const { $block: block, $at: at } = target;
    block.check(at, sizeOf(size));
    const end = copyText(target, 0, source, size, 0);
    fillBytes(block.bytes, end, at + size - end, 0);
  }
  return cast(target, char);
}

export function strcat(target: CString, source: CText): CString {
  return strncat(target, source, NO_LIMIT);
}

export function strncat(target: CString, source: CText, limit: number): CString {
  target.$block.bytes[copyText(target, strlen(target), source, limitOf(limit), 1)] = 0;
  return cast(target, char);
}

export function strlcpy(target: CString, source: CText, size: number): number {
  const length = strlen(source);
  if (size !== 0) target.$block.bytes[copyText(target, 0, source, limitOf(size - 1), 1)] = 0;
  return length;
}

export function strlcat(target: CString, source: CText, size: number): number {
  const used = strnlen(target, size);
  return used + strlcpy(target.plus(used), source, limitOf(size) - used);
}

export function strndup(text: CText, limit: number): CString {
  const block = allocate(strnlen(text, limit) + 1);
  return strncat(charsAt(block, block.start), text, limit);
}

export const strdup = (text: CText): CString => strndup(text, NO_LIMIT);

export function strncmp(left: CText, right: CText, limit: number): number {
  if (limit === 0) return 0;
  const { $block: a, $at: aAt } = pointerTo(left);
  const { $block: b, $at: bAt } = pointerTo(right);
  const { bytes: aBytes, end: aEnd } = a;
  const { bytes: bBytes, end: bEnd } = b;
  if (aAt < a.start || aAt > aEnd) throw a.outside(aAt, 1);
  if (bAt < b.start || bAt > bEnd) throw b.outside(bAt, 1);
  for (let i = 0; i !== limit; i++) {
    const x = aAt + i < aEnd ? aBytes[aAt + i]! : 0;
    const y = bAt + i < bEnd ? bBytes[bAt + i]! : 0;
    if (x !== y || x === 0) return x - y;
  }
  return 0;
}

export function strcmp(left: CText, right: CText): number {
  return strncmp(left, right, NO_LIMIT);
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
  const aEnd = endOfText(a, aAt, limitOf(limit));
  const bEnd = endOfText(b, bAt, limitOf(limit));
  for (let i = 0; ; i++) {
    const x = aAt + i < aEnd ? folded(a.bytes[aAt + i]!) : 0;
    const y = bAt + i < bEnd ? folded(b.bytes[bAt + i]!) : 0;
    if (x !== y || x === 0) return x - y;
  }
}

export const strcasecmp = (left: CText, right: CText): number => strncasecmp(left, right, NO_LIMIT);
