import { encode } from "../text/encoding.ts";
import { NO_DATA, OraError, sqlstateOf } from "./ora-error.ts";
import type { struct_sqlca } from "./sqlca.ts";
import type { Pointer } from "../memory/pointer.ts";
import { writeBytes } from "../text/c-string.ts";

const W = 0x57;
const ANSI_NO_DATA = 100;
const MESSAGE_BYTES = 70;
// Offsets in `struct sqlca`. Every statement writes it, so it is written as bytes.
const SQLCODE = 12;
const SQLERRM = 16;
const ROWS = 104;
const SQLWARN = 120;

export const NOTHING_FOUND = new OraError(NO_DATA);

/** What a statement has to tell the program. */
export class Outcome {
  error: OraError | undefined = undefined;
  /** Undefined for a statement that leaves `sqlerrd[2]` as it was. */
  rows: number | undefined = undefined;
  truncated = false;
  /** The query has more columns than there were host variables. */
  mismatched = false;

  sqlcode(ansi: boolean): number {
    const number = this.error?.number ?? 0;
    return number === NO_DATA ? (ansi ? ANSI_NO_DATA : NO_DATA) : 0 - number;
  }

  writeTo({ $block: block, $at: at }: struct_sqlca, ansi: boolean): void {
    const { view, bytes } = block;
    block.check(at, SQLWARN + 8);
    view.setInt32(at + SQLCODE, this.sqlcode(ansi), true);
    if (this.rows !== undefined) view.setInt32(at + ROWS, this.rows, true);
    view.setFloat64(at + SQLWARN, 0);
    if (this.truncated) bytes[at + SQLWARN] = bytes[at + SQLWARN + 1] = W;
    if (this.mismatched) bytes[at + SQLWARN] = bytes[at + SQLWARN + 3] = W;
    if (!this.error) return;
    const message = encode(this.error.message).slice(0, MESSAGE_BYTES);
    view.setUint16(at + SQLERRM, message.length, true);
    bytes.write(message.padEnd(MESSAGE_BYTES, "\0"), at + SQLERRM + 2, "latin1");
  }
}

/** Sets a program's `SQLSTATE` variable from the status in `area`. */
export function setSqlstate(state: Pointer, area: struct_sqlca): void {
  const { sqlcode } = area;
  const success = area.sqlwarn.get(1) === W ? "01004" : area.sqlwarn.get(0) === W ? "01000" : "00000";
  writeBytes(state, `${sqlcode === 0 ? success : sqlstateOf(sqlcode > 0 ? NO_DATA : -sqlcode)}\0`);
}
