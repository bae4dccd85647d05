import type { Pointer } from "../../memory/pointer.ts";
import { NO_LIMIT, textLength } from "../../memory/words.ts";
import type { CText } from "../../text/c-string.ts";
import type { VarArg } from "../../varargs.ts";
import { pointerTo } from "../bytes.ts";
import { type ByteSource, scan } from "../format/scan.ts";
import { type FILE, stdin, streamOf } from "./file.ts";
import { remainingArguments } from "./printf.ts";
import { EOF } from "./stream.ts";

function sourceOver(text: CText): ByteSource {
  const { $block: block, $at: at } = pointerTo(text);
  const end = at + textLength(block, at, NO_LIMIT);
  let next = at;
  return { peek: () => (next < end ? block.bytes[next]! : EOF), take: () => block.bytes[next++]! };
}

export const scanf = (format: CText, ...args: VarArg[]): number => scan(streamOf(stdin), format, args);
export const fscanf = (file: FILE, format: CText, ...args: VarArg[]): number => scan(streamOf(file), format, args);
export const sscanf = (text: CText, format: CText, ...args: VarArg[]): number => scan(sourceOver(text), format, args);

export const vscanf = (format: CText, list: Pointer): number => scanf(format, ...remainingArguments(list));
export const vfscanf = (file: FILE, format: CText, list: Pointer): number =>
  fscanf(file, format, ...remainingArguments(list));
export const vsscanf = (text: CText, format: CText, list: Pointer): number =>
  sscanf(text, format, ...remainingArguments(list));
