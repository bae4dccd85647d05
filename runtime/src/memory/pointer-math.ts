import { realMemory } from "./address.ts";
import { copyBytes } from "./block.ts";
import { toAddress } from "./casts.ts";
import { NULL, type Pointer, UNSIZED } from "./pointer.ts";
import type { Struct } from "./struct.ts";

/** `a == b` */
export function same(a: Pointer, b: Pointer): boolean {
  if (a === b || a === NULL || b === NULL) return a === b;
  if (a.$block === b.$block) return a.$at === b.$at;
  // What a library has stored leads into the same bytes through another block.
  return betweenParts(a, b) === 0 || (realMemory.current !== undefined && toAddress(a) === toAddress(b));
}

function betweenParts({ $block: a, $at: aAt }: Pointer, { $block: b, $at: bAt }: Pointer): number | undefined {
  const starts = a.startAfter(b);
  return starts === undefined ? undefined : starts + (aAt - a.start) - (bAt - b.start);
}

/** The bytes from `b` to `a`, so `a < b` is `compare(a, b) < 0`. */
export function compare(a: Pointer, b: Pointer): number {
  if (a === NULL || b === NULL) return toAddress(a) - toAddress(b);
  return a.$block === b.$block ? a.$at - b.$at : (betweenParts(a, b) ?? toAddress(a) - toAddress(b));
}

/** `a - b`, in elements. */
export function distance(a: Pointer, b: Pointer): number {
  const bytes = compare(a, b);
  const size = (a as { $type?: { size: number } } | null)?.$type?.size || 1;
  return size === 1 ? bytes : Math.trunc(bytes / size);
}

/** `row + count`, for a pointer to a struct. */
export function advance<S extends Struct>(row: S, count: number): S {
  return row.$type.pointerAt(row.$block, row.$at + count * row.$type.size, UNSIZED) as S;
}

type Sized = Pointer & { readonly $type: { readonly size: number } };

/** The bytes that a declared array, struct or cell takes. */
export function sizeof(object: Sized): number {
  return object.$type.size * (object.$length < 0 ? 1 : object.$length);
}

/** Copies the whole of `source` over `target`. */
export function overwrite(target: Pointer, source: Sized): void {
  copyBytes(target.$block, target.$at, source.$block, source.$at, sizeof(source));
}
