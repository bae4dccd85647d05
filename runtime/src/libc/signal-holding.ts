// System V's older calls for signals.
import { fromAddress, toFunction } from "../memory/casts.ts";
import { NULL } from "../memory/pointer.ts";
import { bytesOf, type CText } from "../text/c-string.ts";
import { EINVAL, failWith } from "./errno.ts";
import { strsignal } from "./signal-names.ts";
import { sigaddset, sigset_t } from "./signal-set.ts";
import { kill, sigaction, sigprocmask, struct_sigaction } from "./signal.ts";
import { stderr, streamOf } from "./stdio/file.ts";

const SIG_BLOCK = 0;
const SIG_UNBLOCK = 1;
const SIG_IGN = 1;

function changeMask(how: number, signal: number): number {
  const set = sigset_t.create();
  return sigaddset(set, signal) < 0 ? -1 : sigprocmask(how, set, NULL);
}

export const sighold = (signal: number): number => changeMask(SIG_BLOCK, signal);
export const sigrelse = (signal: number): number => changeMask(SIG_UNBLOCK, signal);
export const sigignore = (signal: number): number =>
  sigaction(signal, struct_sigaction.create({ sa_handler: toFunction(fromAddress(SIG_IGN)) }), NULL);

export const killpg = async (group: number, signal: number): Promise<number> =>
  group < 0 ? failWith(EINVAL, -1) : kill(0 - group, signal);

export function psignal(signal: number, context: CText): void {
  const prefix = context === NULL ? "" : bytesOf(context);
  streamOf(stderr).writeText(`${prefix && `${prefix}: `}${bytesOf(strsignal(signal))}\n`);
}
