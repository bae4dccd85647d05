import type { CString } from "../memory/pointer.ts";
import type { CText } from "../text/c-string.ts";
import { fit } from "../text/strings.ts";
import type { VarArg } from "../varargs.ts";
import { formatted } from "./stdio/printf.ts";
import { strcat, strcpy, strlen } from "./string.ts";

// Microsoft's functions with a size. As under its default handler, text that does not fit ends the program.

export function strcpy_s(target: CString, size: number, source: CText): number {
  strcpy(target, fit(source, size - 1));
  return 0;
}

export function strcat_s(target: CString, size: number, source: CText): number {
  strcat(target, fit(source, size - strlen(target) - 1));
  return 0;
}

export const sprintf_s = (target: CString, size: number, format: CText, ...args: VarArg[]): number =>
  strlen(strcpy(target, fit(formatted(format, ...args), size - 1)));
