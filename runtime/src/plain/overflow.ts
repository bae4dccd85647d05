import { ahead } from "../ahead/state.ts";
import { Fault } from "../fault.ts";
import { allocate, type Block, copyBytes } from "../memory/block.ts";
import type { CType } from "../memory/c-type.ts";
import type { Pointer } from "../memory/pointer.ts";
import { textLength } from "../memory/words.ts";
import { putBytes, textAt } from "../text/c-string.ts";
import { decode, encode } from "../text/encoding.ts";
import { knownPositionOf } from "./elements.ts";
import { Existing } from "./existing.ts";

// Text that is too long for its member runs on into the next, and C programs live with that. When it first happens, the
// struct gets gcc's bytes, and from then on its members are accessors of those.

type Members = Record<string, unknown>;

/** A member where gcc puts it. */
export type Slot = { readonly name: string; readonly offset: number; readonly size: number } &
  /** A "cell" is a number whose address is taken, and so has bytes. */
  (
    | { readonly kind: "text" | "pointer" | "bytes" | "cell" }
    | { readonly kind: "number"; readonly type: CType<unknown, unknown> }
    | { readonly kind: "texts"; readonly each: number }
    | { readonly kind: "struct" | "structs"; readonly plan: Plan }
  );

export interface Plan {
  readonly size: number;
  readonly slots: readonly Slot[];
}

/** The struct that an embedded struct or array is in. */
interface Whole {
  readonly struct: object;
  readonly plan: Plan;
  readonly offset: number;
}

export class Part extends Existing {
  readonly #whole: Whole;

  constructor(part: object, whole: Whole) {
    super(part);
    this.#whole = whole;
  }

  static wholeOf(part: object): Whole | undefined {
    return #whole in part ? part.#whole : undefined;
  }
}

/** A struct with cells has a method for their pointers. */
export interface WithCells {
  $cell(name: string): Pointer | undefined;
}

/** The prototypes of the structs that know their layout. */
export const structPrototypes = new WeakSet<object>();

const blocks = new WeakMap<object, Block>();
let hasOverflowed = false;

export const anyHasBytes = (): boolean => hasOverflowed;

/** Undefined until text has run into or out of one of its members. */
export const knownBytesOf = (struct: object): Block | undefined => blocks.get(struct);

/** Text that runs into a pointer reads part of an address. */
export const SOME_ADDRESS = 0x5555_5556_a2b0n;

function pointerAccessors({ view }: Block, at: number): PropertyDescriptor {
  let pointer: unknown = null;
  return {
    get() {
      const address = view.getBigUint64(at, true);
      if (address !== 0n && address !== SOME_ADDRESS) throw new Fault("text has overwritten a pointer");
      return address === 0n ? null : pointer;
    },
    set(value: unknown) {
      pointer = value;
      view.setBigUint64(at, value === null ? 0n : SOME_ADDRESS, true);
    },
  };
}

function accessorsOf(struct: object, plan: Plan, slot: Slot, block: Block): PropertyDescriptor | undefined {
  const at = block.start + slot.offset;
  if (slot.kind === "pointer") return pointerAccessors(block, at);
  if (slot.kind === "number")
    return { get: () => slot.type.read(block, at), set: (value: unknown) => slot.type.write(block, at, value) };
  if (slot.kind !== "text") return undefined;
  return {
    get: () =>
      !lost.has(block) && textLength(block, at, slot.size) < slot.size
        ? textAt(block, at, slot.size)
        : readText(struct, plan, slot.offset),
    set(text: string) {
      const bytes = encode(text);
      if (bytes.length < slot.size && !lost.has(block)) putBytes(block, at, `${bytes}\0`);
      else writeText(struct, plan, slot.offset, text);
    },
  };
}

