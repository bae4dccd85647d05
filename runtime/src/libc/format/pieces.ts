import { firstMarked, least, zeroBytes } from "../../memory/words.ts";
import type { VarArg } from "../../varargs.ts";
import { SCRATCH } from "./output.ts";

// What compiled formats are made of. Each writes to SCRATCH at `at`, maybe a few bytes too many, and gives the next
// position. For any but the usual values it gives GAVE_UP, and the general code takes over.
export const GAVE_UP = -1;
/** No piece is longer. */
export const LONGEST = 1024;

export const BLANKS = 0x20202020;
export const ZERO_DIGITS = 0x30303030;
const MINUS = 45;
const POINT = 46;

const { bytes, view } = SCRATCH;

type Argument = VarArg | undefined;

function putString(at: number, text: string, limit: number): number {
  const length = least(text.length, limit);
  let all = 0;
  for (let i = 0; i < length; i++) {
    const code = text.charCodeAt(i);
    all |= code | (code - 1);
    bytes[at + i] = code;
  }
  return all >>> 7 === 0 && length < LONGEST ? at + length : GAVE_UP;
}

/** `limit` is at most LONGEST. */
export function putText(at: number, text: Argument, limit: number): number {
  if (typeof text === "string") return putString(at, text, limit);
  if (typeof text !== "object" || text === null) return GAVE_UP;
  const { $block: block, $at: from } = text;
  const most = least(block.textEnd(from, limit) - from, limit);
  if (from < block.start || most <= 0) return GAVE_UP;
  const source = block.view;
  let done = 0;
  for (; done + 4 <= most; done += 4) {
    const word = source.getInt32(from + done, true);
    view.setInt32(at + done, word, true);
    const zeros = zeroBytes(word);
    if (zeros !== 0) return at + done + firstMarked(zeros);
  }
  while (done < most && (bytes[at + done] = source.getUint8(from + done)) !== 0) done++;
  return done < LONGEST ? at + done : GAVE_UP;
}

/** `%.*s` */
export function putTextUpTo(at: number, text: Argument, limit: Argument): number {
  return typeof limit === "number" && limit === (limit & (LONGEST - 1)) ? putText(at, text, limit) : GAVE_UP;
}

export function putCharacter(at: number, code: Argument): number {
  if (typeof code !== "number") return GAVE_UP;
  bytes[at] = code;
  return at + 1;
}

/** The digits of a number below 10,000, one in each byte and the first in the lowest. */
function fourDigits(value: number): number {
  const hundreds = Math.imul(value, 5243) >> 19;
  const pairs = hundreds | ((value - Math.imul(hundreds, 100)) << 16);
  const tens = (Math.imul(pairs, 103) >> 10) & 0x000f000f;
  return tens | ((pairs - Math.imul(tens, 10)) << 8);
}

/** `magnitude` is below 2^31. `filler` comes before it, up to `width`. */
function putDigits(at: number, negative: boolean, magnitude: number, width: number, filler: number): number {
  const value = magnitude | 0;
  const upper = (value / 10_000) | 0;
  const top = (upper / 10_000) | 0;
  const groups = top > 0 ? 2 : upper > 0 ? 1 : 0;
  const head = fourDigits(top > 0 ? top : upper > 0 ? upper : value);
  const skipped = firstMarked(head | 0x01000000);
  const count = 4 - skipped + groups * 4;
  const size = negative ? count + 1 : count;
  const end = at + (width > size ? width : size);
  for (let next = at; next < end - size; next += 4) view.setInt32(next, filler, true);
  if (negative) {
    bytes[end - size] = filler;
    bytes[filler === BLANKS ? end - size : at] = MINUS;
  }
  view.setInt32(end - count, (head | ZERO_DIGITS) >> (skipped << 3), true);
  if (top > 0) view.setInt32(end - 8, fourDigits(upper - Math.imul(top, 10_000)) | ZERO_DIGITS, true);
  if (upper > 0) view.setInt32(end - 4, fourDigits(value - Math.imul(upper, 10_000)) | ZERO_DIGITS, true);
  return end;
}

/** Values that read the same as an `int` and as a `long`, from `lowest` on. */
export function putInteger(at: number, arg: Argument, lowest: number, width: number, filler: number): number {
  const given = typeof arg === "bigint" ? Number(arg) : arg;
  if (typeof given !== "number" || (given | 0) !== given || given < lowest) return GAVE_UP;
  return putDigits(at, given < 0, Math.abs(given | 0), width, filler);
}

/** `power` is 10 ** `places`. */
export function putFixed(
  at: number,
  value: Argument,
  places: number,
  power: number,
  width: number,
  filler: number,
): number {
  if (typeof value !== "number") return GAVE_UP;
  const scaled = Math.abs(value) * power;
  const rounded = Math.round(scaled);
  // Scaling is off by less than 2^-13, which can change the rounding only near a tie.
  if (!(rounded < 2 ** 40 && Math.abs(value) < 2 ** 31 - 1 && Math.abs(scaled - rounded) < 0.499)) return GAVE_UP;
  const whole = Math.floor(rounded / power);
  const negative = value < 0 || Object.is(value, -0);
  if (places === 0) return putDigits(at, negative, whole, width, filler);
  const point = putDigits(at, negative, whole, width - places - 1, filler);
  bytes[point] = POINT;
  return putDigits(point + 1, false, rounded - whole * power, places, ZERO_DIGITS);
}

/** Adds blanks from `at` to `end`. */
export function padAfter(at: number, end: number): number {
  for (let next = at; next < end; next += 4) view.setInt32(next, BLANKS, true);
  return end;
}

/** Moves `start..at` to the right, so that it reaches `end`. */
export function padBefore(start: number, at: number, end: number): number {
  for (let next = end - 1, from = at - 1; next >= start; next--, from--)
    bytes[next] = from >= start ? bytes[from]! : BLANKS;
  return end;
}
