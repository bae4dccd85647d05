import { array } from "../memory/array-type.ts";
import type { ValueOf } from "../memory/c-type.ts";
import { ptr, voidPtr } from "../memory/pointer-type.ts";
import type { CString, Pointer } from "../memory/pointer.ts";
import { char, int, short, smallLong } from "../memory/scalars.ts";
import { struct, type Struct, type StructType } from "../memory/struct.ts";

export const struct_sqlname = struct({ length: short, data: array(char, 64) });
export type struct_sqlname = ValueOf<typeof struct_sqlname>;

export const struct_sqlvar_struct = struct({
  sqltype: short,
  sqllen: short,
  sqldata: ptr(char),
  sqlind: ptr(short),
  sqlname: struct_sqlname,
});
export type struct_sqlvar_struct = ValueOf<typeof struct_sqlvar_struct>;

export interface struct_sqlda_struct extends Struct {
  sqldaid: CString;
  sqldabc: int;
  sqln: int;
  sqld: int;
  desc_next: struct_sqlda_struct;
  sqlvar: struct_sqlvar_struct;
}
export const struct_sqlda_struct: StructType<struct_sqlda_struct> = struct({
  sqldaid: array(char, 8),
  sqldabc: smallLong,
  sqln: short,
  sqld: short,
  desc_next: ptr((): StructType<struct_sqlda_struct> => struct_sqlda_struct),
  sqlvar: array(struct_sqlvar_struct, 1),
});

export const struct_sqlvar_compat = struct({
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
export type struct_sqlvar_compat = ValueOf<typeof struct_sqlvar_compat>;

export interface struct_sqlda_compat extends Struct {
  sqld: int;
  sqlvar: struct_sqlvar_compat;
  desc_name: CString;
  desc_occ: int;
  desc_next: struct_sqlda_compat;
  reserved: Pointer;
}
export const struct_sqlda_compat: StructType<struct_sqlda_compat> = struct({
  sqld: short,
  sqlvar: ptr(struct_sqlvar_compat),
  desc_name: array(char, 19),
  desc_occ: short,
  desc_next: ptr((): StructType<struct_sqlda_compat> => struct_sqlda_compat),
  reserved: voidPtr,
});
