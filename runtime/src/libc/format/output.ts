import type { ByteString } from "../../text/encoding.ts";
import { fillBytes, moveBytes } from "../bytes.ts";
import { LEFT, ZEROS } from "./directive.ts";

const BLANK = 32;
const ZERO = 48;

/** The bytes that a printf call has made so far. */
export class Output {
  bytes = new Uint8Array(1024);
  length = 0;
  /** False after a conversion that makes printf return -1. */
  valid = true;

  /** Adds `size` bytes for the caller to fill, and gives their position. */
  extend(size: number): number {
    const at = this.length;
    this.length = at + size;
    if (this.length > this.bytes.length) {
      const larger = new Uint8Array(this.length * 2);
      larger.set(this.bytes);
      this.bytes = larger;
    }
    return at;
  }

  /** As `extend`, inside a field of blanks. */
  field(size: number, width: number, flags: number): number {
    if (width <= size) return this.extend(size);
    const at = this.extend(width);
    fillBytes(this.bytes, flags & LEFT ? at + size : at, width - size, BLANK);
    return flags & LEFT ? at : at + width - size;
  }

  addBytes(bytes: Uint8Array, from: number, size: number, width: number, flags: number): void {
    const at = this.field(size, width, flags);
    moveBytes(this.bytes, at, bytes, from, size);
  }

  /** Writes a number's sign or base and leading zeros, and gives the position for its `count` digits. */
  number(prefix: ByteString, count: number, leastDigits: number, width: number, flags: number): number {
    const padded = (flags & (ZEROS | LEFT)) === ZEROS ? width - prefix.length : leastDigits;
    const zeros = padded > count ? padded - count : 0;
    let at = this.field(prefix.length + zeros + count, width, flags);
    for (let i = 0; i < prefix.length; i++) this.bytes[at++] = prefix.charCodeAt(i);
    fillBytes(this.bytes, at, zeros, ZERO);
    return at + zeros;
  }

  addText(prefix: ByteString, text: ByteString, leastDigits: number, width: number, flags: number): void {
    const at = this.number(prefix, text.length, leastDigits, width, flags);
    const { bytes } = this;
    for (let i = 0; i < text.length; i++) bytes[at + i] = text.charCodeAt(i);
  }

  /** The digits of a magnitude below 2^31, with no string in between. */
  addDecimal(prefix: ByteString, magnitude: number, leastDigits: number, width: number, flags: number): void {
    let count = 1;
    for (let rest = magnitude; rest >= 10; rest = (rest / 10) | 0) count++;
    const at = this.number(prefix, count, leastDigits, width, flags);
    const { bytes } = this;
    for (let rest = magnitude; count > 0;) {
      const tens = (rest / 10) | 0;
      bytes[at + --count] = ZERO + rest - tens * 10;
      rest = tens;
    }
  }
}
