import { NULL, type Pointer, type Ptr } from "../../memory/pointer.ts";
import { EAGAIN, EDEADLK, EINVAL, ESRCH } from "../errno.ts";
import { pthread_getspecific, pthread_key_create, pthread_setspecific } from "../threads/specific.ts";
import {
  hasMainEnded,
  MAIN_THREAD,
  pthread_join,
  pthread_self,
  startThread,
  threadChanges,
  threads,
} from "../threads/thread.ts";
import { sched_yield } from "../time/sleep.ts";

export { pthread_sigmask as thr_sigsetmask } from "../signal.ts";
export { pthread_exit as thr_exit } from "../threads/thread.ts";

const THR_DETACHED = 0x40;
const THR_SUSPENDED = 0x80;
const THR_DAEMON = 0x100;

/** What lets each thread go that was created suspended. */
const suspended = new Map<number, () => void>();

export function thr_create(
  _stack: Pointer,
  _stackSize: number,
  start: (argument: Pointer) => unknown,
  argument: Pointer,
  flags: number,
  id: Ptr<number>,
): number {
  let continued: Promise<void> | undefined;
  const thread = startThread(async () => {
    if (continued) await continued;
    return start(argument);
  });
  thread.daemon = (flags & THR_DAEMON) !== 0;
  thread.detached = thread.daemon || (flags & THR_DETACHED) !== 0;
  if (flags & THR_SUSPENDED) continued = new Promise((resolve) => suspended.set(Number(thread.id), resolve));
  if (id !== NULL) id.value = Number(thread.id);
  return 0;
}

export const thr_self = (): number => Number(pthread_self());
export const thr_main = (): number => Number(pthread_self() === MAIN_THREAD);

const exists = (id: number): boolean => BigInt(id) === MAIN_THREAD || threads.has(BigInt(id));

export function thr_continue(id: number): number {
  suspended.get(id)?.();
  suspended.delete(id);
  return exists(id) ? 0 : ESRCH;
}

/** The threads that wait in `thr_join`, and the one that each waits for. */
const joining = new Map<bigint, bigint>();

/** A finished thread that nobody waits for. Undefined once every other thread is a daemon, or waits to join too. */
async function anyFinished(): Promise<bigint | undefined> {
  for (;;) {
    const claimed = new Set(joining.values());
    const all = [...threads.values()];
    const finished = all.find((thread) => thread.finished && !thread.detached && !claimed.has(thread.id));
    if (finished) return finished.id;
    const mainRuns = !hasMainEnded() && !joining.has(MAIN_THREAD);
    if (!mainRuns && all.every((thread) => thread.daemon || joining.has(thread.id))) return undefined;
    await threadChanges.wait();
  }
}

/** With an id of 0, it joins whichever thread ends first. */
export async function thr_join(id: number, departed: Ptr<number>, result: Ptr<Pointer>): Promise<number> {
  const self = pthread_self();
  joining.set(self, BigInt(id));
  threadChanges.wakeAll();
  try {
    const target = id === 0 ? await anyFinished() : BigInt(id);
    if (target === undefined) return EDEADLK;
    joining.set(self, target);
    const refusal = await pthread_join(target, result);
    if (refusal !== 0) return refusal === EINVAL ? ESRCH : refusal;
    if (departed !== NULL) departed.value = Number(target);
    return 0;
  } finally {
    joining.delete(self);
    threadChanges.wakeAll();
  }
}

export async function thr_yield(): Promise<void> {
  await sched_yield();
}

export { thr_yield as yield };

// Concurrency and priority are hints to the scheduler: they are only remembered.
const MOST_CONCURRENCY = 65_536;
let concurrency = 0;
const priorities = new Map<number, number>();

export function thr_setconcurrency(level: number): number {
  if (level < 0) return EINVAL;
  if (level > MOST_CONCURRENCY) return EAGAIN;
  concurrency = Math.max(concurrency, level);
  return 0;
}

export const thr_getconcurrency = (): number => concurrency;

export function thr_setprio(id: number, priority: number): number {
  if (!exists(id)) return ESRCH;
  priorities.set(id, priority);
  return 0;
}

export function thr_getprio(id: number, priority: Ptr<number>): number {
  if (!exists(id)) return ESRCH;
  priority.value = priorities.get(id) ?? 0;
  return 0;
}

export const thr_min_stack = (): number => 8192;

/** Keys count from 1, as programs take 0 for "not yet created". */
export function thr_keycreate(key: Ptr<number>, destructor: (value: Pointer) => unknown): number {
  pthread_key_create(key, destructor);
  key.value++;
  return 0;
}

export const thr_setspecific = (key: number, value: Pointer): number => pthread_setspecific(key - 1, value);

export function thr_getspecific(key: number, value: Ptr<Pointer>): number {
  if (key === 0) return EINVAL;
  value.value = pthread_getspecific(key - 1);
  return 0;
}
