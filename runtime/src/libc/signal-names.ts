import type { CString } from "../memory/pointer.ts";
import { cstr } from "../text/c-string.ts";

const SIGNAL_TEXTS = [
  "Hangup",
  "Interrupt",
  "Quit",
  "Illegal instruction",
  "Trace/breakpoint trap",
  "Aborted",
  "Bus error",
  "Floating point exception",
  "Killed",
  "User defined signal 1",
  "Segmentation fault",
  "User defined signal 2",
  "Broken pipe",
  "Alarm clock",
  "Terminated",
  "Stack fault",
  "Child exited",
  "Continued",
  "Stopped (signal)",
  "Stopped",
  "Stopped (tty input)",
  "Stopped (tty output)",
  "Urgent I/O condition",
  "CPU time limit exceeded",
  "File size limit exceeded",
  "Virtual timer expired",
  "Profiling timer expired",
  "Window changed",
  "I/O possible",
  "Power failure",
  "Bad system call",
];

export const strsignal = (signal: number): CString => cstr(SIGNAL_TEXTS[signal - 1] ?? `Unknown signal ${signal}`);

// In the order of their numbers on Linux, which other systems do not share.
const NAMES =
  "HUP INT QUIT ILL TRAP ABRT BUS FPE KILL USR1 SEGV USR2 PIPE ALRM TERM STKFLT CHLD CONT STOP TSTP TTIN TTOU URG XCPU XFSZ VTALRM PROF WINCH IO PWR SYS";

export function signalName(signal: number): NodeJS.Signals | undefined {
  const name = NAMES.split(" ")[signal - 1];
  return name === undefined ? undefined : (`SIG${name}` as NodeJS.Signals);
}

export const signalNumber = (name: NodeJS.Signals): number => NAMES.split(" ").indexOf(name.slice(3)) + 1;
