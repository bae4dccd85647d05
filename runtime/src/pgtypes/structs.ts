import { array } from "../memory/array-type.ts";
import type { ValueOf } from "../memory/c-type.ts";
import { ptr } from "../memory/pointer-type.ts";
import { int, long, uchar } from "../memory/scalars.ts";
import { struct } from "../memory/struct.ts";

export const DECIMAL_DIGITS = 30;

export const Sign = { positive: 0, negative: 0x4000, nan: 0xc000, null: 0xf000 } as const;

const heading = { ndigits: int, weight: int, rscale: int, dscale: int, sign: int };

export const numeric = struct({ ...heading, buf: ptr(uchar), digits: ptr(uchar) }, { role: "numeric" });
export type numeric = ValueOf<typeof numeric>;

export const decimal = struct({ ...heading, digits: array(uchar, DECIMAL_DIGITS) }, { role: "decimal" });
export type decimal = ValueOf<typeof decimal>;

export const interval = struct({ time: long, month: long }, { role: "interval" });
export type interval = ValueOf<typeof interval>;
