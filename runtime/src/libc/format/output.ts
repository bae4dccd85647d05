import { type Block, blockOver } from "../../memory/block.ts";
import { fillBytes, moveBytes } from "../../memory/words.ts";
import { putBytes } from "../../text/c-string.ts";
import type { ByteString } from "../../text/encoding.ts";
import { LEFT, ZEROS } from "./directive.ts";

const BLANK = 32;
const ZERO = 48;

/** Where every result starts. */
export const SCRATCH = /* @__PURE__ */ blockOver(64 * 1024);

/** The bytes that a printf call has made so far. */
export class Output {
  block = SCRATCH;
  length = 0;
  /** False after a conversion that makes printf return -1. */
  valid = true;

  get bytes(): Buffer {
    return this.block.bytes;
  }

  /** Adds `size` bytes for the caller to fill, and gives their position. */
  extend(size: number): number {
    const at = this.length;
    this.length = at + size;
    if (this.length > this.block.end) {
      const larger = blockOver(this.length * 2);
      larger.bytes.set(this.bytes);
      this.block = larger;
    }
    return at;
  }

  /** As `extend`, inside a field of blanks. */
  field(size: number, width: number, flags: number): number {
    if (width <= size) return this.extend(size);
    const at = this.extend(width);
    fillBytes(this.block, flags & LEFT ? at + size : at, width - size, BLANK);
    return flags & LEFT ? at : at + width - size;
  }

  addBytes(from: Block, fromAt: number, size: number, width: number, flags: number): void {
    const at = this.field(size, width, flags);
    moveBytes(this.block, at, from, fromAt, size);
  }

  addText(text: ByteString, width: number, flags: number): void {
    const at = this.field(text.length, width, flags);
    putBytes(this.block, at, text);
  }

  /** A number's sign or base, leading zeros, and digits. */
  addNumber(prefix: ByteString, digits: ByteString, leastDigits: number, width: number, flags: number): void {
    const padded = (flags & (ZEROS | LEFT)) === ZEROS ? width - prefix.length : leastDigits;
    const zeros = Math.max(padded - digits.length, 0);
    const at = this.field(prefix.length + zeros + digits.length, width, flags);
    putBytes(this.block, at, prefix);
    fillBytes(this.block, at + prefix.length, zeros, ZERO);
    putBytes(this.block, at + prefix.length + zeros, digits);
  }
}
