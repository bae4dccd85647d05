import { allocate } from "../memory/block.ts";
import { type Ptr, UNSIZED } from "../memory/pointer.ts";
import { uchar } from "../memory/scalars.ts";
import { type decimal, DECIMAL_DIGITS, type numeric } from "./structs.ts";

/** The value in a `numeric` or a `decimal`. Programs can read each field, so spare zeros in `digits` matter. */
export interface Numeral {
  readonly digits: string;
  /** The power of ten of the first digit. */
  readonly weight: number;
  /** The decimal places that arithmetic keeps. */
  readonly rscale: number;
  /** The decimal places that are printed. */
  readonly dscale: number;
  readonly sign: number;
}

const ZERO = 0x30;

export function readNumeral(source: numeric | decimal): Numeral {
  const { ndigits, weight, rscale, dscale, sign } = source;
  let digits = "";
  if (ndigits > 0) {
    const stored = source.digits;
    for (let i = 0; i < ndigits; i++) digits += String.fromCharCode(ZERO + stored.get(i));
  }
  return { digits, weight, rscale, dscale, sign };
}

function write(target: numeric | decimal, stored: Ptr<number>, value: Numeral): void {
  target.ndigits = value.digits.length;
  target.weight = value.weight;
  target.rscale = value.rscale;
  target.dscale = value.dscale;
  target.sign = value.sign;
  for (let i = 0; i < value.digits.length; i++) stored.set(i, value.digits.charCodeAt(i) - ZERO);
}

export function writeNumeric(target: numeric, value: Numeral): void {
  const block = allocate(value.digits.length + 1);
  const buffer = uchar.pointerAt(block, block.start, UNSIZED);
  const digits = buffer.plus(1);
  target.buf = buffer;
  target.digits = digits;
  write(target, digits, value);
}

/** False, with `target` untouched, if there are too many digits. */
export function writeDecimal(target: decimal, value: Numeral): boolean {
  if (value.digits.length > DECIMAL_DIGITS) return false;
  write(target, target.digits, value);
  return true;
}
