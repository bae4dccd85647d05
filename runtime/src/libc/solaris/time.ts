import { type CString, NULL, type Pointer } from "../../memory/pointer.ts";
import { bytesOf, type CText } from "../../text/c-string.ts";
import { storeText } from "../bytes.ts";
import { getenv } from "../environment.ts";
import { localtime_r, struct_tm } from "../time/broken-down.ts";
import { clock } from "../time/clock.ts";
import { formatTime } from "../time/strftime.ts";

/** What `date` prints. On Solaris that is `%C`, which elsewhere is the century. */
const DATE_FORMAT = "%a %b %e %T %Z %Y";

const textOf = (text: CText): string => (text === NULL ? "" : bytesOf(text));

export function ascftime(target: CString, format: CText, tm: struct_tm): number {
  const chosen = textOf(format) || textOf(getenv("CFTIME")) || "%C";
  const expanded = chosen.replace(/%[%C]/g, (conversion) => (conversion === "%C" ? DATE_FORMAT : conversion));
  const text = tm === NULL ? "" : formatTime(expanded, tm);
  storeText(target, text);
  return text.length;
}

export const cftime = (target: CString, format: CText, time: Pointer): number =>
  ascftime(target, format, localtime_r(time, struct_tm.create()));

export const gethrtime = (): bigint => process.hrtime.bigint();
export const gethrvtime = (): bigint => BigInt(clock()) * 1000n;
