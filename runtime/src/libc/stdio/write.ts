import { NULL } from "../../memory/pointer.ts";
import { int } from "../../memory/scalars.ts";
import { NO_LIMIT, textLength } from "../../memory/words.ts";
import { bytesOf, type CText } from "../../text/c-string.ts";
import { pointerTo, sizeOf } from "../bytes.ts";
import { errno } from "../errno.ts";
import { errorText } from "../error-texts.ts";
import { type FILE, stderr, stdout, streamOf } from "./file.ts";
import { EOF } from "./stream.ts";

const oneByte = /* @__PURE__ */ new Uint8Array(1);

export function fputc(character: number, file: FILE): number {
  oneByte[0] = character;
  return streamOf(file).write(oneByte, 0, 1) ? character & 0xff : EOF;
}

export const putchar = (character: number): number => fputc(character, stdout);
export { fputc as putc };

function writeString(text: CText, file: FILE): number {
  const { $block: block, $at: at } = pointerTo(text);
  const length = textLength(block, at, NO_LIMIT);
  return streamOf(file).write(block.bytes, at, length) ? length : EOF;
}

export const fputs = (text: CText, file: FILE): number => (writeString(text, file) === EOF ? EOF : 1);

export function puts(text: CText): number {
  const length = writeString(text, stdout);
  return length === EOF || putchar(10) === EOF ? EOF : length + 1;
}

export function fwrite(source: CText, size: number, count: number, file: FILE): number {
  const total = sizeOf(size) * sizeOf(count);
  if (total === 0) return 0;
  const { $block: block, $at: at } = pointerTo(source);
  block.checkRead(at, total);
  return streamOf(file).write(block.bytes, at, total) ? count : 0;
}

export const putw = (word: number, file: FILE): number => (fwrite(int.cell(word), int.size, 1, file) === 1 ? 0 : EOF);

export function perror(context: CText): void {
  const prefix = context === NULL ? "" : bytesOf(context);
  streamOf(stderr).writeText(`${prefix}${prefix && ": "}${errorText(errno.value)}\n`);
}
