import { Block } from "../memory/block.ts";
import type { ClientPool } from "../sql/connect.ts";
import { currentTask } from "../task.ts";
import type { Argument } from "./arguments.ts";
import type { DescriptorArea } from "./descriptor.ts";
import type { TaskBacklog } from "./send-ahead.ts";
import type { Session } from "./session.ts";

/** The connections that a program's threads share. */
export interface Sessions {
  /** The newest first. */
  readonly open: Session[];
  /** For a thread that has chosen none. */
  fallback: Session | undefined;
  /** Where connections come from, in place of the targets in the source. */
  readonly pool?: ClientPool;
  /** The variables of cursors that are used outside the function that declares them. */
  readonly declared: Map<string, () => readonly Argument[]>;
}

/** What each C thread, and each client of a pool, has to itself. */
export interface TaskState {
  readonly sqlca: Block;
  readonly sessions: Sessions;
  current: Session | undefined;
  /** Statements whose outcome nobody has waited for yet. */
  backlog: TaskBacklog | undefined;
  /** The newest first, since a name can be allocated twice. */
  readonly descriptors: DescriptorArea[];
}

const SQLCA_BYTES = 256;
export const CLEAN_SQLCA = /* @__PURE__ */ cleanSqlca();

function cleanSqlca(): Buffer {
  const bytes = Buffer.alloc(SQLCA_BYTES);
  bytes.write("SQLCA   ", 0);
  bytes.writeInt32LE(SQLCA_BYTES, 8);
  bytes.write("NOT SET ", 180);
  bytes.write("00000", 248);
  return bytes;
}

const programSessions: Sessions = { open: [], fallback: undefined, declared: new Map() };
const states = new WeakMap<object, TaskState>();
let lastTask: object | undefined;
let lastState: TaskState;

export function createTaskState(task: object, sessions: Sessions): TaskState {
  const bytes = Buffer.from(new Uint8Array(CLEAN_SQLCA).buffer);
  const sqlca = new Block(bytes, new DataView(bytes.buffer), 0, SQLCA_BYTES);
  const state: TaskState = { sqlca, sessions, current: undefined, backlog: undefined, descriptors: [] };
  states.set(task, state);
  return state;
}

export function taskState(): TaskState {
  const task = currentTask();
  if (task !== lastTask) {
    lastState = states.get(task) ?? createTaskState(task, programSessions);
    lastTask = task;
  }
  return lastState;
}
