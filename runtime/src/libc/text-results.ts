import { type CString, NULL } from "../memory/pointer.ts";
import { char } from "../memory/scalars.ts";
import { type CText, textOf } from "../text/c-string.ts";
import type { FILE } from "./stdio/file.ts";
import { fgets, gets } from "./stdio/read.ts";
import type { struct_tm } from "./time/broken-down.ts";
import { strftime } from "./time/strftime.ts";

const textOrNull = (text: CString): string => (text === NULL ? NULL : textOf(text));

/** `fgets`: the next line with its newline, or its first `size - 1` bytes. NULL at the end of the file. */
export const readLine = (file: FILE, size: number): string => textOrNull(fgets(char.array(size), size, file));

/** `gets`: the next line of stdin without its newline, or NULL. One that overflows a `char[size]` stops the program. */
export const inputLine = (size: number): string => textOrNull(gets(char.array(size)));

/** `strftime`: NULL if the text does not fit a `char[size]`. */
export function formattedTime(format: CText, time: struct_tm, size: number): string {
  const text = char.array(size, "\x01");
  const isStored = strftime(text, size, format, time) > 0 || text.get(0) === 0;
  return isStored ? textOf(text) : NULL;
}
