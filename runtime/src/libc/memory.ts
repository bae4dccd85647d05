import { copyBytes } from "../memory/block.ts";
import { NULL, Pointer, type Ptr } from "../memory/pointer.ts";
import { equalWords, fillBytes } from "../memory/words.ts";
import type { CText } from "../text/c-string.ts";
import { pointerTo, sizeOf } from "./bytes.ts";

export function memset(target: Pointer, byte: number, size: number): Pointer {
  if (size === 0) return target;
  const { $block: block, $at: at } = target;
  block.checkWrite(at, sizeOf(size));
  fillBytes(block, at, size, byte & 0xff);
  block.wrote(at, size);
  if (block.stored !== undefined && size === block.end - block.start) block.stored = undefined;
  return target;
}

export function memcpy(target: Pointer, source: CText, size: number): Pointer {
  if (size === 0) return target;
  const from = pointerTo(source);
  if (size > from.$block.end - from.$at || size < 0) copyTooMuch(target, from, size);
  else copyBytes(target.$block, target.$at, from.$block, from.$at, size);
  return target;
}

function copyTooMuch(target: Pointer, from: Pointer, size: number): void {
  const available = from.$block.end - from.$at;
  const isText = (from as Partial<Ptr<unknown>>).$type?.size === 1;
  if (size > available && available > 0 && isText && !from.$block.hasNeighbours) {
    // `memcpy(field, "N/A", sizeof field)` works in production, as nobody looks past the NUL.
    target.$block.checkWrite(target.$at, size);
    copyBytes(target.$block, target.$at, from.$block, from.$at, available);
    fillBytes(target.$block, target.$at + available, size - available, 0);
    target.$block.wrote(target.$at, size);
  } else copyBytes(target.$block, target.$at, from.$block, from.$at, sizeOf(size));
}

export { memcpy as memmove };

export function mempcpy(target: Pointer, source: CText, size: number): Pointer {
  return new Pointer(memcpy(target, source, size).$block, target.$at + size);
}

export function memccpy(target: Pointer, source: CText, byte: number, size: number): Pointer {
  const from = pointerTo(source);
  const found = memchr(from, byte, size);
  if (found !== NULL) return mempcpy(target, from, found.$at - from.$at + 1);
  memcpy(target, from, size);
  return NULL;
}

/** Bytes after the first difference are not touched, so a size that is too large does no harm there. */
export function memcmp(left: CText, right: CText, size: number): number {
  if (size === 0) return 0;
  const { $block: a, $at: aAt } = pointerTo(left);
  const { $block: b, $at: bAt } = pointerTo(right);
  a.check(aAt, 1);
  b.check(bAt, 1);
  const inside = Math.min(sizeOf(size), a.end - aAt, b.end - bAt);
  const aBytes = a.bytes;
  const bBytes = b.bytes;
  for (let i = equalWords(a, aAt, b, bAt, inside); i < inside; i++) {
    const difference = aBytes[aAt + i]! - bBytes[bAt + i]!;
    if (difference !== 0) return difference;
  }
  for (let i = inside; i < sizeOf(size); i++) {
    a.checkRead(aAt + i, 1);
    b.checkRead(bAt + i, 1);
    if (aBytes[aAt + i] !== bBytes[bAt + i]) return aBytes[aAt + i]! - bBytes[bAt + i]!;
  }
  return 0;
}

export { memcmp as bcmp };

export function memchr(source: CText, byte: number, size: number): Pointer {
  if (size === 0) return NULL;
  const { $block: block, $at: at } = pointerTo(source);
  block.check(at, 1);
  const { bytes } = block;
  const end = Math.min(at + sizeOf(size), block.end);
  for (let next = at; next < end; next++) if (bytes[next] === (byte & 0xff)) return new Pointer(block, next);
  block.check(at, sizeOf(size));
  return NULL;
}

export function memrchr(source: CText, byte: number, size: number): Pointer {
  if (size === 0) return NULL;
  const { $block: block, $at: at } = pointerTo(source);
  block.check(at, sizeOf(size));
  const found = block.bytes.subarray(at, at + size).lastIndexOf(byte & 0xff);
  return found < 0 ? NULL : new Pointer(block, at + found);
}

export function memmem(source: CText, size: number, wanted: CText, wantedSize: number): Pointer {
  const { $block: block, $at: at } = pointerTo(source);
  const needle = pointerTo(wanted);
  needle.$block.check(needle.$at, sizeOf(wantedSize));
  const found = block.bytes
    .subarray(at, Math.min(at + sizeOf(size), block.end))
    .indexOf(needle.$block.bytes.subarray(needle.$at, needle.$at + wantedSize));
  if (found < 0 && block.hasNeighbours) block.check(at, sizeOf(size));
  return found < 0 ? NULL : new Pointer(block, at + found);
}

export function bzero(target: Pointer, size: number): void {
  memset(target, 0, size);
}

export function bcopy(source: CText, target: Pointer, size: number): void {
  memcpy(target, source, size);
}

export const ffs = (bits: number): number => 32 - Math.clz32(bits & -bits);
