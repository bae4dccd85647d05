import { toAddress } from "./casts.ts";
import { NULL, type Pointer, UNSIZED } from "./pointer.ts";
import type { Struct } from "./struct.ts";

/** `a == b` */
export function same(a: Pointer, b: Pointer): boolean {
  return a === b || (a !== NULL && b !== NULL && a.$block === b.$block && a.$at === b.$at);
}

/** `a - b` in elements; `a < b` is `distance(a, b) < 0`. */
export function distance(a: Pointer, b: Pointer): number {
  const bytes = a !== NULL && b !== NULL && a.$block === b.$block ? a.$at - b.$at : toAddress(a) - toAddress(b);
  const size = (a as { $type?: { size: number } } | null)?.$type?.size || 1;
  return size === 1 ? bytes : Math.trunc(bytes / size);
}

/** `row + count`, for a pointer to a struct. */
export function advance<S extends Struct>(row: S, count: number): S {
  return row.$type.pointerAt(row.$block, row.$at + count * row.$type.size, UNSIZED) as S;
}
