import { array } from "../memory/array-type.ts";
import type { ValueOf } from "../memory/c-type.ts";
import { ptr, voidPtr } from "../memory/pointer-type.ts";
import type { CString, Pointer } from "../memory/pointer.ts";
import { char, int, short, smallLong } from "../memory/scalars.ts";
import { struct, type Struct, type StructType } from "../memory/struct.ts";

export const struct_sqlname = struct({ length: short, data: array(char, 64) });
export type struct_sqlname = ValueOf<typeof struct_sqlname>;

export const sqlvar_t = struct({
  sqltype: short,
  sqllen: short,
  sqldata: ptr(char),
  sqlind: ptr(short),
  sqlname: struct_sqlname,
});
export type sqlvar_t = ValueOf<typeof sqlvar_t>;

export interface sqlda_t extends Struct {
  sqldaid: CString;
  sqldabc: int;
  sqln: int;
  sqld: int;
  desc_next: sqlda_t;
  sqlvar: sqlvar_t;
}
export const sqlda_t: StructType<sqlda_t> = struct({
  sqldaid: array(char, 8),
  sqldabc: smallLong,
  sqln: short,
  sqld: short,
  desc_next: ptr((): StructType<sqlda_t> => sqlda_t),
  sqlvar: array(sqlvar_t, 1),
});

export const sqlvar_compat_t = struct({
  sqltype: short,
  sqllen: int,
  sqldata: ptr(char),
  sqlind: ptr(short),
  sqlname: ptr(char),
  sqlformat: ptr(char),
  sqlitype: short,
  sqlilen: short,
  sqlidata: ptr(char),
  sqlxid: int,
  sqltypename: ptr(char),
  sqltypelen: short,
  sqlownerlen: short,
  sqlsourcetype: short,
  sqlownername: ptr(char),
  sqlsourceid: int,
  sqlilongdata: ptr(char),
  sqlflags: int,
  sqlreserved: voidPtr,
});
export type sqlvar_compat_t = ValueOf<typeof sqlvar_compat_t>;

export interface sqlda_compat_t extends Struct {
  sqld: int;
  sqlvar: sqlvar_compat_t;
  desc_name: CString;
  desc_occ: int;
  desc_next: sqlda_compat_t;
  reserved: Pointer;
}
export const sqlda_compat_t: StructType<sqlda_compat_t> = struct({
  sqld: short,
  sqlvar: ptr(sqlvar_compat_t),
  desc_name: array(char, 19),
  desc_occ: short,
  desc_next: ptr((): StructType<sqlda_compat_t> => sqlda_compat_t),
  reserved: voidPtr,
});
