import { rewindable } from "../ahead/variables.ts";
import { array } from "../memory/array-type.ts";
import { Block } from "../memory/block.ts";
import type { ValueOf } from "../memory/c-type.ts";
import { char, int, ushort } from "../memory/scalars.ts";
import { struct } from "../memory/struct.ts";
import { withRowCount } from "../sql/row-count.ts";
import { currentTask } from "../task.ts";

const TEXT_BYTES = 70;

export const struct_sqlca = withRowCount(
  struct({
    sqlcaid: array(char, 8),
    sqlabc: int,
    sqlcode: int,
    sqlerrm: struct({ sqlerrml: ushort, sqlerrmc: array(char, TEXT_BYTES) }),
    sqlerrp: array(char, 8),
    sqlerrd: array(int, 6),
    sqlwarn: array(char, 8),
    sqlext: array(char, 8),
  }),
);
export type struct_sqlca = ValueOf<typeof struct_sqlca>;

function newArea(): Block {
  const buffer = new ArrayBuffer(struct_sqlca.size);
  const block = new Block(Buffer.from(buffer), new DataView(buffer), 0, buffer.byteLength);
  struct_sqlca.write(block, 0, { sqlcaid: "SQLCA   ", sqlabc: struct_sqlca.size });
  return block;
}

const shared = newArea();
const ofClients = new WeakMap<object, Block>();

/** The status of the last statement, for all code that declares no `sqlca` of its own. Threads share it, as in C. */
export const sqlca: struct_sqlca = struct_sqlca.read(shared, 0);

/** From now on, `sqlca` is another one in this task. */
export function useOwnSqlca(task: object): void {
  ofClients.set(task, newArea());
  Object.defineProperty(sqlca, "$block", { get: () => ofClients.get(currentTask()) ?? shared, configurable: true });
}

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

rewindable(() => [sqlca, oraca]);
