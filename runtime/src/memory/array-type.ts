import { type Block, copyBytes } from "./block.ts";
import type { CType } from "./c-type.ts";
import { type ArrayInit, ElementType, fillArray } from "./element-type.ts";
import { Pointer } from "./pointer.ts";

export class ArrayType<P extends Pointer, Init> extends ElementType<P, ArrayInit<Init>> {
  readonly kind = "array";
  readonly size: number;
  readonly align: number;
  readonly element: CType<unknown, Init, P>;
  readonly length: number;

  constructor(element: CType<unknown, Init, P>, length: number) {
    super();
    this.element = element;
    this.length = length;
    this.size = element.size * length;
    this.align = element.align;
  }

  read(block: Block, at: number): P {
    return this.element.pointerAt(block, at, this.length);
  }

  write(block: Block, at: number, value: P | ArrayInit<Init>): void {
    if (value instanceof Pointer) copyBytes(block, at, value.$block, value.$at, this.size);
    else fillArray(this.element, this.length, block, at, value);
  }
}

/** The type `element[length]`, for members and for arrays of arrays. */
export function array<Init, P extends Pointer>(element: CType<unknown, Init, P>, length: number): ArrayType<P, Init> {
  return new ArrayType(element, length);
}
