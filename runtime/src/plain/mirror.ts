import { allocate, type Block } from "../memory/block.ts";
import type { CType } from "../memory/c-type.ts";
import type { Pointer } from "../memory/pointer.ts";
import { Loan } from "../out.ts";
import type { Marks } from "../sql/host.ts";

/** Converts one element of an array of plain values, which lies at `at`. Each remembers the value that the bytes stand for. */
export interface Converter {
  /** False if the element has not changed. */
  toBytes(index: number, block: Block, at: number): boolean;
  fromBytes(index: number, block: Block, at: number): void;
}

/** After a statement, this many elements are taken over, and then twice as many, until the rest has not changed. */
const FIRST_PIECE = 16;

/** The bytes on which SQL works in place of an array. They last, so that only the elements which change are converted. */
export class Mirror {
  readonly #pointer: Pointer;
  readonly #length: number;
  readonly #size: number;
  readonly #block: Block;
  /** The bytes as they were when they last stood for the array. */
  readonly #before: Buffer;
  readonly #converter: Converter;

  constructor(element: CType<unknown>, length: number, converter: Converter) {
    this.#length = length;
    this.#size = element.size;
    this.#block = allocate(length * element.size);
    this.#before = Buffer.alloc(length * element.size);
    this.#converter = converter;
    this.#pointer = element.pointerAt(this.#block, this.#block.start, length);
  }

  lend(marks: Marks | undefined): Loan {
    this.#renew();
    return new Loan(this.#pointer, marks, this.#settle, this.#renew);
  }

  #differsFrom(index: number): boolean {
    const { bytes, start, end } = this.#block;
    return bytes.compare(this.#before, index * this.#size, end - start, start + index * this.#size, end) !== 0;
  }

  #remember(from: number, to: number): void {
    const { bytes, start } = this.#block;
    bytes.copy(this.#before, from * this.#size, start + from * this.#size, start + to * this.#size);
  }

  readonly #renew = (): void => {
    const block = this.#block;
    // A loop that runs ahead may have rewound the bytes.
    if (this.#differsFrom(0)) this.#before.copy(block.bytes, block.start);
    let end = 0;
    for (let index = 0; index < this.#length; index++)
      if (this.#converter.toBytes(index, block, block.start + index * this.#size)) end = index + 1;
    this.#remember(0, end);
  };

  readonly #settle = (): void => {
    const block = this.#block;
    for (let from = 0; from < this.#length && this.#differsFrom(from);) {
      const to = Math.min(2 * from + FIRST_PIECE, this.#length);
      for (let index = from; index < to; index++)
        this.#converter.fromBytes(index, block, block.start + index * this.#size);
      this.#remember(from, to);
      from = to;
    }
  };
}
