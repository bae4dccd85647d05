import { errno } from "../libc/errno.ts";

/** The values of pgtypes_error.h. */
export const PgtypesError = {
  overflow: 301,
  badNumeric: 302,
  divideByZero: 303,
  underflow: 304,
  badDate: 310,
  badArguments: 311,
  shortDate: 312,
  noMonth: 313,
  badDay: 314,
  badMonth: 315,
  badTimestamp: 320,
  infiniteTime: 321,
  badInterval: 330,
} as const;

/** Sets `errno`, and gives the -1 that most functions fail with. */
export function fail(code: number): number {
  errno.value = code;
  return -1;
}
