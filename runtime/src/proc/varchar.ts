import { array, type ArrayType } from "../memory/array-type.ts";
import type { CString } from "../memory/pointer.ts";
import { type ScalarType, type int, uchar, ushort } from "../memory/scalars.ts";
import { struct, type StructOf } from "../memory/struct.ts";

type VarcharType = StructOf<{ len: ScalarType<int>; arr: ArrayType<CString, int> }>;

const types = new Map<number, VarcharType>();

/** `VARCHAR name[capacity]` */
export function varchar(capacity: number): VarcharType {
  let type = types.get(capacity);
  if (!type) types.set(capacity, (type = struct({ len: ushort, arr: array(uchar, capacity) }, { role: "varchar" })));
  return type;
}
export type varchar = ReturnType<VarcharType["create"]>;
