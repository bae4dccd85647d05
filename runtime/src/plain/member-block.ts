import { ahead } from "../ahead/state.ts";
import { Fault } from "../fault.ts";
import { allocate, Block, blockOver } from "../memory/block.ts";
import type { CType } from "../memory/c-type.ts";
import {
  byteInMember,
  byteInTexts,
  byteOfString,
  forgotten,
  isLost,
  knownBytesOf,
  placeInWhole,
  type Plan,
  type Slot,
  SOME_ADDRESS,
  type Spot,
  spotAt,
  writeByte,
} from "./overflow.ts";

// A member of a plain struct may be bytes. Its block lies in storage with the struct's layout, where the room of the other
// members is spare. An access that leaves the member takes place there: their values are put in first, or taken out after.

/** How far past its struct one call can reach. */
const PAST_STRUCT = 64;

/** The room for a struct's members that are bytes. */
export interface Storage {
  readonly struct: object;
  readonly plan: Plan;
  readonly block: Block;
  /** The position in the block's buffer that stands for the struct's start. */
  readonly origin: number;
  /** The config says that no text leaves its member. */
  readonly mustFit: boolean;
}

/** `first` is the offset of the first such member. */
export function storageFor(struct: object, plan: Plan, first: number, mustFit: boolean): Storage {
  const skipped = first & -8;
  const block = allocate(plan.size - skipped + PAST_STRUCT);
  return { struct, plan, block, origin: block.start - skipped, mustFit };
}

const SCALAR = /* @__PURE__ */ blockOver(16);

/** Undefined after a string's NUL, but for the last byte of its array. */
function byteOfText(spot: Spot, { name, offset: first, size }: Slot): number | undefined {
  const [block, inside] = [knownBytesOf(spot.struct), spot.offset - first];
  if (!block) return byteOfString(Reflect.get(spot.struct, name) as string, inside, size);
  const at = block.start + spot.offset;
  const isInText = !block.bytes.subarray(at - inside, at).includes(0);
  return !isLost(block, at) && (isInText || (inside === size - 1 && block.bytes[at] === 0))
    ? block.bytes[at]
    : undefined;
}

/** Undefined for a byte that the struct does not keep. Only text may take part of an address for its own. */
export function byteOf(spot: Spot, isText: boolean): number | undefined {
  const { struct, offset, slot } = spot;
  const inMember = byteInMember(spot);
  if (inMember) return inMember[0].bytes[inMember[1]];
  if (slot?.kind === "text") return byteOfText(spot, slot);
  if (slot?.kind === "texts") return byteInTexts(spot, slot);
  const block = knownBytesOf(struct);
  if (block) SCALAR.bytes[0] = block.bytes[block.start + offset]!;
  else if (slot?.kind === "number") slot.type.write(SCALAR, 0, Reflect.get(struct, slot.name));
  else SCALAR.setLong(0, slot && Reflect.get(struct, slot.name) !== null ? SOME_ADDRESS : 0n);
  const byte = SCALAR.bytes[block || !slot ? 0 : offset - slot.offset];
  return slot?.kind === "pointer" && byte !== 0 && !isText ? undefined : byte;
}

export class MemberBlock extends Block {
  readonly #storage: Storage;
  /** Where the text starts that is being written. */
  #textAt = 0;

  constructor(storage: Storage, { offset, size }: Slot) {
    const { block, origin } = storage;
    super(block.bytes, block.view, origin + offset, origin + offset + size);
    this.#storage = storage;
  }

  override get hasNeighbours(): boolean {
    return true;
  }

