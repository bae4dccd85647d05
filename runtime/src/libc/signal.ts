import type { ValueOf } from "../memory/c-type.ts";
import { fromAddress, toAddress, toFunction, toPointer } from "../memory/casts.ts";
import { functionPtr, voidPtr } from "../memory/pointer-type.ts";
import { NULL, type Pointer } from "../memory/pointer.ts";
import { int, uint } from "../memory/scalars.ts";
import { assign, struct } from "../memory/struct.ts";
import { EINVAL, failWith, systemCall } from "./errno.ts";
import { killedBy } from "./exit.ts";
import { endProgram, hasStopped } from "./shutdown.ts";
import { interruptibleSleeps, signalActions } from "./signal-actions.ts";
import { signalName } from "./signal-names.ts";
import { isSignal, signalBit, sigset_t } from "./signal-set.ts";

export const siginfo_t = /* @__PURE__ */ struct({
  si_signo: int,
  si_errno: int,
  si_code: int,
  si_pid: int,
  si_uid: uint,
  si_status: int,
  si_addr: voidPtr,
});
export type siginfo_t = ValueOf<typeof siginfo_t>;

type Handler = (signal: number) => unknown;
/** Fits a variable of any handler type, waiting or not. */
type FormerHandler = (signal: number) => never;

export const struct_sigaction = /* @__PURE__ */ struct({
  sa_handler: /* @__PURE__ */ functionPtr<Handler>(),
  sa_sigaction: /* @__PURE__ */ functionPtr<(signal: number, details: siginfo_t, context: Pointer) => unknown>(),
  sa_mask: sigset_t,
  sa_flags: int,
});
export type struct_sigaction = ValueOf<typeof struct_sigaction>;

const [SIG_IGN, SIG_ERR] = [1, -1];
const [SA_SIGINFO, SA_RESETHAND] = [4, 0x80000000];
const SIGALRM = 14;
const UNCATCHABLE = [9, 19];
const HARMLESS = [17, 18, 19, 20, 21, 22, 23, 28];
/** The runtime raises these itself; listening for them would hang Node after a real fault, or repeat SIGPIPE. */
const INTERNAL = [4, 7, 8, 11, 13];

const settings = new Map<number, struct_sigaction>();
const listeners = new Map<number, () => void>();
let blocked = 0n;
let pending = 0n;

async function deliver(signal: number): Promise<void> {
  if (blocked & signalBit(signal)) return void (pending |= signalBit(signal));
  const action = signalActions.get(signal);
  if (!action && !HARMLESS.includes(signal)) throw killedBy(signal);
  await action?.handler?.(signal);
}

/** A signal from outside or from a timer. If the program sleeps, the handler runs in its place and may `longjmp`. */
function arrive(signal: number): void {
  if (hasStopped()) return;
  const [interrupt] = signalActions.get(signal)?.handler && !(blocked & signalBit(signal)) ? interruptibleSleeps : [];
  const handled = deliver(signal);
  if (!interrupt) return void handled.catch(endProgram);
  interruptibleSleeps.delete(interrupt);
  interrupt(handled);
}

function listen(signal: number): void {
  const name = signalName(signal);
  if (!name || INTERNAL.includes(signal) || UNCATCHABLE.includes(signal)) return;
  const listener = listeners.get(signal) ?? (() => arrive(signal));
  listeners.set(signal, listener);
  // With no listener the system acts at once, even on a busy program.
  const wanted = signalActions.has(signal) || (blocked & signalBit(signal)) !== 0n;
  if (!wanted) process.removeListener(name, listener);
  else if (!process.listeners(name).includes(listener)) process.on(name, listener);
}

function install(signal: number, setting: struct_sigaction): void {
  settings.set(signal, setting);
  const { sa_flags: flags, sa_handler: plain, sa_sigaction: detailed } = setting;
  // In C the two members share their bytes, so a program may have set either.
  const chosen = (flags & SA_SIGINFO ? (detailed ?? plain) : (plain ?? detailed)) as struct_sigaction["sa_sigaction"];
  const handler: Handler = (number) => {
    if (flags & SA_RESETHAND) install(signal, struct_sigaction.create());
    return chosen(number, siginfo_t.create({ si_signo: number }), NULL);
  };
  if (chosen === NULL) signalActions.delete(signal);
  else signalActions.set(signal, { handler: toAddress(toPointer(chosen)) === SIG_IGN ? undefined : handler });
  listen(signal);
}

export function sigaction(signal: number, action: struct_sigaction, former: struct_sigaction): number {
  if (!isSignal(signal) || (action !== NULL && UNCATCHABLE.includes(signal))) return failWith(EINVAL, -1);
  const before = settings.get(signal) ?? struct_sigaction.create();
  if (action !== NULL) install(signal, struct_sigaction.create(action));
  if (former !== NULL) assign(former, before);
  return 0;
}

export function signal(number: number, handler: Handler): FormerHandler {
  const former = struct_sigaction.create();
  const failed = sigaction(number, struct_sigaction.create({ sa_handler: handler }), former) < 0;
  return failed ? toFunction(fromAddress(SIG_ERR)) : (former.sa_handler as FormerHandler);
}

export { signal as sigset };

export function sigprocmask(how: number, set: sigset_t, former: sigset_t): number {
  const before = blocked;
  if (set !== NULL) {
    const after = [blocked | set.members, blocked & ~set.members, set.members][how];
    if (after === undefined) return failWith(EINVAL, -1);
    blocked = after;
  }
  if (former !== NULL) former.members = before;
  for (let number = 1; isSignal(number); number++) {
    if ((before ^ blocked) & signalBit(number)) listen(number);
    if (pending & ~blocked & signalBit(number)) {
      pending &= ~signalBit(number);
      if (!signalActions.has(number) && !HARMLESS.includes(number)) throw killedBy(number);
      const result = signalActions.get(number)?.handler?.(number);
      if (result instanceof Promise) result.catch(endProgram);
    }
  }
  return 0;
}

export { sigprocmask as pthread_sigmask };

export function sigpending(set: sigset_t): number {
  set.members = pending;
  return 0;
}

export async function raise(signal: number): Promise<number> {
  if (signal !== 0 && !isSignal(signal)) return failWith(EINVAL, -1);
  if (signal !== 0) await deliver(signal);
  return 0;
}

export async function kill(pid: number, signal: number): Promise<number> {
  return pid === process.pid ? raise(signal) : systemCall(() => process.kill(pid, signalName(signal) ?? signal));
}

let alarmSet: { timer: NodeJS.Timeout; due: number } | undefined;

export function alarm(seconds: number): number {
  const left = alarmSet ? Math.max(1, Math.round((alarmSet.due - performance.now()) / 1000)) : 0;
  clearTimeout(alarmSet?.timer);
  const ring = (): void => {
    alarmSet = undefined;
    arrive(SIGALRM);
  };
  const delay = Math.min(seconds * 1000, 2 ** 31 - 1);
  alarmSet = seconds === 0 ? undefined : { timer: setTimeout(ring, delay), due: performance.now() + seconds * 1000 };
  return left;
}
