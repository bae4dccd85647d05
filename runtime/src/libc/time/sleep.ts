import { NULL, type Pointer } from "../../memory/pointer.ts";
import { EINTR, EINVAL, ENOSYS, failWith } from "../errno.ts";
import { hasStopped } from "../shutdown.ts";
import { interruptibleSleeps } from "../signal-actions.ts";
import { millisecondsOf, storeMicroseconds, type struct_timespec, type struct_timeval } from "./clock.ts";

const LONGEST_TIMER = 2 ** 31 - 1;

/** Waits, and gives the milliseconds left if a signal's handler cut the wait short. */
function rest(milliseconds: number): Promise<number | undefined> {
  const end = performance.now() + milliseconds;
  return new Promise((resolve) => {
    let timer: NodeJS.Timeout | undefined;
    const interrupt = (handled: Promise<void>): void => {
      clearTimeout(timer);
      resolve(handled.then(() => Math.max(0, end - performance.now())));
    };
    const check = (): void => {
      const left = end - performance.now();
      if (left > 0) timer = setTimeout(check, Math.min(left, LONGEST_TIMER));
      else if (interruptibleSleeps.delete(interrupt) && !hasStopped()) resolve(undefined);
    };
    interruptibleSleeps.add(interrupt);
    setImmediate(() => interruptibleSleeps.has(interrupt) && check());
  });
}

const outcome = (left: number | undefined): number => (left === undefined ? 0 : failWith(EINTR, -1));

export const usleep = async (microseconds: number): Promise<number> => outcome(await rest(microseconds / 1000));
export const pause = async (): Promise<number> => outcome(await rest(Infinity));

export async function sleep(seconds: number): Promise<number> {
  const left = await rest(seconds * 1000);
  return left === undefined ? 0 : failWith(EINTR, Math.floor(left / 1000));
}

export async function nanosleep(span: struct_timespec, remaining: struct_timespec): Promise<number> {
  if (span.tv_sec < 0 || span.tv_nsec < 0 || span.tv_nsec >= 1e9) return failWith(EINVAL, -1);
  const left = await rest(millisecondsOf(span));
  if (left !== undefined && remaining !== NULL) storeMicroseconds(remaining, Math.floor(left * 1000));
  return outcome(left);
}

/** Only the old way to sleep for less than a second: with descriptors to watch, it fails. */
export async function select(
  count: number,
  reading: Pointer,
  writing: Pointer,
  failing: Pointer,
  timeout: struct_timeval,
): Promise<number> {
  if (count > 0 && [reading, writing, failing].some((set) => set !== NULL)) return failWith(ENOSYS, -1);
  if (timeout === NULL) return pause();
  const left = await rest(timeout.tv_sec * 1000 + timeout.tv_usec / 1000);
  [timeout.tv_sec, timeout.tv_usec] = [Math.floor((left ?? 0) / 1000), Math.floor(((left ?? 0) % 1000) * 1000)];
  return outcome(left);
}

export function sched_yield(): Promise<number> {
  return new Promise((resolve) => setImmediate(() => hasStopped() || resolve(0)));
}