  #spotAt(at: number): Spot | undefined {
    const { struct, plan, origin } = this.#storage;
    return spotAt(struct, plan, at - origin);
  }

  /** Outside the whole object it is zero. */
  #read(at: number, isText: boolean): number {
    const spot = this.#spotAt(at);
    const byte = spot ? byteOf(spot, isText) : 0;
    if (byte !== undefined) return byte;
    throw spot?.slot?.kind === "pointer" ? new Fault("a struct's pointer is read through its neighbour") : forgotten();
  }

  #write(at: number, byte: number, isText = false): void {
    ahead.stretch?.refuse();
    const spot = this.#spotAt(at);
    if (!spot && byte === 0 && this.#spotAt(at - 1)) return;
    if (!spot) throw new Fault("a write leaves a member, and the object that it is in");
    if (byte !== 0 && this.#storage.mustFit)
      throw new Fault(`a write leaves a member of ${this.end - this.start} bytes, as the config says no text does`);
    if (byteOf(spot, false) !== byte) writeByte(spot, byte, isText);
  }

  #checkReach(at: number, size: number): void {
    if (!(at >= this.start && at + size <= this.#storage.block.end)) throw this.outside(at, size);
  }

  override checkRead(at: number, size: number): void {
    this.#checkReach(at, size);
    for (let next = Math.max(at, this.end); next < at + size; next++) this.bytes[next] = this.#read(next, false);
  }

  override checkWrite(at: number, size: number): void {
    if (at >= this.start && at + size <= this.end) return;
    ahead.stretch?.refuse();
    this.#checkReach(at, size);
  }

  override wrote(at: number, size: number): void {
    for (let next = Math.max(at, this.end); next < at + size; next++) this.#write(next, this.bytes[next]!);
  }

  override checkText(at: number, length: number): void {
    this.checkWrite(at, length + 1);
    this.#textAt = at;
  }

  override terminate(at: number): void {
    this.bytes[at] = 0;
    for (let next = Math.max(this.#textAt, this.end); next <= at; next++) this.#write(next, this.bytes[next]!, true);
  }

  override textEnd(at: number, limit: number): number {
    const { bytes, end } = this;
    if (at < this.start || (at < end && (at + limit <= end || bytes[end - 1] === 0))) return end;
    for (let next = at; next < at + limit; next++) {
      if (next >= end) {
        this.#checkReach(at, next + 1 - at);
        bytes[next] = this.#read(next, true);
      }
      if (bytes[next] === 0) return Math.max(end, next + 1);
    }
    return Math.max(end, at + limit);
  }

  override endsAt(): boolean {
    return false;
  }

  override isJustOutside(): boolean {
    return false;
  }

  override readOutside<T>(type: CType<T, T>, at: number): T {
    if (!isNumber(type) || !(this.#spotAt(at) ?? this.#spotAt(at - 1) ?? this.#spotAt(at + type.size)))
      throw this.outside(at, type.size);
    const copy = allocate(type.size);
    for (let done = 0; done < type.size; done++) copy.bytes[copy.start + done] = this.#read(at + done, false);
    return type.read(copy, copy.start);
  }

  override writeOutside<T>(type: CType<T, T>, at: number, value: T): void {
    if (!isNumber(type)) throw this.outside(at, type.size);
    const copy = allocate(type.size);
    type.write(copy, copy.start, value);
    const bytes = copy.bytes.subarray(copy.start, copy.end);
    if (!this.#spotAt(at) && this.#spotAt(at - 1) && !bytes.some(Boolean)) return;
    bytes.forEach((byte, done) => this.#write(at + done, byte));
  }

  override startAfter(other: Block): number | undefined {
    if (!(other instanceof MemberBlock)) return undefined;
    const [[whole, offset], [otherWhole, otherOffset]] = [this.#place(), other.#place()];
    return whole === otherWhole ? offset - otherOffset : undefined;
  }

  #place(): readonly [whole: object, offset: number] {
    const { struct, plan, origin } = this.#storage;
    const [whole, offset] = placeInWhole(struct, plan);
    return [whole, offset + this.start - origin];
  }

  override outside(at: number, size: number): Fault {
    const bytes = size === 1 ? "1 byte" : `${size} bytes`;
    const member = `a member of ${this.end - this.start} in a struct that is a plain object`;
    return new Fault(`${bytes} at offset ${at - this.start} touched, outside ${member}`);
  }
}

const isNumber = ({ kind }: CType<unknown>): boolean => !["pointer", "function", "array", "struct"].includes(kind);
