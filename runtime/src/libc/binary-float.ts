const scratch = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(8));

/** A finite magnitude as `mantissa * 2 ** exponent`, straight from its bits. */
export function decompose(value: number): { mantissa: bigint; exponent: number } {
  scratch.setFloat64(0, value);
  const biased = (scratch.getUint16(0) >> 4) & 0x7ff;
  const fraction = BigInt.asUintN(52, scratch.getBigUint64(0));
  return biased === 0
    ? { mantissa: fraction, exponent: -1074 }
    : { mantissa: fraction | (1n << 52n), exponent: biased - 1075 };
}

export function hasSignBit(value: number): boolean {
  scratch.setFloat64(0, value);
  return scratch.getInt8(0) < 0;
}

/** The double whose bits, as an integer, are `steps` more. */
export function stepBits(value: number, steps: bigint): number {
  scratch.setFloat64(0, value);
  scratch.setBigInt64(0, scratch.getBigInt64(0) + steps);
  return scratch.getFloat64(0);
}

/** `2 ** exponent`, exactly, for -1074 to 1023. */
function powerOfTwo(exponent: number): number {
  scratch.setBigUint64(0, exponent >= -1022 ? BigInt(exponent + 1023) << 52n : 1n << BigInt(exponent + 1074));
  return scratch.getFloat64(0);
}

/** `numerator / denominator`, to the nearest integer; a tie goes to the even one. */
export function divideToEven(numerator: bigint, denominator: bigint): bigint {
  const quotient = numerator / denominator;
  const twice = (numerator % denominator) * 2n;
  return twice > denominator || (twice === denominator && (quotient & 1n) === 1n) ? quotient + 1n : quotient;
}

export interface FloatFormat {
  readonly bits: number;
  /** The exponent of the smallest value. */
  readonly least: number;
}

export const DOUBLE: FloatFormat = { bits: 53, least: -1074 };
export const FLOAT: FloatFormat = { bits: 24, least: -149 };

/** `mantissa * 2 ** exponent`, rounded once. The mantissa is not negative. */
export function compose(mantissa: bigint, exponent: number, { bits, least }: FloatFormat): number {
  const top = mantissa.toString(2).length + exponent;
  if (mantissa === 0n || top < least - 1) return 0;
  if (top > 1024) return Infinity;
  const unit = Math.max(top - bits, least, exponent);
  const value = Number(divideToEven(mantissa, 1n << BigInt(unit - exponent))) * powerOfTwo(unit);
  return bits === FLOAT.bits ? Math.fround(value) : value;
}
