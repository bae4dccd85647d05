import { causeOf } from "../../transpiler/user-error.ts";

/** A pattern, or the process id of whichever run is being looked at. */
export type Mask = RegExp | "@pid";

const NAMED: Readonly<Record<string, Mask>> = {
  "@pid": "@pid",
  "@time": /(?<!\d)\d\d:\d\d:\d\d(?:\.\d+)?(?!\d)/g,
  "@date": /(?<!\d)(?:\d{4}([-/])\d\d\1\d\d|\d\d([-/.])\d\d\2\d{4}|\d\d-[A-Za-z]{3}-\d\d(?:\d\d)?)(?!\d)/g,
};

export function parseMask(text: string, wrong: (problem: string) => Error): Mask {
  if (/^@\w+$/.test(text)) {
    if (NAMED[text]) return NAMED[text];
    throw wrong(`the mask ${text} is unknown. Use ${Object.keys(NAMED).join(", ")} or a regular expression.`);
  }
  try {
    return new RegExp(text, "gm");
  } catch (error) {
    throw wrong(`a mask is wrong. ${causeOf(error)}.`);
  }
}

export type Masking = (text: string) => string;

export function maskingFor(masks: readonly Mask[], pid: number | undefined): Masking {
  const ofPid = pid === undefined ? [] : [new RegExp(`(?<!\\d)0*${pid}(?!\\d)`, "g")];
  const patterns = masks.flatMap((mask) => (mask === "@pid" ? ofPid : [mask]));
  return (text) => patterns.reduce((rest, pattern) => rest.replace(pattern, (found) => found && "<masked>"), text);
}
