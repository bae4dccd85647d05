import { rewindable } from "../ahead/variables.ts";
import { array } from "../memory/array-type.ts";
import { NOWHERE } from "../memory/block.ts";
import type { ValueOf } from "../memory/c-type.ts";
import { char, int, smallLong } from "../memory/scalars.ts";
import { struct } from "../memory/struct.ts";
import { withRowCount } from "../sql/row-count.ts";
import { taskState } from "./task-state.ts";

export const SQLERRMC_LEN = 150;

export const struct_sqlerrm = struct({ sqlerrml: int, sqlerrmc: array(char, SQLERRMC_LEN) });
export type struct_sqlerrm = ValueOf<typeof struct_sqlerrm>;

export const struct_sqlca_t = withRowCount(
  struct({
    sqlcaid: array(char, 8),
    sqlabc: smallLong,
    sqlcode: smallLong,
    sqlerrm: struct_sqlerrm,
    sqlerrp: array(char, 8),
    sqlerrd: array(smallLong, 6),
    sqlwarn: array(char, 8),
    sqlstate: array(char, 5),
  }),
);
export type struct_sqlca_t = ValueOf<typeof struct_sqlca_t>;

/** The outcome of the running task's last statement. */
export const sqlca: struct_sqlca_t = Object.defineProperty(struct_sqlca_t.read(NOWHERE, 0), "$block", {
  get: () => taskState().sqlca,
});

rewindable(() => [sqlca]);

export const ECPGget_sqlca = (): struct_sqlca_t => struct_sqlca_t.read(taskState().sqlca, 0);
