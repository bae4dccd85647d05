import { formatted } from "../libc/stdio/printf.ts";
import { EOF } from "../libc/stdio/stream.ts";
import type { ByteString } from "../text/encoding.ts";
import type { Device } from "./devices.ts";
import { ADJUSTMENTS, FORMAT, NOTATIONS, radixOf, STATE } from "./stream-flags.ts";

export const isSpace = (byte: number): boolean => byte === 32 || (byte >= 9 && byte <= 13);

/** A stream's settings, and the reading and writing that they govern. */
export class StreamState {
  device: Device | undefined;
  /** It is flushed before this one is used. */
  tied: StreamState | undefined;
  flags: number = FORMAT.dec | FORMAT.skipws;
  state = 0;
  width = 0;
  precision = 6;
  fill = " ";
  /** The bytes that the last unformatted read took. */
  count = 0;
  last = EOF;

  write(text: ByteString): void {
    if (this.state !== 0) return;
    this.tied?.device?.flush();
    if (!this.device?.write(text)) this.state |= STATE.bad;
    else if (this.flags & FORMAT.unitbuf) this.device.flush();
  }

  /** `internal` pads after the `prefix`. */
  writePadded(text: ByteString, prefix = ""): void {
    if (this.state !== 0) return;
    const padding = this.fill.repeat(Math.max(0, this.width - prefix.length - text.length));
    const adjustment = this.flags & ADJUSTMENTS;
    this.width = 0;
    if (adjustment === FORMAT.left) this.write(prefix + text + padding);
    else this.write(adjustment === FORMAT.internal ? prefix + padding + text : padding + prefix + text);
  }

  /** `bits` is the width of a signed type, and 0 for an unsigned one. */
  writeInteger(value: number | bigint, bits: number): void {
    const { flags } = this;
    const radix = radixOf(flags);
    if (radix === 10) {
      const sign = value < 0 ? "-" : flags & FORMAT.showpos && bits > 0 ? "+" : "";
      return this.writePadded(String(value < 0 ? -value : value), sign);
    }
    const digits = (value < 0 ? BigInt.asUintN(bits, BigInt(value)) : value).toString(radix);
    const showsBase = flags & FORMAT.showbase && digits !== "0";
    if (radix === 8) return this.writePadded((showsBase ? "0" : "") + digits);
    const cased = (text: string): string => (flags & FORMAT.uppercase ? text.toUpperCase() : text);
    this.writePadded(cased(digits), showsBase ? cased("0x") : "");
  }

  writeFloat(value: number): void {
    const { flags } = this;
    const notation = flags & NOTATIONS;
    const letter = notation === FORMAT.fixed ? "f" : notation === FORMAT.scientific ? "e" : notation ? "a" : "g";
    const options = (flags & FORMAT.showpos ? "+" : "") + (flags & FORMAT.showpoint ? "#" : "");
    const precision = letter === "a" ? "" : `.${this.precision < 0 ? 6 : this.precision}`;
    const isUpper = flags & FORMAT.uppercase && letter !== "f";
    const text = formatted(`%${options}${precision}${isUpper ? letter.toUpperCase() : letter}`, value);
    const signs = /^[-+]/.test(text) ? 1 : 0;
    this.writePadded(text.slice(signs), text.slice(0, signs));
  }

  peek(): number {
    const byte = this.device?.peek() ?? EOF;
    if (byte === EOF) this.state |= STATE.eof;
    return byte;
  }

  take(): number {
    return (this.last = this.peek() === EOF ? EOF : this.device!.take());
  }

  /** Whether a read may begin. */
  isReady(skipsSpace: boolean): boolean {
    if (this.state === 0) this.tied?.device?.flush();
    if (this.state === 0 && skipsSpace && this.flags & FORMAT.skipws) while (isSpace(this.peek())) this.take();
    if (this.state !== 0) this.state |= STATE.fail;
    return this.state === 0;
  }

  takeWhile(fits: (byte: number) => boolean, most = Infinity): ByteString {
    let text = "";
    while (text.length < most && this.peek() !== EOF && fits(this.peek())) text += String.fromCharCode(this.take());
    return text;
  }

  #takeOneOf(bytes: string): string {
    return this.takeWhile((byte) => bytes.includes(String.fromCharCode(byte)), 1);
  }

  /** "true" or "false". Anything else is false, and fails. */
  takeTruth(): boolean {
    const word = this.peek() === "t".charCodeAt(0) ? "true" : "false";
    let at = 0;
    const text = this.takeWhile((byte) => byte === word.charCodeAt(at++), word.length);
    if (text !== word) this.state |= STATE.fail;
    return text === "true";
  }

  /** A number that does not fit is replaced by the nearest that does, and anything else by 0. Both fail. */
  takeInteger(low: bigint, high: bigint): bigint {
    const radix = radixOf(this.flags);
    const sign = this.#takeOneOf("+-");
    const isDigit = (byte: number): boolean => !Number.isNaN(Number.parseInt(String.fromCharCode(byte), radix));
    let digits = radix === 16 ? this.#takeOneOf("0") : "";
    if (digits && this.#takeOneOf("xX")) digits = "";
    digits += this.takeWhile(isDigit);
    const magnitude = BigInt(`${radix === 16 ? "0x" : radix === 8 ? "0o" : ""}0${digits}`);
    const wraps = sign === "-" && low === 0n && magnitude <= high && magnitude > 0n;
    const value = wraps ? high + 1n - magnitude : sign === "-" && low < 0n ? -magnitude : magnitude;
    if (digits === "" || value < low || value > high) this.state |= STATE.fail;
    return value < low ? low : value > high ? high : value;
  }

  takeFloat(largest: number): number {
    const digits = (): string => this.takeWhile((byte) => byte >= 48 && byte <= 57);
    let text = this.#takeOneOf("+-") + digits();
    if (this.#takeOneOf(".")) text += `.${digits()}`;
    if (/\d/.test(text) && this.#takeOneOf("eE")) text += `e${this.#takeOneOf("+-")}${digits()}`;
    const value = /\d/.test(text) ? Number(text) : Number.NaN;
    if (Math.abs(value) <= largest) return value;
    this.state |= STATE.fail;
    return Number.isNaN(value) ? 0 : Math.sign(value) * largest;
  }
}