/** Gives a struct its bytes. Those of its embedded structs and arrays stay their own. */
export function bytesOfStruct(struct: object, plan: Plan): Block {
  const known = blocks.get(struct);
  if (known) return known;
  ahead.stretch?.refuse();
  const block = allocate(plan.size);
  blocks.set(struct, block);
  hasOverflowed = true;
  for (const slot of plan.slots) {
    const accessors = accessorsOf(struct, plan, slot, block);
    if (!accessors) continue;
    const value = (struct as Members)[slot.name];
    Object.defineProperty(struct, slot.name, { ...accessors, enumerable: true });
    (struct as Members)[slot.name] = value;
  }
  return block;
}

/** Where a byte lies in the innermost struct that has it. Padding has no slot. */
export interface Spot {
  readonly struct: object;
  readonly plan: Plan;
  readonly offset: number;
  readonly slot: Slot | undefined;
}

/** Around a struct lie the other elements of its array, or the rest of the struct that it is in. */
function spotBeside(struct: object, plan: Plan, offset: number): Spot | undefined {
  const { array, index = 0 } = knownPositionOf(struct) ?? {};
  const steps = Math.floor(offset / plan.size);
  if (array && index + steps >= 0 && index + steps < array.length)
    return spotAt(array[index + steps]!, plan, offset - steps * plan.size);
  const whole = Part.wholeOf(struct) ?? (array && Part.wholeOf(array));
  return whole && spotAt(whole.struct, whole.plan, whole.offset + index * plan.size + offset);
}

/** Undefined outside the whole variable or allocation. */
export function spotAt(struct: object, plan: Plan, offset: number): Spot | undefined {
  if (offset < 0 || offset >= plan.size) return spotBeside(struct, plan, offset);
  const slot = plan.slots.find((own) => offset >= own.offset && offset < own.offset + own.size);
  if (slot?.kind !== "struct" && slot?.kind !== "structs") return { struct, plan, offset, slot };
  const [part, inside] = [(struct as Members)[slot.name] as object, offset - slot.offset];
  if (slot.kind === "struct") return spotAt(part, slot.plan, inside);
  return spotAt((part as object[])[Math.floor(inside / slot.plan.size)]!, slot.plan, inside % slot.plan.size);
}

/** The outermost struct or array that a struct lies in, and where. */
export function placeInWhole(struct: object, plan: Plan): readonly [whole: object, offset: number] {
  const { array, index = 0 } = knownPositionOf(struct) ?? {};
  const whole = Part.wholeOf(struct) ?? (array && Part.wholeOf(array));
  if (!whole) return [array ?? struct, index * plan.size];
  const [outermost, offset] = placeInWhole(whole.struct, whole.plan);
  return [outermost, offset + whole.offset + index * plan.size];
}

type Byte = readonly [block: Block, at: number];

/** Undefined unless the spot is in a member that is bytes anyway. */
export function byteInMember({ struct, offset, slot }: Spot): Byte | undefined {
  if (slot?.kind !== "bytes" && slot?.kind !== "cell") return undefined;
  const part = slot.kind === "cell" ? (struct as WithCells).$cell(slot.name) : (struct as Members)[slot.name];
  return [(part as Pointer).$block, (part as Pointer).$at + offset - slot.offset];
}

function byteAt(spot: Spot): Byte {
  const inMember = byteInMember(spot);
  if (inMember) return inMember;
  const block = bytesOfStruct(spot.struct, spot.plan);
  return [block, block.start + spot.offset];
}

/** A string has forgotten what followed its NUL. These are the places where that has come to light. */
const lost = new WeakMap<Block, Set<number>>();

export const forgotten = (): Fault =>
  new Fault("bytes after the end of a struct's text are read through its neighbour, and a string does not keep them");

export const isLost = (block: Block, at: number): boolean => lost.get(block)?.has(at - block.start) === true;

/** For a struct whose bytes were copied to another. */
export function copyLosses(to: Block, from: Block | undefined): void {
  const losses = from && lost.get(from);
  if (losses) lost.set(to, new Set(losses));
  else lost.delete(to);
}

