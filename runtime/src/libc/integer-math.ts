import { i64, modulo, quotient } from "../arithmetic.ts";
import type { ValueOf } from "../memory/c-type.ts";
import { int, long } from "../memory/scalars.ts";
import { struct } from "../memory/struct.ts";

export const div_t = /* @__PURE__ */ struct({ quot: int, rem: int });
export type div_t = ValueOf<typeof div_t>;
export const ldiv_t = /* @__PURE__ */ struct({ quot: long, rem: long });
export type ldiv_t = ValueOf<typeof ldiv_t>;

export const abs = (value: number): number => Math.abs(value) | 0;
export const labs = (value: bigint): bigint => (value < 0n ? i64(-value) : value);
export const div = (a: number, b: number): div_t => div_t.create({ quot: quotient(a, b), rem: modulo(a, b) });
export const ldiv = (a: bigint, b: bigint): ldiv_t => ldiv_t.create({ quot: a / b, rem: a % b });
export { labs as imaxabs, labs as llabs, ldiv as lldiv };

export const htons = (value: number): number => ((value & 0xff) << 8) | ((value >> 8) & 0xff);
export const htonl = (value: number): number => ((htons(value) << 16) | htons(value >>> 16)) >>> 0;
export { htonl as ntohl, htons as ntohs };
