import type { ValueOf } from "../../memory/c-type.ts";
import { NULL, type Ptr } from "../../memory/pointer.ts";
import { int } from "../../memory/scalars.ts";
import { struct } from "../../memory/struct.ts";
import { currentTask } from "../../task.ts";
import { EBUSY, EDEADLK, EPERM, ETIMEDOUT } from "../errno.ts";
import { millisecondsUntil, type struct_timespec } from "../time/clock.ts";
import { gateOf } from "./gate.ts";

export const pthread_mutex_t = /* @__PURE__ */ struct({ kind: int });
export type pthread_mutex_t = ValueOf<typeof pthread_mutex_t>;
export const pthread_cond_t = /* @__PURE__ */ struct({ unused: int });
export type pthread_cond_t = ValueOf<typeof pthread_cond_t>;

export const NORMAL = 0;
export const RECURSIVE = 1;
export const ERROR_CHECKING = 2;

export function pthread_mutexattr_settype(attributes: Ptr<number>, kind: number): number {
  attributes.value = kind;
  return 0;
}

export function pthread_mutexattr_gettype(attributes: Ptr<number>, kind: Ptr<number>): number {
  kind.value = attributes.value;
  return 0;
}

export const pthread_mutexattr_init = (attributes: Ptr<number>): number =>
  pthread_mutexattr_settype(attributes, NORMAL);

export {
  pthread_mutexattr_init as pthread_condattr_destroy,
  pthread_mutexattr_init as pthread_condattr_init,
  pthread_mutexattr_init as pthread_mutexattr_destroy,
  pthread_mutexattr_init as pthread_rwlockattr_destroy,
  pthread_mutexattr_init as pthread_rwlockattr_init,
};

export function pthread_mutex_init(mutex: pthread_mutex_t, attributes: Ptr<number>): number {
  mutex.kind = attributes === NULL ? NORMAL : attributes.value;
  gateOf(mutex, "fresh");
  return 0;
}

// A spin lock is a mutex, as a thread that spun here would never let its holder run.
export const pthread_spin_init = (lock: pthread_mutex_t, _shared: number): number => pthread_mutex_init(lock, NULL);
export {
  pthread_mutex_destroy as pthread_spin_destroy,
  pthread_mutex_lock as pthread_spin_lock,
  pthread_mutex_t as pthread_spinlock_t,
  pthread_mutex_trylock as pthread_spin_trylock,
  pthread_mutex_unlock as pthread_spin_unlock,
};

export const pthread_mutex_destroy = (mutex: pthread_mutex_t): number => (gateOf(mutex).owner ? EBUSY : 0);

export function pthread_mutex_trylock(mutex: pthread_mutex_t): number {
  const gate = gateOf(mutex);
  if (gate.owner && !(gate.owner === currentTask() && mutex.kind === RECURSIVE)) return EBUSY;
  gate.owner = currentTask();
  gate.count++;
  return 0;
}

export async function pthread_mutex_timedlock(mutex: pthread_mutex_t, deadline: struct_timespec): Promise<number> {
  const gate = gateOf(mutex);
  if (mutex.kind === ERROR_CHECKING && gate.owner === currentTask()) return EDEADLK;
  return gate.pass(() => pthread_mutex_trylock(mutex) === 0, millisecondsUntil(deadline));
}

export const pthread_mutex_lock = (mutex: pthread_mutex_t): Promise<number> => pthread_mutex_timedlock(mutex, NULL);

export function pthread_mutex_unlock(mutex: pthread_mutex_t): number {
  const gate = gateOf(mutex);
  if (mutex.kind !== NORMAL && gate.owner !== currentTask()) return EPERM;
  gate.release();
  return 0;
}

export function pthread_cond_init(condition: pthread_cond_t, _attributes: Ptr<number>): number {
  gateOf(condition, "fresh");
  return 0;
}

export const pthread_cond_destroy = (_condition: pthread_cond_t): number => 0;

export async function waitForCondition(
  condition: pthread_cond_t,
  mutex: pthread_mutex_t,
  milliseconds: number,
): Promise<number> {
  const refusal = pthread_mutex_unlock(mutex);
  if (refusal !== 0) return refusal;
  const woken = await gateOf(condition).wait(milliseconds);
  await pthread_mutex_lock(mutex);
  return woken ? 0 : ETIMEDOUT;
}

export const pthread_cond_timedwait = (
  condition: pthread_cond_t,
  mutex: pthread_mutex_t,
  deadline: struct_timespec,
): Promise<number> => waitForCondition(condition, mutex, millisecondsUntil(deadline));

export const pthread_cond_wait = (condition: pthread_cond_t, mutex: pthread_mutex_t): Promise<number> =>
  waitForCondition(condition, mutex, Infinity);

export function pthread_cond_signal(condition: pthread_cond_t): number {
  gateOf(condition).wakeOne();
  return 0;
}

export function pthread_cond_broadcast(condition: pthread_cond_t): number {
  gateOf(condition).wakeAll();
  return 0;
}

const [NOT_RUN, RUNNING, DONE] = [0, 1, 2];

export async function pthread_once(control: Ptr<number>, initialise: () => unknown): Promise<number> {
  if (control.value !== NOT_RUN) return gateOf(control).pass(() => control.value === DONE);
  control.value = RUNNING;
  await initialise();
  control.value = DONE;
  gateOf(control).wakeAll();
  return 0;
}
