import type { CString, Pointer } from "../memory/pointer.ts";
import { cstr, type CText } from "../text/c-string.ts";
import { isNullValue, type NullableKind, setNullValue } from "./null-value.ts";

/** By the `ECPGt_` codes of ecpgtype.h. Other types have no null value. */
const KINDS: Readonly<Record<number, NullableKind>> = {
  1: "char",
  2: "char",
  3: "short",
  4: "short",
  5: "int",
  6: "int",
  7: "long",
  8: "long",
  9: "long",
  10: "long",
  12: "float",
  13: "double",
  14: "varchar",
  16: "numeric",
  17: "decimal",
  18: "date",
  19: "timestamp",
  20: "interval",
  30: "char",
  32: "bytea",
};

export function rsetnull(type: number, variable: Pointer): number {
  const kind = KINDS[type];
  if (kind) setNullValue(kind, variable);
  return 0;
}

export function risnull(type: number, variable: CText): number {
  const kind = KINDS[type];
  return kind && isNullValue(kind, typeof variable === "string" ? cstr(variable) : variable) ? 1 : 0;
}

// libecpg_compat has these four only so that programs link: each does nothing and returns 0.
export const rtypalign = (_offset: number, _type: number): number => 0;
export const rtypmsize = (_type: number, _length: number): number => 0;
export const rtypwidth = (_type: number, _length: number): number => 0;
export const rgetmsg = (_number: number, _output: CString, _size: number): number => 0;
