import type { ValueOf } from "../../memory/c-type.ts";
import type { Ptr } from "../../memory/pointer.ts";
import { uint } from "../../memory/scalars.ts";
import { struct } from "../../memory/struct.ts";
import { EINVAL } from "../errno.ts";
import { gateOf } from "./gate.ts";

export const pthread_barrier_t = /* @__PURE__ */ struct({ parties: uint });
export type pthread_barrier_t = ValueOf<typeof pthread_barrier_t>;

const PTHREAD_BARRIER_SERIAL_THREAD = -1;

export function pthread_barrier_init(barrier: pthread_barrier_t, _attributes: Ptr<number>, parties: number): number {
  if (parties === 0) return EINVAL;
  barrier.parties = parties;
  gateOf(barrier, "fresh");
  return 0;
}

export const pthread_barrier_destroy = (_barrier: pthread_barrier_t): number => 0;

export async function pthread_barrier_wait(barrier: pthread_barrier_t): Promise<number> {
  const gate = gateOf(barrier);
  if (++gate.count < barrier.parties) {
    await gate.wait();
    return 0;
  }
  gate.count = 0;
  gate.wakeAll();
  return PTHREAD_BARRIER_SERIAL_THREAD;
}
