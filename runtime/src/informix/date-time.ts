import { Fault } from "../fault.ts";
import { errno } from "../libc/errno.ts";
import { type CString, NULL, type Ptr } from "../memory/pointer.ts";
import { PGTYPESdate_defmt_asc, PGTYPESdate_fmt_asc } from "../pgtypes/date-mask.ts";
import { formatDate, PGTYPESdate_julmdy, PGTYPESdate_mdyjul } from "../pgtypes/date.ts";
import { PgtypesError } from "../pgtypes/errors.ts";
import { formatInterval } from "../pgtypes/interval.ts";
import type { interval } from "../pgtypes/structs.ts";
import { formatTimestamp, PGTYPEStimestamp_from_asc } from "../pgtypes/timestamp.ts";
import { type CText, writeBytes } from "../text/c-string.ts";
import { InformixError } from "./codes.ts";

function put(output: CString, text: string): number {
  writeBytes(output, `${text}\0`);
  return 0;
}

export function rdatestr(date: bigint, output: CString): number {
  return put(output, formatDate(date));
}

export function rdefmtdate(target: Ptr<bigint>, mask: CText, text: CText): number {
  if (PGTYPESdate_defmt_asc(target, mask, text) === 0) return 0;
  switch (errno.value) {
    case PgtypesError.shortDate:
      return InformixError.shortDate;
    case PgtypesError.badDay:
      return InformixError.badDay;
    case PgtypesError.badMonth:
      return InformixError.badMonth;
    default:
      return InformixError.notDayMonthYear;
  }
}

export function rstrdate(text: CText, target: Ptr<bigint>): number {
  return rdefmtdate(target, "mm/dd/yyyy", text);
}

export function rfmtdate(date: bigint, mask: CText, output: CString): number {
  errno.value = 0;
  return PGTYPESdate_fmt_asc(date, mask, output);
}

export function rjulmdy(date: bigint, mdy: Ptr<number>): number {
  PGTYPESdate_julmdy(date, mdy);
  return 0;
}

export function rmdyjul(mdy: Ptr<number>, target: Ptr<bigint>): number {
  PGTYPESdate_mdyjul(mdy, target);
  return 0;
}

/** Fails with pgtypes' code, not an Informix one. */
export function dtcvasc(text: CText, target: Ptr<bigint>): number {
  const timestamp = PGTYPEStimestamp_from_asc(text, NULL);
  if (errno.value === 0) target.value = timestamp;
  return errno.value;
}

export function dttoasc(timestamp: Ptr<bigint>, output: CString): number {
  const text = formatTimestamp(timestamp.value);
  if (text === undefined) throw new Fault("dttoasc of a timestamp that is out of range");
  return put(output, text);
}

export function intoasc(span: interval, output: CString): number {
  errno.value = 0;
  return put(output, formatInterval(span));
}
