import { Stream } from "../libc/stdio/stream.ts";
import { Block } from "../memory/block.ts";
import { Pointer } from "../memory/pointer.ts";
import { type Copy, copyOfPart } from "../plain/copying.ts";
import { isOutside, knownPositionOf, sourceOf } from "../plain/elements.ts";
import { MemberPointer } from "../plain/member-pointer.ts";
import { anyHasBytes, knownBytesOf, Part, structPrototypes } from "../plain/overflow.ts";
import { mayHaveLostMember } from "../plain/struct-bytes.ts";
import { isTextArray } from "../plain/text-array.ts";
import { Marked } from "../sql/host.ts";

const MOST_BYTES = 32 << 20;
/** Copying one small object takes as long as copying this many bytes. */
const OBJECT_BYTES = 512;
const MEMBER_BYTES = 16;

type Members = Record<string, unknown>;

/** A copy of all the program's data that some values lead to. */
export class Snapshot {
  /** What it took to make, counted in bytes. */
  weight = 0;
  readonly #seen = new Set<object>();
  readonly #restorers: (() => void)[] = [];

  /** False if there is too much to copy, or an object whose state is hidden. */
  add(roots: readonly unknown[]): boolean {
    const pending = [...roots];
    while (pending.length > 0) {
      const value = pending.pop();
      if (typeof value !== "object" || value === null || this.#seen.has(value)) continue;
      this.#seen.add(value);
      this.weight += OBJECT_BYTES;
      if (this.weight > MOST_BYTES || !this.#copy(value, pending)) return false;
    }
    return true;
  }

  restore(): void {
    for (const restore of this.#restorers) restore();
  }

  #copy(value: object, pending: unknown[]): boolean {
    if (value instanceof Block) return this.#copyBlock(value, pending);
    if (value instanceof Pointer) pending.push(value instanceof MemberPointer ? value.struct : value.$block);
    else if (value instanceof Marked) pending.push(value.value);
    else if (isTextArray(value)) this.#copyTexts(value);
    // A stream is saved when it is first used.
    else if (!(value instanceof Stream)) {
      // A pointer to a plain struct can move within its array, and its text can run on into the struct around it.
      pending.push(knownPositionOf(value)?.array, anyHasBytes() ? Part.wholeOf(value)?.struct : undefined);
      if (Array.isArray(value)) return this.#copyArray(value as object[], pending);
      return isOutside(value) || this.#copyMembers(value as Members, pending);
    }
    return true;
  }

  #copyBlock(block: Block, pending: unknown[]): boolean {
    if ((this.weight += block.end - block.start) > MOST_BYTES) return false;
    const bytes = Buffer.from(block.bytes.subarray(block.start, block.end));
    const stored = block.stored?.slice();
    pending.push(block.owner);
    stored?.forEach((pointer) => pending.push(pointer));
    this.#restorers.push(() => {
      block.bytes.set(bytes, block.start);
      block.stored = stored?.slice();
    });
    return true;
  }

  #copyTexts(texts: string[]): void {
    const copy = Array.from({ length: texts.length }, (_, at) => texts[at]!);
    this.weight += copy.length * MEMBER_BYTES;
    this.#restorers.push(() => copy.forEach((text, at) => (texts[at] = text)));
  }

  /** A long array of structs has holes, which are filled when they are read. */
  #copyArray(array: object[], pending: unknown[]): boolean {
    const { length } = array;
    const elements = new Map(Object.entries(array));
    const { array: whole, make } = sourceOf(array);
    pending.push(whole);
    for (const element of elements.values()) pending.push(element);
    this.weight += elements.size * MEMBER_BYTES;
    // A view has nothing of its own.
    if (whole !== array) return true;
    this.#restorers.push(() => {
      array.length = length;
      for (const [key, element] of Object.entries(array)) if (make && !elements.has(key)) clear(element, make);
      for (const [key, value] of elements)
        if (!Object.hasOwn(array, key) || Reflect.get(array, key) !== value)
          Object.defineProperty(array, key, { value, writable: true, enumerable: true, configurable: true });
    });
    return true;
  }

  #copyMembers(object: Members, pending: unknown[]): boolean {
    if (!isStruct(object) || knownBytesOf(object) || mayHaveLostMember(object)) return false;
    const members: Members = {};
    for (const name in object) pending.push((members[name] = object[name]));
    this.#restorers.push(() => Object.assign(object, members));
    return true;
  }
}

const copies = new WeakMap<object, Copy>();

function clear(struct: object, maker: () => object): void {
  const blank = maker();
  const copy = copies.get(maker) ?? copyOfPart(blank);
  copies.set(maker, copy);
  copy(struct, blank);
}

/** Its prototype is `Object`'s, of whichever realm, or one that hides no member. */
function isStruct(value: object): boolean {
  const prototype = Object.getPrototypeOf(value) as object | null;
  return prototype === null || structPrototypes.has(prototype) || Object.getPrototypeOf(prototype) === null;
}