/** Undefined after the string's NUL, but for the last byte of its array of `size` bytes. */
export function byteOfString(text: string, at: number, size: number): number | undefined {
  const bytes = encode(text);
  if (at < bytes.length) return bytes.charCodeAt(at);
  return at === bytes.length || at === size - 1 ? 0 : undefined;
}

type TextsSlot = Extract<Slot, { kind: "texts" }>;

function elementAt({ struct, offset }: Spot, { name, offset: first, each }: TextsSlot) {
  const texts = (struct as Members)[name] as string[];
  return { texts, index: Math.floor((offset - first) / each), at: (offset - first) % each };
}

export function byteInTexts(spot: Spot, slot: TextsSlot): number | undefined {
  const { texts, index, at } = elementAt(spot, slot);
  return byteOfString(texts[index]!, at, slot.each);
}

/** Its elements stay strings, so text may run into one, but not through it. */
function writeInTexts(spot: Spot, slot: TextsSlot, byte: number, isText: boolean): void {
  const { texts, index, at } = elementAt(spot, slot);
  const bytes = encode(texts[index]!);
  if (byte !== 0 && (at >= slot.each - 1 || at > bytes.length - Number(!isText)))
    throw new Fault(`a write runs from its neighbour through ${slot.name}[${index}]`);
  ahead.stretch?.refuse();
  texts[index] = decode(bytes.slice(0, at) + (byte === 0 ? "" : String.fromCharCode(byte) + bytes.slice(at + 1)));
}

/** Stores one byte, as a write that came from a neighbour. A NUL is sure to follow one that `isText`. */
export function writeByte(spot: Spot, byte: number, isText: boolean): void {
  const { slot, offset } = spot;
  if (slot?.kind === "texts") return writeInTexts(spot, slot, byte, isText);
  const [block, at] = byteAt(spot);
  const endedText = slot?.kind === "text" && block.bytes.indexOf(0, block.start + slot.offset) === at;
  const losses = lost.get(block);
  if (losses?.delete(offset) && losses.size === 0) lost.delete(block);
  block.bytes[at] = byte;
  if (!endedText || byte === 0) return;
  const left = slot.offset + slot.size - offset - 1;
  // A string leaves its last byte zero.
  if (left === 0 || (left === 1 && block.bytes[at + 1] === 0)) return;
  block.bytes[at + 1] = 0;
  lost.set(block, (losses ?? new Set<number>()).add(offset + 1));
}

/** Gives a string's member all its bytes. */
export function overwriteMember(struct: object, plan: Plan, { offset, size }: Slot, from: Block, at: number): void {
  const block = bytesOfStruct(struct, plan);
  copyBytes(block, block.start + offset, from, at, size);
  for (const place of lost.get(block) ?? [])
    if (place >= offset && place < offset + size) lost.get(block)?.delete(place);
}

function readByte(spot: Spot): number | undefined {
  if (spot.slot?.kind === "texts") return byteInTexts(spot, spot.slot);
  const [block, at] = byteAt(spot);
  return isLost(block, at) ? undefined : block.bytes[at];
}

function readText(struct: object, plan: Plan, offset: number): string {
  for (let text = ""; ;) {
    const spot = spotAt(struct, plan, offset + text.length);
    const byte = spot ? readByte(spot) : 0;
    if (byte === undefined) throw forgotten();
    if (byte === 0) return decode(text);
    text += String.fromCharCode(byte);
  }
}

/** As at the end of any object, only a NUL may fall outside. */
export function writeText(struct: object, plan: Plan, offset: number, text: string): void {
  const bytes = encode(text);
  for (let done = 0; done <= bytes.length; done++) {
    const spot = spotAt(struct, plan, offset + done);
    if (spot) writeByte(spot, done < bytes.length ? bytes.charCodeAt(done) : 0, true);
    else if (done < bytes.length) throw new Fault(`${bytes.length + 1} bytes of text written, outside their object`);
  }
}
