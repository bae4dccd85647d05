import type { Block } from "./block.ts";
import type { ScalarType } from "./scalars.ts";

const SIGNED = new Set(["char", "short", "int", "long"]);

export class BitField<T extends number | bigint> {
  readonly type: ScalarType<T>;
  readonly bits: number;
  readonly unnamed: boolean;

  constructor(type: ScalarType<T>, width: number, unnamed: boolean) {
    this.type = type;
    this.bits = width;
    this.unnamed = unnamed;
  }

  read(block: Block, at: number, shift = 0): T {
    const raw = this.#load(block, at, shift) >> BigInt(shift);
    const value = SIGNED.has(this.type.kind) ? BigInt.asIntN(this.bits, raw) : BigInt.asUintN(this.bits, raw);
    return (this.type.size === 8 ? value : Number(value)) as T;
  }

  write(block: Block, at: number, value: T, shift = 0): void {
    const mask = ((1n << BigInt(this.bits)) - 1n) << BigInt(shift);
    let raw = (this.#load(block, at, shift) & ~mask) | ((BigInt(value) << BigInt(shift)) & mask);
    for (let i = 0; i * 8 < shift + this.bits; i++, raw >>= 8n) block.bytes[at + i] = Number(raw & 0xffn);
  }

  #load(block: Block, at: number, shift: number): bigint {
    const size = Math.ceil((shift + this.bits) / 8);
    block.check(at, size);
    let raw = 0n;
    for (let i = size - 1; i >= 0; i--) raw = (raw << 8n) | BigInt(block.bytes[at + i]!);
    return raw;
  }
}

/** The member `type name : width`. An unnamed one only takes up room. */
export function bits<T extends number | bigint>(type: ScalarType<T>, width: number, unnamed?: "unnamed"): BitField<T> {
  return new BitField(type, width, unnamed !== undefined);
}
