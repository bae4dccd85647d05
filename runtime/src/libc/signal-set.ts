import type { ValueOf } from "../memory/c-type.ts";
import { ulong } from "../memory/scalars.ts";
import { struct } from "../memory/struct.ts";
import { EINVAL, failWith } from "./errno.ts";

export const sigset_t = /* @__PURE__ */ struct({ members: ulong });
export type sigset_t = ValueOf<typeof sigset_t>;

export const signalBit = (signal: number): bigint => 1n << BigInt(signal - 1);
export const isSignal = (signal: number): boolean => signal >= 1 && signal <= 64;

function assignSet(set: sigset_t, members: bigint): number {
  set.members = members;
  return 0;
}

export const sigemptyset = (set: sigset_t): number => assignSet(set, 0n);
export const sigfillset = (set: sigset_t): number => assignSet(set, -1n);
export const sigaddset = (set: sigset_t, signal: number): number =>
  isSignal(signal) ? assignSet(set, set.members | signalBit(signal)) : failWith(EINVAL, -1);
export const sigdelset = (set: sigset_t, signal: number): number =>
  isSignal(signal) ? assignSet(set, set.members & ~signalBit(signal)) : failWith(EINVAL, -1);
export const sigismember = (set: sigset_t, signal: number): number =>
  isSignal(signal) ? Number((set.members & signalBit(signal)) !== 0n) : failWith(EINVAL, -1);
