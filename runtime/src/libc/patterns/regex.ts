import { Fault } from "../../fault.ts";
import { allocate } from "../../memory/block.ts";
import type { ValueOf } from "../../memory/c-type.ts";
import { voidPtr } from "../../memory/pointer-type.ts";
import { type CString, NULL, Pointer } from "../../memory/pointer.ts";
import { int, smallLong } from "../../memory/scalars.ts";
import { struct } from "../../memory/struct.ts";
import { bytesOf, type CText } from "../../text/c-string.ts";
import { sizeOf, storeText } from "../bytes.ts";
import { RegexMachine } from "./regex-machine.ts";
import { BadRegex, REG_ICASE, REG_NEWLINE, RegexParser } from "./regex-syntax.ts";

export const regex_t = /* @__PURE__ */ struct({ re_nsub: smallLong, __compiled: voidPtr, __flags: int });
export type regex_t = ValueOf<typeof regex_t>;
export const regmatch_t = /* @__PURE__ */ struct({ rm_so: int, rm_eo: int });
export type regmatch_t = ValueOf<typeof regmatch_t>;

const REG_NOSUB = 8;
const REG_NOTBOL = 1;
const REG_NOTEOL = 2;
const REG_NOMATCH = 1;

export function regcomp(regex: regex_t, pattern: CText, flags: number): number {
  const parser = new RegexParser(bytesOf(pattern), flags);
  const holder = allocate(0);
  try {
    holder.owner = new RegexMachine(parser.parse(), parser.groups);
  } catch (error) {
    if (error instanceof BadRegex) return error.code;
    throw error;
  }
  regex.re_nsub = parser.groups;
  regex.__compiled = new Pointer(holder, holder.start);
  regex.__flags = flags;
  return 0;
}

export function regexec(regex: regex_t, text: CText, count: number, matches: regmatch_t, flags: number): number {
  const machine = regex.__compiled === NULL ? undefined : regex.__compiled.$block.owner;
  if (!(machine instanceof RegexMachine)) throw new Fault("a regex_t that did not come from regcomp");
  const marks = machine.search({
    text: bytesOf(text),
    startsLine: !(flags & REG_NOTBOL),
    endsLine: !(flags & REG_NOTEOL),
    hasLines: (regex.__flags & REG_NEWLINE) !== 0,
    ignoresCase: (regex.__flags & REG_ICASE) !== 0,
  });
  if (!marks) return REG_NOMATCH;
  for (let group = 0; group < count && !(regex.__flags & REG_NOSUB); group++) {
    const match = { rm_so: marks[2 * group] ?? -1, rm_eo: marks[2 * group + 1] ?? -1 };
    regmatch_t.write(matches.$block, matches.$at + group * regmatch_t.size, match);
  }
  return 0;
}

export function regfree(regex: regex_t): void {
  regex.__compiled = NULL;
}

const MESSAGES = [
  "Success",
  "No match",
  "Invalid regular expression",
  "Invalid collation character",
  "Invalid character class name",
  "Trailing backslash",
  "Invalid back reference",
  "Unmatched [, [^, [:, [., or [=",
  "Unmatched ( or \\(",
  "Unmatched \\{",
  "Invalid content of \\{\\}",
  "Invalid range end",
  "Memory exhausted",
  "Invalid preceding regular expression",
  "Premature end of regular expression",
  "Regular expression too big",
  "Unmatched ) or \\)",
];

export function regerror(code: number, _regex: regex_t, target: CString, size: number): number {
  const message = MESSAGES[code];
  if (message === undefined) throw new Fault(`regerror was given ${code}, which is no code of regcomp's`, "SIGABRT");
  if (size !== 0) storeText(target, message.slice(0, sizeOf(size) - 1));
  return message.length + 1;
}
