import { Fault } from "../fault.ts";
import { allocate, Block, blockOver, copyBytes } from "../memory/block.ts";
import { type CString, UNSIZED } from "../memory/pointer.ts";
import { char } from "../memory/scalars.ts";
import { textLength } from "../memory/words.ts";
import { byteString, textAt } from "../text/c-string.ts";
import { decode, encode } from "../text/encoding.ts";
import { knownPositionOf } from "./elements.ts";
import { byteOf } from "./member-block.ts";
import {
  byteInMember,
  forgotten,
  knownBytesOf,
  overwriteMember,
  type Plan,
  type Slot,
  spotAt,
  writeByte,
} from "./overflow.ts";

// One call that needs a plain struct's bytes gets them for that call: a copy to read, or room whose contents go to the members.

type Members = Record<string, unknown>;

/** A struct, and the position of its first byte in some block. */
interface Placed {
  readonly struct: object;
  readonly plan: Plan;
  readonly at: number;
}

/** The struct at `offset` from another, if that is the start of one of its kind. */
function structAt(first: object, plan: Plan, offset: number): object | undefined {
  const { array, index = 0 } = knownPositionOf(first) ?? {};
  const next = index + offset / plan.size;
  return offset === 0 ? first : array && next < array.length ? array[next] : undefined;
}

/** Visits each member that starts before `end` and is no struct, with its struct. */
function eachSlot(placed: Placed, end: number, visit: (owner: Placed, slot: Slot) => void): void {
  const { struct, plan, at } = placed;
  for (const slot of plan.slots) {
    if (at + slot.offset >= end) return;
    if (slot.kind !== "struct" && slot.kind !== "structs") visit(placed, slot);
    else {
      const part = (struct as Members)[slot.name] as object;
      const parts = slot.kind === "struct" ? [part] : (part as object[]);
      for (let index = 0, from = at + slot.offset; index < parts.length && from < end; index++, from += slot.plan.size)
        eachSlot({ struct: parts[index]!, plan: slot.plan, at: from }, end, visit);
    }
  }
}

/** Visits the members in the first `size` bytes of an array. Gives how far the array reaches. */
function eachInArray(
  first: object,
  plan: Plan,
  { start }: Block,
  size: number,
  visit: (owner: Placed, slot: Slot) => void,
): number {
  let offset = 0;
  for (let struct; offset < size && (struct = structAt(first, plan, offset)); offset += plan.size)
    eachSlot({ struct, plan, at: start + offset }, start + size, visit);
  return Math.min(offset, size);
}

const bytesIn = ({ struct, plan }: Placed, slot: Slot) => byteInMember({ struct, plan, offset: slot.offset, slot })!;

/** A copy of `size` bytes, or of as many as the object has. Its structs hold no strings and no pointers. */
export function bytesOfStructs(first: object, plan: Plan, size: number): CString {
  const wanted = Math.max(size, 0);
  // The last member may reach past the size.
  const room = allocate(wanted + plan.size);
  let isPlain = true;
  let done = eachInArray(first, plan, room, wanted, (owner, slot) => {
    const at = owner.at + slot.offset;
    if (knownBytesOf(owner.struct)) isPlain = false;
    else if (slot.kind === "number") slot.type.write(room, at, (owner.struct as Members)[slot.name]);
    else if (slot.kind === "bytes" || slot.kind === "cell") copyBytes(room, at, ...bytesIn(owner, slot), slot.size);
    else isPlain = false;
  });
  for (let spot, next = isPlain ? done : 0; next < wanted && (spot = spotAt(first, plan, next)); done = ++next) {
    const byte = byteOf(spot, false);
    if (byte === undefined) throw forgotten();
    room.bytes[room.start + next] = byte;
  }
  return char.pointerAt(new Block(room.bytes, room.view, room.start, room.start + done), room.start, UNSIZED);
}

/** How a struct takes text that fills its member and has no NUL. */
export type FullText = "is whole" | "runs on" | "stops";

const unended = ({ name, size }: Slot): Fault =>
  new Fault(`${name}[${size}] is filled with no NUL, and the config says that all text fits`);

/** Stores the text at `at`, which fills a member. */
export function storeFullText(
  struct: object,
  plan: Plan,
  slot: Slot,
  block: Block,
  at: number,
  fullText: FullText,
): void {
  if (fullText === "stops") throw unended(slot);
  if (fullText === "is whole") (struct as Members)[slot.name] = textAt(block, at, slot.size);
  else overwriteMember(struct, plan, slot, block, at);
}

