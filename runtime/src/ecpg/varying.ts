import { array, type ArrayType } from "../memory/array-type.ts";
import type { CString } from "../memory/pointer.ts";
import { char, int, type ScalarType } from "../memory/scalars.ts";
import { struct, type StructOf } from "../memory/struct.ts";

type VaryingType = StructOf<{ len: ScalarType<int>; arr: ArrayType<CString, int> }>;

const types = new Map<string, VaryingType>();

function varying(role: string, capacity: number): VaryingType {
  let type = types.get(role + capacity);
  if (!type) types.set(role + capacity, (type = struct({ len: int, arr: array(char, capacity) }, { role })));
  return type;
}

/** `varchar name[capacity]` */
export const varchar = (capacity: number): VaryingType => varying("varchar", capacity);
export type varchar = ReturnType<VaryingType["create"]>;

/** `bytea name[capacity]` */
export const bytea = (capacity: number): VaryingType => varying("bytea", capacity);
export type bytea = varchar;
