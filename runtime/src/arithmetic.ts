import { endianness } from "node:os";
import { Fault } from "./fault.ts";

export const i8 = (value: number): number => (value << 24) >> 24;
export const u8 = (value: number): number => value & 0xff;
export const i16 = (value: number): number => (value << 16) >> 16;
export const u16 = (value: number): number => value & 0xffff;
export const i32 = (value: number | bigint): number =>
  typeof value === "bigint" ? Number(BigInt.asIntN(32, value)) : value | 0;
export const u32 = (value: number | bigint): number =>
  typeof value === "bigint" ? Number(BigInt.asUintN(32, value)) : value >>> 0;
export const u64 = (value: number | bigint): bigint => BigInt.asUintN(64, BigInt(value));

const wide = /* @__PURE__ */ new BigInt64Array(1);
const halves = /* @__PURE__ */ (() => new Int32Array(wide.buffer))();
const LOW = endianness() === "LE" ? 0 : 1;

export function i64(value: number | bigint): bigint {
  if (typeof value !== "number" || !Number.isSafeInteger(value)) return BigInt.asIntN(64, BigInt(value));
  // Several times quicker than `BigInt(value)`.
  halves[LOW] = value;
  halves[1 - LOW] = Math.floor(value / 2 ** 32);
  return wide[0]!;
}

/** `(int) value`. Out of range, x86-64 gives the smallest int. */
export function toInt(value: number): number {
  return value > -2147483649 && value < 2147483648 ? value | 0 : -2147483648;
}

/** `(long) value` */
export function toLong(value: number): bigint {
  return Math.abs(value) < 2 ** 63 ? BigInt(Math.trunc(value)) : -(2n ** 63n);
}

/** `(unsigned long) value` */
export function toUlong(value: number): bigint {
  return u64(value >= 2 ** 63 ? toLong(value - 2 ** 63) ^ (2n ** 63n) : toLong(value));
}

/** `(float) value` for 64 bits, rounded once; going through a double would round twice. */
export function longToFloat(value: bigint): number {
  const inexact = BigInt(Number(value)) !== value && (value & 0xfffn) !== 0n;
  return Math.fround(Number(inexact ? (value & ~0xfffn) | 0x800n : value));
}

function nonZero(divisor: number): number {
  if (divisor === 0) throw new Fault("division by zero", "SIGFPE");
  return divisor;
}

/** Integer `a / b`. */
export const quotient = (a: number, b: number): number => Math.trunc(a / nonZero(b)) + 0;

/** Integer `a % b`. */
export const modulo = (a: number, b: number): number => (a % nonZero(b)) + 0;
