import { type Block, ZEROS } from "./block.ts";
import type { CType } from "./c-type.ts";
import { Elements } from "./elements.ts";

/**
 * The null pointer, which is `null` at run time. Its type fits every pointer, so that, as in C,
 * a pointer may be followed without a test; following NULL stops the program.
 */
export const NULL = null as never;

/** The `$length` of a pointer that is not a declared array. */
export const UNSIZED = -1;
/** The `$length` of a single scalar variable or member. */
export const SINGLE = -2;

/** `void *`, and the base of all pointers, arrays and structs. Names start with `$` to stay clear of C's members. */
export class Pointer {
  declare readonly $block: Block;
  /** A position in `$block.bytes`. */
  declare readonly $at: number;
  /** The number of elements of an array; else UNSIZED or SINGLE. */
  declare readonly $length: number;

  constructor(block: Block, at: number, length = UNSIZED) {
    this.$block = block;
    this.$at = at;
    this.$length = length;
  }
}

/** A pointer to, or an array of, anything but structs; a struct is its own pointer. */
export class Ptr<T> implements Pointer {
  /** As `get` and `set`, which are far quicker in a tight loop. */
  [index: number]: T;
  declare readonly $block: Block;
  declare readonly $at: number;
  declare readonly $length: number;
  declare readonly $type: CType<T, T>;

  // Pointer's constructor sees every struct type and is slow for it, so `allowSubscripts` makes the inheritance.
  constructor(type: CType<T, T>, block: Block, at: number, length: number) {
    this.$block = block;
    this.$at = at;
    this.$length = length;
    this.$type = type;
  }

  /** `*p` */
  get value(): T {
    return this.get(0);
  }

  set value(value: T) {
    this.set(0, value);
  }

  get(index: number): T {
    const { $type: type, $block: block } = this;
    const at = this.$at + index * type.size;
    const isInside = at >= block.start && at < block.end;
    return isInside || type.kind === "array" ? type.read(block, at) : block.readOutside(type, at);
  }

  set(index: number, value: T): void {
    const { $type: type, $block: block } = this;
    const at = this.$at + index * type.size;
    if (at >= block.start && at < block.end) type.write(block, at, value);
    else block.writeOutside(type, at, value);
  }

  [Symbol.iterator](): Iterator<T> {
    return new Elements(this.$length, (index) => this.get(index));
  }

  /** `p + count` */
  plus(count: number): Ptr<T> {
    return new Ptr(this.$type, this.$block, this.$at + count * this.$type.size, UNSIZED);
  }
}

/** The slow paths of the classes for one type, kept out of them so that their methods stay small enough to inline. */
export const getOutside = <T>(pointer: Ptr<T>, index: number): T => Ptr.prototype.get.call(pointer, index) as T;
export const setOutside = <T>(pointer: Ptr<T>, index: number, value: T): void =>
  Ptr.prototype.set.call(pointer, index, value);

/** A number in a struct of `size` bytes that does not lie within its object. */
export const memberOutside = <T>({ $block, $at }: Pointer, size: number, type: CType<T, T>, offset: number): T =>
  $block.isJustOutside($at, size) ? type.read(ZEROS, 0) : type.read($block, $at + offset);

/** `char *` and `char[]`. */
export type CString = Ptr<number>;

function indexOf(key: string | symbol): number {
  return typeof key === "string" && key.charCodeAt(0) <= 0x39 ? Number(key) : Number.NaN;
}

/** Makes `object[i]` work on all instances of a class. Named members are found before the proxy and stay fast. */
export function allowSubscripts<Self extends Pointer>(
  prototype: Self,
  get: (self: Self, index: number) => unknown,
  set: (self: Self, index: number, value: unknown) => void,
): void {
  for (const field of ["$block", "$at", "$length", "$type"]) {
    Object.defineProperty(prototype, field, { value: undefined, writable: true, configurable: true });
  }
  const fallback = new Proxy(Object.create(Pointer.prototype) as object, {
    get(base, key, self: Self) {
      const index = indexOf(key);
      return Number.isNaN(index) ? Reflect.get(base, key, self) : get(self, index);
    },
    set(base, key, value, self: Self) {
      const index = indexOf(key);
      if (Number.isNaN(index)) return Reflect.set(base, key, value, self);
      set(self, index, value);
      return true;
    },
  });
  Object.setPrototypeOf(prototype, fallback);
}

allowSubscripts<Ptr<unknown>>(
  Ptr.prototype,
  (self, index) => self.get(index),
  (self, index, value) => self.set(index, value),
);
