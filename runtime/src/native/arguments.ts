import { pointerTo, sizeOf } from "../libc/bytes.ts";
import { failWith } from "../libc/errno.ts";
import { allocate, copyBytes } from "../memory/block.ts";
import { NULL, Pointer } from "../memory/pointer.ts";
import type { CText } from "../text/c-string.ts";
import { pointerArgument, type VarArg } from "../varargs.ts";
import type { Word } from "./ffi.ts";

/** Turns a negative errno into C's -1. */
export const outcome = (result: number): number => (result < 0 ? failWith(-result, -1) : result);

/** The kernel does not know where an object ends, so that is checked before it gets one. NULL is its to judge. */
export function sized(bytes: CText, size: number): Pointer {
  const pointer = pointerTo(bytes);
  if (pointer !== NULL && size !== 0) pointer.$block.check(pointer.$at, sizeOf(size));
  return pointer;
}

export const roomAt = ({ $block: block, $at: at }: Pointer): number => block.end - at;

export const offsetBy = ({ $block: block, $at: at }: Pointer, bytes: number): Pointer => new Pointer(block, at + bytes);

/** The most that one call is taken to deliver beyond its target. */
const MOST_EXCESS = 1 << 20;

/** Has the kernel fill `target`. A size that is too large only matters if that much arrives. */
export function filling(target: Pointer, size: number, fill: (target: Pointer, size: number) => number): number {
  if (target === NULL || size === 0) return fill(target, size);
  if (sizeOf(size) <= roomAt(sized(target, 1))) {
    const count = fill(target, size);
    if (count > 0) target.$block.wrote(target.$at, Math.min(count, size));
    return count;
  }
  const spare = allocate(Math.min(sizeOf(size), roomAt(target) + MOST_EXCESS));
  const count = fill(new Pointer(spare, spare.start), spare.end - spare.start);
  if (count > 0) copyBytes(target.$block, target.$at, spare, spare.start, count);
  return count;
}

/** What a call was given in its `...`. */
export function wordOf(arg: VarArg | undefined): Word {
  return typeof arg === "number" || typeof arg === "bigint" ? arg : pointerArgument(arg ?? 0);
}
