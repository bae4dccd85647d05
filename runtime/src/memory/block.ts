import { Fault } from "../fault.ts";
import type { CType } from "./c-type.ts";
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
  /** The pointers stored in these bytes, by `slotAt`, which keeps their targets alive. Some may have been overwritten. */
  stored: (Pointer | undefined)[] | undefined = undefined;
  /** What a handle stands for: a stream, a function, a thread. */
  owner: unknown = undefined;

  /** `bytes` as 64-bit integers, from their first use on. */
  #longs: BigInt64Array | undefined = undefined;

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

  // The block of a plain struct's member has neighbours, which are in no block. It overrides what follows to reach them.

  get hasNeighbours(): boolean {
    return false;
  }

  /** As `check`, before the bytes are read. */
  checkRead(at: number, size: number): void {
    this.check(at, size);
  }

  /** As `check`, before the bytes are written. `wrote` must follow. */
  checkWrite(at: number, size: number): void {
    this.check(at, size);
  }

  wrote(_at: number, _size: number): void {}

  /** Where the text at `at`, or its first `limit` bytes, must end if it has no NUL. */
  textEnd(_at: number, _limit: number): number {
    return this.end;
  }

  /** `while (text[i] == ' ') i--` and `table[i] != key && i < n` read one element too far, and work in production. */
  isJustOutside(at: number, size: number): boolean {
    return (at === this.end || (at < this.start && at + size === this.start)) && this.end > this.start;
  }

  readOutside<T>(type: CType<T, T>, at: number): T {
    return this.isJustOutside(at, type.size) ? type.read(ZEROS, 0) : type.read(this, at);
  }

  writeOutside<T>(type: CType<T, T>, at: number, value: T): void {
    const isZero = value === 0 || value === 0n || value === null;
    if (!isZero || !this.endsAt(at)) type.write(this, at, value);
  }

  /** How many bytes lie between the two starts, if both blocks are parts of one object. */
  startAfter(_other: Block): number | undefined {
    return undefined;
  }

  /** An unchecked read. V8 can spare the `bigint` that comes from a typed array, but not one from a DataView. */
  longAt(at: number): bigint {
    const longs = (this.#longs ??= longsIn(this.view));
    return (at & 7) === 0 && at / 8 < longs.length ? longs[at / 8]! : this.view.getBigInt64(at, true);
  }

  setLong(at: number, value: bigint): void {
    const longs = (this.#longs ??= longsIn(this.view));
    if ((at & 7) === 0 && at / 8 < longs.length) longs[at / 8] = value;
    else this.view.setBigInt64(at, value, true);
  }

  /** A zero that is stored here is dropped: in C it mostly lands in padding, and a read here gives zero. */
  endsAt(at: number): boolean {
    return at === this.end && at > this.start;
  }

  /** Stores the NUL after some text. */
  terminate(at: number): void {
    if (at >= this.start && at < this.end) this.bytes[at] = 0;
    else if (!this.endsAt(at)) throw this.outside(at, 1);
  }

  /** As `check`, for text of `length` bytes and the NUL that `terminate` puts after it. */
  checkText(at: number, length: number): void {
    if (!(at >= this.start && at + length <= this.end)) throw this.outside(at, length + 1);
  }

  /** Each pointer starts in 8 bytes of its own, however it is aligned. */
  slotAt(at: number): number {
    return (at - this.start) >>> 3;
  }

  keep(at: number, pointer: Pointer | undefined): void {
    (this.stored ??= [undefined, undefined])[this.slotAt(at)] = pointer;
  }

  /** Whether the 8 bytes at `at`, which lie inside, are the address of a pointer that was once stored. */
  holds(at: number, { $block: target, $at: position }: Pointer): boolean {
    const address = target.address + position - target.start;
    return this.view.getInt32(at + 4, true) * 2 ** 32 + this.view.getUint32(at, true) === address;
  }

  outside(at: number, size: number): Fault {
    if (this === NOWHERE) return new Fault(`invalid pointer 0x${BigInt.asUintN(64, BigInt(at)).toString(16)}`);
    const bytes = size === 1 ? "1 byte" : `${size} bytes`;
    return new Fault(`${bytes} at offset ${at - this.start} touched, outside an object of ${this.end - this.start}`);
  }
}

const IS_LITTLE_ENDIAN = new Uint8Array(Uint16Array.of(1).buffer)[0] === 1;
const longArrays = new WeakMap<DataView, BigInt64Array>();

function longsIn(view: DataView): BigInt64Array {
  let longs = longArrays.get(view);
  if (longs) return longs;
  const fits = IS_LITTLE_ENDIAN && view.byteOffset === 0;
  longs = new BigInt64Array(view.buffer, 0, fits ? Math.floor(view.byteLength / 8) : 0);
  longArrays.set(view, longs);
  return longs;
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
  to.checkWrite(toAt, size);
  from.checkRead(fromAt, size);
  moveBytes(to, toAt, from, fromAt, size);
  to.wrote(toAt, size);
  if (from.stored) copyStored(to, toAt, from, fromAt, size);
}

/** The bytes have been copied, and tell where in its slot each pointer lies. */
function copyStored(to: Block, toAt: number, from: Block, fromAt: number, size: number): void {
  const first = from.slotAt(fromAt);
  from.stored!.slice(first, from.slotAt(fromAt + size - 1) + 1).forEach((pointer, index) => {
    if (pointer === undefined) return;
    const slot = from.start + (first + index) * 8 + toAt - fromAt;
    for (let at = Math.max(slot, toAt); at < slot + 8 && at + 8 <= toAt + size; at++) {
      if (to.holds(at, pointer)) return to.keep(at, pointer);
    }
  });
}
