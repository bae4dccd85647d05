import { risnull, rsetnull } from "../informix/type-codes.ts";
import { type FILE, stderr } from "../libc/stdio/file.ts";
import { fprintf } from "../libc/stdio/printf.ts";
import { NULL, type Pointer } from "../memory/pointer.ts";
import { bytesOf, type CText } from "../text/c-string.ts";
import { decode } from "../text/encoding.ts";
import { Call } from "./call.ts";
import { noConnection } from "./failure.ts";
import { findSession } from "./session.ts";
import { sql } from "./sql.ts";
import { sqlca } from "./sqlca.ts";
import { taskState } from "./task-state.ts";

const TRANSACTION_STATUS = { I: 0, T: 2, E: 3 };
const STATUS_UNKNOWN = 4;

export function sqlprint(): void {
  fprintf(stderr, "SQL error: %.*s\n", sqlca.sqlerrm.sqlerrml, sqlca.sqlerrm.sqlerrmc);
}

export function ECPGstatus(line: number, connection: CText): number {
  const call = new Call({ line }, taskState());
  const name = connection === NULL ? undefined : bytesOf(connection);
  call.clear();
  if (findSession(call, name)) return 1;
  call.raise(noConnection(name));
  return 0;
}

/** Programs call it by hand where the precompiler takes no variable, as in PREPARE TRANSACTION. */
export async function ECPGtrans(line: number, connection: CText, statement: CText): Promise<number> {
  const text = [decode(bytesOf(statement))];
  await (connection === NULL ? sql : sql.at(connection)).line(line)(Object.assign(text, { raw: text }));
  return sqlca.sqlcode < 0 ? 0 : 1;
}

export function ECPGtransactionStatus(connection: CText): number {
  const name = connection === NULL ? undefined : bytesOf(connection);
  const wire = findSession(new Call({}, taskState()), name)?.connection.wire;
  return !wire || wire.lost ? STATUS_UNKNOWN : TRANSACTION_STATUS[wire.status];
}

/** libecpg's trace describes its own insides, so there is none here; ECPG2TS_SQL_LOG lists the statements. */
export function ECPGdebug(_level: number, _stream: FILE): void {}

/** The collector frees what a fetch has allocated. */
export function ECPGfree_auto_mem(): void {}

export const ECPGset_noind_null = (type: number, variable: Pointer): void => void rsetnull(type, variable);
export const ECPGis_noind_null = (type: number, variable: CText): number => risnull(type, variable);
