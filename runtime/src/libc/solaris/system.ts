import * as os from "node:os";
import type { CString } from "../../memory/pointer.ts";
import { sizeOf, storeText } from "../bytes.ts";
import { EINVAL, failWith } from "../errno.ts";
import { kill } from "../signal.ts";

const P_PID = 0;
const P_PGID = 2;
const P_MYID = -1;

/** The header defines only the kinds of id that `kill` can reach. */
export async function sigsend(kind: number, id: number, signal: number): Promise<number> {
  const target = id | 0;
  // `kill` would take these for a whole group, or for every process.
  const namesOne = target > (kind === P_PGID ? 1 : 0);
  if (kind === P_PID && target === P_MYID) return kill(process.pid, signal);
  if (kind === P_PGID && target === P_MYID) return kill(0, signal);
  if (kind === P_PID && namesOne) return kill(target, signal);
  if (kind === P_PGID && namesOne) return kill(-target, signal);
  return failWith(EINVAL, -1);
}

/** Gives the room that the whole answer needs. */
export function sysinfo(question: number, target: CString, size: number): number {
  const ask = [undefined, os.type, os.hostname, os.release, os.version, os.machine, os.machine][question];
  if (!ask) return failWith(EINVAL, -1);
  const answer = ask();
  if (size !== 0) storeText(target, answer.slice(0, sizeOf(size) - 1));
  return answer.length + 1;
}
