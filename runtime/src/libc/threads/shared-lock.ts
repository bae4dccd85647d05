import type { ValueOf } from "../../memory/c-type.ts";
import { NULL, type Ptr } from "../../memory/pointer.ts";
import { int } from "../../memory/scalars.ts";
import { struct } from "../../memory/struct.ts";
import { currentTask } from "../../task.ts";
import { EAGAIN, EBUSY, EDEADLK, failWith } from "../errno.ts";
import { millisecondsUntil, type struct_timespec } from "../time/clock.ts";
import { gateOf } from "./gate.ts";

export const pthread_rwlock_t = /* @__PURE__ */ struct({ unused: int });
export type pthread_rwlock_t = ValueOf<typeof pthread_rwlock_t>;

export function pthread_rwlock_init(lock: pthread_rwlock_t, _attributes: Ptr<number>): number {
  gateOf(lock, "fresh");
  return 0;
}

export const pthread_rwlock_destroy = (_lock: pthread_rwlock_t): number => 0;

export function pthread_rwlock_tryrdlock(lock: pthread_rwlock_t): number {
  const gate = gateOf(lock);
  if (gate.owner) return EBUSY;
  gate.count++;
  return 0;
}

export function pthread_rwlock_trywrlock(lock: pthread_rwlock_t): number {
  const gate = gateOf(lock);
  if (gate.owner || gate.count > 0) return EBUSY;
  gate.owner = currentTask();
  return 0;
}

async function acquire(
  lock: pthread_rwlock_t,
  attempt: (lock: pthread_rwlock_t) => number,
  deadline: struct_timespec = NULL,
): Promise<number> {
  const gate = gateOf(lock);
  return gate.owner === currentTask() ? EDEADLK : gate.pass(() => attempt(lock) === 0, millisecondsUntil(deadline));
}

export const pthread_rwlock_rdlock = (lock: pthread_rwlock_t): Promise<number> =>
  acquire(lock, pthread_rwlock_tryrdlock);
export const pthread_rwlock_wrlock = (lock: pthread_rwlock_t): Promise<number> =>
  acquire(lock, pthread_rwlock_trywrlock);

export const pthread_rwlock_timedrdlock = (lock: pthread_rwlock_t, deadline: struct_timespec): Promise<number> =>
  acquire(lock, pthread_rwlock_tryrdlock, deadline);
export const pthread_rwlock_timedwrlock = (lock: pthread_rwlock_t, deadline: struct_timespec): Promise<number> =>
  acquire(lock, pthread_rwlock_trywrlock, deadline);

export function pthread_rwlock_unlock(lock: pthread_rwlock_t): number {
  const gate = gateOf(lock);
  gate.owner = undefined;
  gate.count = Math.max(0, gate.count - 1);
  gate.wakeAll();
  return 0;
}

/** A semaphore between threads. Those between processes are not supported. */
export const sem_t = /* @__PURE__ */ struct({ value: int });
export type sem_t = ValueOf<typeof sem_t>;

export function sem_init(semaphore: sem_t, _shared: number, value: number): number {
  semaphore.value = value;
  return 0;
}

export const sem_destroy = (_semaphore: sem_t): number => 0;

export function takeOne(semaphore: sem_t): boolean {
  if (semaphore.value === 0) return false;
  semaphore.value--;
  return true;
}

export const sem_trywait = (semaphore: sem_t): number => (takeOne(semaphore) ? 0 : failWith(EAGAIN, -1));
export const sem_wait = (semaphore: sem_t): Promise<number> => gateOf(semaphore).pass(() => takeOne(semaphore));

export async function sem_timedwait(semaphore: sem_t, deadline: struct_timespec): Promise<number> {
  const refusal = await gateOf(semaphore).pass(() => takeOne(semaphore), millisecondsUntil(deadline));
  return refusal === 0 ? 0 : failWith(refusal, -1);
}

export function sem_post(semaphore: sem_t): number {
  semaphore.value++;
  gateOf(semaphore).wakeOne();
  return 0;
}

export function sem_getvalue(semaphore: sem_t, value: Ptr<number>): number {
  value.value = semaphore.value;
  return 0;
}
