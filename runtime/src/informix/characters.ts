import { cast } from "../memory/casts.ts";
import type { CString } from "../memory/pointer.ts";
import { uchar } from "../memory/scalars.ts";
import { bytesOf, cstr, type CText, writeBytes } from "../text/c-string.ts";
import type { ByteString } from "../text/encoding.ts";

const BLANK = 0x20;

/** The first `length` bytes, NULs included, less trailing blanks. */
function unpadded(text: CText, length: number): ByteString {
  const bytes = cast(typeof text === "string" ? cstr(text) : text, uchar);
  let end = Math.max(length, 0);
  while (end > 0 && bytes.get(end - 1) === BLANK) end--;
  return bytes.$block.bytes.toString("latin1", bytes.$at, bytes.$at + end);
}

export function byleng(text: CText, length: number): number {
  return unpadded(text, length).length;
}

export function ldchar(text: CText, length: number, output: CString): void {
  writeBytes(output, `${unpadded(text, length)}\0`);
}

export function rupshift(text: CString): void {
  writeBytes(
    text,
    bytesOf(text).replace(/[a-z]+/g, (letters) => letters.toUpperCase()),
  );
}