const NUMBER = /* @__PURE__ */ blockOver(16);

const everLost = new WeakSet<object>();

/** Whether reading one of its members may stop the program. */
export const mayHaveLostMember = (struct: object): boolean => everLost.has(struct);

/** Until it is assigned, the member stops the program when it is read. */
function lose(struct: object, name: string): void {
  const own = Object.getOwnPropertyDescriptor(struct, name);
  if (own?.get) return;
  everLost.add(struct);
  Object.defineProperty(struct, name, {
    configurable: true,
    enumerable: true,
    get(): never {
      throw new Fault(`${name} is used, though a short read has left part of it`);
    },
    set(value: unknown) {
      if (own) Object.defineProperty(struct, name, own);
      else Reflect.deleteProperty(struct, name);
      (struct as Members)[name] = value;
    },
  });
}

class FillBlock extends Block {
  readonly #first: object;
  readonly #plan: Plan;
  readonly #fullText: FullText;

  constructor(first: object, plan: Plan, size: number, fullText: FullText) {
    const room = allocate(size);
    super(room.bytes, room.view, room.start, room.end);
    this.#first = first;
    this.#plan = plan;
    this.#fullText = fullText;
  }

  override wrote(at: number, count: number): void {
    const size = Math.min(at + count, this.end) - this.start;
    let needsBytes = false;
    let done = eachInArray(this.#first, this.#plan, this, size, (owner, slot) => {
      if (!this.#store(owner, slot, this.start + size)) needsBytes = true;
    });
    // Byte by byte, as an overflow goes: for text that runs on, and for what follows an embedded struct.
    if (needsBytes) done = 0;
    for (; done < size; done++) this.#storeByte(done);
  }

  #storeByte(offset: number): void {
    const [spot, byte] = [spotAt(this.#first, this.#plan, offset), this.bytes[this.start + offset]!];
    if (!spot) throw new Fault(`${offset + 1} bytes written, outside a struct's object of ${offset}`);
    if (spot.slot?.kind === "text" || byteOf(spot, false) !== byte) writeByte(spot, byte, false);
  }

  /** False if the struct has, or must get, its bytes. */
  #store(owner: Placed, slot: Slot, end: number): boolean {
    const [members, at] = [owner.struct as Members, owner.at + slot.offset];
    const size = Math.min(slot.size, end - at);
    if (knownBytesOf(members)) return false;
    if (slot.kind === "text") return this.#storeText(members, slot, at, size);
    if (slot.kind === "bytes" || slot.kind === "cell") {
      copyBytes(...bytesIn(owner, slot), this, at, size);
      // Its text may run on into the padding.
      const next = owner.plan.slots.find(({ offset }) => offset > slot.offset)?.offset ?? owner.plan.size;
      return !this.bytes.subarray(at + size, Math.min(owner.at + next, end)).some(Boolean);
    }
    if (slot.kind === "number") {
      if (size < slot.size) slot.type.write(NUMBER, 0, members[slot.name]);
      copyBytes(NUMBER, 0, this, at, size);
      members[slot.name] = slot.type.read(NUMBER, 0);
      return true;
    }
    // Nothing but zeros goes to the other kinds.
    if (slot.kind !== "pointer") return false;
    if (size === slot.size) members[slot.name] = null;
    return size === slot.size;
  }

  #storeText(members: Members, slot: Slot, at: number, size: number): boolean {
    const { name, size: room } = slot;
    const isEnded = textLength(this, at, size) < size;
    if (!isEnded && size === room && this.#fullText === "runs on") return false;
    if (!isEnded && size === room && this.#fullText === "stops") throw unended(slot);
    if (isEnded || size === room) members[name] = textAt(this, at, size);
    else {
      const before = Object.getOwnPropertyDescriptor(members, name)?.get ? "" : encode(members[name] as string);
      if (before.length < size) lose(members, name);
      else members[name] = decode(byteString(this.bytes, at, at + size) + before.slice(size));
    }
    return true;
  }
}

/** Room for `size` bytes. What a library function writes there goes to the structs. */
export function roomForStructs(first: object, plan: Plan, size: number, fullText: FullText): CString {
  const block = new FillBlock(first, plan, Math.max(size, 0), fullText);
  return char.pointerAt(block, block.start, UNSIZED);
}
