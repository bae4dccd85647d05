import { fromAddress } from "../../memory/casts.ts";
import { voidPtr } from "../../memory/pointer-type.ts";
import type { Pointer } from "../../memory/pointer.ts";
import { double, float } from "../../memory/scalars.ts";
import { type CText, newString } from "../../text/c-string.ts";
import type { ByteString } from "../../text/encoding.ts";
import { pointerArgument, type VarArg } from "../../varargs.ts";
import { DOUBLE, FLOAT } from "../binary-float.ts";
import { isBlankByte } from "../bytes.ts";
import { parseFloatText } from "../parse-float.ts";
import { clampSigned, clampUnsigned, digitValue } from "../parse-integer.ts";
import { EOF } from "../stdio/stream.ts";
import { cachedFormats } from "./cache.ts";
import { storeInteger } from "./render.ts";
import { parseScanSteps, type ScanConversion } from "./scan-step.ts";

export interface ByteSource {
  peek(): number;
  take(): number;
}

const stepsOf = /* @__PURE__ */ cachedFormats(parseScanSteps);

/** Reads one field at a time. Like scanf, it looks one byte ahead and never goes back. */
class FieldReader {
  readonly source: ByteSource;
  count = 0;
  /** How many more bytes the field may take. */
  room = Infinity;

  constructor(source: ByteSource) {
    this.source = source;
  }

  peek(): number {
    return this.room > 0 ? this.source.peek() : EOF;
  }

  take(): ByteString {
    this.count++;
    this.room--;
    return String.fromCharCode(this.source.take());
  }

  /** Takes the next byte if it is one of `choices`. */
  takeOneOf(choices: string): ByteString {
    const byte = this.peek();
    return byte !== EOF && choices.includes(String.fromCharCode(byte)) ? this.take() : "";
  }

  takeWhile(accepts: (byte: number) => boolean): ByteString {
    let text = "";
    for (let byte = this.peek(); byte !== EOF && accepts(byte); byte = this.peek()) text += this.take();
    return text;
  }

  /** A byte that does not match is lost, as in glibc. */
  takeWord(word: string): boolean {
    return [...word].every((letter) => this.peek() !== EOF && this.take().toLowerCase() === letter);
  }
}

const BASES: Record<string, number> = { d: 10, u: 10, i: 0, o: 8, x: 16, X: 16, p: 16 };

function readInteger(reader: FieldReader, letter: string): bigint | undefined {
  let base = BASES[letter]!;
  const negative = reader.takeOneOf("+-") === "-";
  const zero = reader.takeOneOf("0");
  if (zero && (base === 0 || base === 16) && reader.takeOneOf("xX")) base = 16;
  else if (base === 0) base = zero ? 8 : 10;
  const digits = zero + reader.takeWhile((byte) => digitValue(byte) < base);
  if (digits === "") return letter === "p" && reader.peek() === 40 && reader.takeWord("(nil)") ? 0n : undefined;
  const magnitude = BigInt((base === 16 ? "0x" : base === 8 ? "0o" : "") + digits);
  return (letter === "d" || letter === "i" ? clampSigned : clampUnsigned)(negative ? -magnitude : magnitude);
}

function readFloatText(reader: FieldReader): string | undefined {
  const sign = reader.takeOneOf("+-");
  if (reader.takeOneOf("nN")) return reader.takeWord("an") ? `${sign}nan` : undefined;
  if (reader.takeOneOf("iI")) {
    return reader.takeWord("nf") && (!reader.takeOneOf("iI") || reader.takeWord("nity")) ? `${sign}inf` : undefined;
  }
  const zero = reader.takeOneOf("0");
  const hexadecimal = zero && reader.room > 1 ? reader.takeOneOf("xX") : "";
  const digits = (base: number): string => reader.takeWhile((byte) => digitValue(byte) < base);
  let text = digits(hexadecimal ? 16 : 10);
  if (reader.takeOneOf(".")) text += `.${digits(hexadecimal ? 16 : 10)}`;
  if (hexadecimal && text === "") return undefined;
  const hasDigit = (zero && !hexadecimal) || /[^.]/.test(text);
  const exponent = hasDigit ? reader.takeOneOf(hexadecimal ? "pP" : "eE") : "";
  return sign + zero + hexadecimal + text + (exponent && exponent + reader.takeOneOf("+-") + digits(10));
}

function storeCharacters(target: Pointer, text: ByteString, { letter, size, allocates }: ScanConversion): void {
  const { $block: block, $at: at } = target;
  if (allocates) return voidPtr.write(block, at, newString(text));
  const unit = size === 8 ? 4 : 1;
  const bytes = letter === "c" || block.endsAt(at + text.length * unit) ? text : `${text}\0`;
  block.checkWrite(at, bytes.length * unit);
  for (let i = 0; i < bytes.length; i++) {
    if (unit === 1) block.bytes[at + i] = bytes.charCodeAt(i);
    else block.view.setInt32(at + i * 4, bytes.charCodeAt(i), true);
  }
  block.wrote(at, bytes.length * unit);
}

/** False if the input does not match. */
function convert(reader: FieldReader, conversion: ScanConversion, target: Pointer | undefined): boolean {
  const { letter, size, members } = conversion;
  if (members) {
    const text = reader.takeWhile((byte) => members[byte] === 1);
    if (text !== "" && target !== undefined) storeCharacters(target, text, conversion);
    return text !== "";
  }
  if (letter in BASES) {
    const value = readInteger(reader, letter);
    if (value === undefined || target === undefined) return value !== undefined;
    if (letter === "p") voidPtr.write(target.$block, target.$at, fromAddress(value));
    else storeInteger(target, size, value);
    return true;
  }
  const [value, length] = parseFloatText(readFloatText(reader) ?? "", size === 8 ? DOUBLE : FLOAT);
  if (length > 0 && target !== undefined) (size === 8 ? double : float).write(target.$block, target.$at, value);
  return length > 0;
}

/** Reads as scanf does: the number of values stored, or EOF if the input ended before the first. */
export function scan(source: ByteSource, format: CText, args: readonly VarArg[]): number {
  const reader = new FieldReader(source);
  let stored = 0;
  for (const step of stepsOf(format)) {
    reader.room = Infinity;
    if (step.kind === "invalid") return stored;
    if (step.kind === "blanks" || step.skipsBlanks) reader.takeWhile(isBlankByte);
    if (step.kind === "blanks") continue;
    const target = step.kind === "byte" || step.argument < 0 ? undefined : pointerArgument(args[step.argument] ?? 0);
    if (step.kind === "conversion" && step.letter === "n") {
      if (target !== undefined) storeInteger(target, step.size, BigInt(reader.count));
      continue;
    }
    if (reader.peek() === EOF) return stored === 0 ? EOF : stored;
    if (step.kind === "byte") {
      if (reader.peek() !== step.byte) return stored;
      reader.take();
    } else {
      reader.room = step.width;
      if (!convert(reader, step, target)) return stored;
      if (target !== undefined) stored++;
    }
  }
  return stored;
}
