import { encode } from "../text/encoding.ts";
import { allocate, type Block } from "./block.ts";
import type { CType, TypeKind } from "./c-type.ts";
import { type Pointer, Ptr, SINGLE } from "./pointer.ts";

/** Elements from the first on; a hole or a missing one is zero. Text fills a `char` array. */
export type ArrayInit<Init> = readonly (Init | undefined)[] | string;

export function fillArray<Init>(
  element: CType<unknown, Init>,
  length: number,
  block: Block,
  at: number,
  init: ArrayInit<Init>,
): void {
  if (typeof init === "string") {
    // A flexible array member takes the whole text.
    const size = length === 0 ? Math.min(encode(init).length, block.end - at) : length * element.size;
    block.check(at, size);
    const written = block.bytes.write(encode(init), at, size, "latin1");
    block.bytes.fill(0, at + written, at + size);
    return;
  }
  init.forEach((value, index) => {
    if (value !== undefined) element.write(block, at + index * element.size, value);
  });
}

export function createArray<Init, P extends Pointer>(
  element: CType<unknown, Init, P>,
  length: number,
  init: ArrayInit<Init> | undefined,
): P {
  const block = allocate(length * element.size);
  if (init !== undefined) fillArray(element, length, block, block.start, init);
  return element.pointerAt(block, block.start, length);
}

/** Every type whose pointer is a `Ptr`: all but structs and unions. */
export abstract class ElementType<T, Init = T> implements CType<T, Init | T, Ptr<T>> {
  abstract readonly kind: TypeKind;
  abstract readonly size: number;
  abstract readonly align: number;
  abstract read(block: Block, at: number): T;
  abstract write(block: Block, at: number, value: Init | T): void;

  pointerAt(block: Block, at: number, length: number): Ptr<T> {
    return new Ptr<T>(this, block, at, length);
  }

  /** A variable whose address can be taken: read and write it as `.value`. */
  cell(init?: Init | T): Ptr<T> {
    const block = allocate(this.size);
    if (init !== undefined) this.write(block, block.start, init);
    return this.pointerAt(block, block.start, SINGLE);
  }

  array(length: number, init?: ArrayInit<Init | T>): Ptr<T> {
    return createArray<Init | T, Ptr<T>>(this, length, init);
  }
}
