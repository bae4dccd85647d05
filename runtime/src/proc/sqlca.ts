import { array } from "../memory/array-type.ts";
import type { ValueOf } from "../memory/c-type.ts";
import { char, int, ushort } from "../memory/scalars.ts";
import { struct } from "../memory/struct.ts";

const TEXT_BYTES = 70;

export const struct_sqlca = struct({
  sqlcaid: array(char, 8),
  sqlabc: int,
  sqlcode: int,
  sqlerrm: struct({ sqlerrml: ushort, sqlerrmc: array(char, TEXT_BYTES) }),
  sqlerrp: array(char, 8),
  sqlerrd: array(int, 6),
  sqlwarn: array(char, 8),
  sqlext: array(char, 8),
});
export type struct_sqlca = ValueOf<typeof struct_sqlca>;

/** The status of the last statement, for all code that declares no `sqlca` of its own. Threads share it, as in C. */
export const sqlca: struct_sqlca = struct_sqlca.create({ sqlcaid: "SQLCA   ", sqlabc: struct_sqlca.size });

export const struct_oraca = struct({
  oracaid: array(char, 8),
  oracabc: int,
  oracchf: int,
  oradbgf: int,
  orahchf: int,
  orastxtf: int,
  orastxt: struct({ orastxtl: ushort, orastxtc: array(char, TEXT_BYTES) }),
  orasfnm: struct({ orasfnml: ushort, orasfnmc: array(char, TEXT_BYTES) }),
  oraslnr: int,
  orahoc: int,
  oramoc: int,
  oracoc: int,
  oranor: int,
  oranpr: int,
  oranex: int,
});
export type struct_oraca = ValueOf<typeof struct_oraca>;

export const oraca: struct_oraca = struct_oraca.create({ oracaid: "ORACA   ", oracabc: struct_oraca.size });
