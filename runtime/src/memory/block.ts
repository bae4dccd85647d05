import { Fault } from "../fault.ts";
import type { Pointer } from "./pointer.ts";
import { moveBytes } from "./words.ts";

/** One whole C object: a variable or a `malloc` result. Its bytes are `bytes[start..end)`. */
export class Block {
  declare readonly bytes: Buffer;
  declare readonly view: DataView;
  declare readonly start: number;
  declare readonly end: number;
  /** The integer that `start` stands for; 0 until someone asks. */
  address = 0;
  /** The pointers stored in these bytes, by position. It keeps their targets alive. */
  stored: Map<number, Pointer> | undefined = undefined;
  /** What a handle stands for: a stream, a function, a thread. */
  owner: unknown = undefined;

  constructor(bytes: Buffer, view: DataView, start: number, end: number) {
    this.bytes = bytes;
    this.view = view;
    this.start = start;
    this.end = end;
  }

  /** Stops the program unless `size` bytes at position `at` lie inside this object. */
  check(at: number, size: number): void {
    if (!(at >= this.start && at + size <= this.end)) throw this.outside(at, size);
  }

  outside(at: number, size: number): Fault {
    if (this === NOWHERE) return new Fault(`invalid pointer 0x${BigInt.asUintN(64, BigInt(at)).toString(16)}`);
    const bytes = size === 1 ? "1 byte" : `${size} bytes`;
    return new Fault(`${bytes} at offset ${at - this.start} touched, outside an object of ${this.end - this.start}`);
  }
}

const SLAB_BYTES = 16 * 1024;
const ALIGNMENT = 8;

/** An object with a buffer of its own. */
export function blockOver(size: number): Block {
  const buffer = new ArrayBuffer(size);
  return new Block(Buffer.from(buffer), new DataView(buffer), 0, size);
}

/** The target of integers cast to pointers, where no object has that address. */
export const NOWHERE = blockOver(0);

/** Room for any scalar; it is only read. */
export const ZEROS = blockOver(16);

// An ArrayBuffer per local variable would cost more than most functions do, so small objects share one.
let slab = blockOver(SLAB_BYTES);
let slabUsed = 0;

/** A new object, all zeros. */
export function allocate(size: number): Block {
  if (size > SLAB_BYTES / 8) return blockOver(size);
  if (slabUsed + size > SLAB_BYTES) {
    slab = blockOver(SLAB_BYTES);
    slabUsed = 0;
  }
  const start = slabUsed;
  slabUsed = (start + size + ALIGNMENT - 1) & -ALIGNMENT;
  return new Block(slab.bytes, slab.view, start, start + size);
}

/** `memmove`, with the stored pointers. */
export function copyBytes(to: Block, toAt: number, from: Block, fromAt: number, size: number): void {
  if (size === 0) return;
  to.check(toAt, size);
  from.check(fromAt, size);
  moveBytes(to, toAt, from, fromAt, size);
  if (from.stored) copyStored(to, toAt, from.stored, fromAt, size);
}

function copyStored(to: Block, toAt: number, stored: Map<number, Pointer>, fromAt: number, size: number): void {
  const moved: [number, Pointer][] = [];
  if (stored.size * 8 < size) {
    for (const entry of stored) if (entry[0] >= fromAt && entry[0] < fromAt + size) moved.push(entry);
  } else {
    for (let at = fromAt; at < fromAt + size; at += 8) {
      const pointer = stored.get(at);
      if (pointer) moved.push([at, pointer]);
    }
  }
  for (const [at, pointer] of moved) (to.stored ??= new Map()).set(at - fromAt + toAt, pointer);
}
