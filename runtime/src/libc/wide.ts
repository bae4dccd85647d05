import { isUtf8 } from "node:buffer";
import { type CString, NULL, type Ptr } from "../memory/pointer.ts";
import { int } from "../memory/scalars.ts";
import { bytesOf, type CText, writeBytes } from "../text/c-string.ts";
import type { ByteString } from "../text/encoding.ts";
import { sizeOf } from "./bytes.ts";
import { EILSEQ, failWith } from "./errno.ts";
import { isUtf8Locale, multibyteOf } from "./locale.ts";

type WideString = Ptr<number>;

/** `MB_CUR_MAX` */
export const longestCharacter = (): number => (isUtf8Locale() ? 6 : 1);

function decodeAll(bytes: ByteString): number[] | undefined {
  const buffer = Buffer.from(bytes, "latin1");
  if (!isUtf8Locale()) return [...buffer];
  return isUtf8(buffer) ? Array.from(buffer.toString(), (character) => character.codePointAt(0)!) : undefined;
}

export function mbtowc(result: WideString, text: CText, size: number): number {
  if (text === NULL) return 0;
  const bytes = bytesOf(text, Math.min(sizeOf(size), 4));
  for (let length = Math.min(bytes.length, 1); length <= bytes.length && size !== 0; length++) {
    const codes = decodeAll(bytes.slice(0, length));
    if (codes && result !== NULL) result.value = codes[0] ?? 0;
    if (codes) return length;
  }
  return failWith(EILSEQ, -1);
}

export const mblen = (text: CText, size: number): number => mbtowc(NULL, text, size);

export function wctomb(target: CString, code: number): number {
  if (target === NULL) return 0;
  const bytes = multibyteOf(code);
  if (bytes === undefined) return failWith(EILSEQ, -1);
  writeBytes(target, bytes);
  return bytes.length;
}

export function mbstowcs(target: WideString, text: CText, size: number): number {
  const codes = decodeAll(bytesOf(text));
  if (!codes) return failWith(EILSEQ, -1);
  if (target === NULL) return codes.length;
  [...codes, 0].slice(0, sizeOf(size)).forEach((code, i) => target.set(i, code));
  return Math.min(codes.length, sizeOf(size));
}

export function wcstombs(target: CString, text: WideString, size: number): number {
  for (let i = 0, length = 0; ; i++) {
    const bytes = multibyteOf(text.get(i));
    if (bytes === undefined) return failWith(EILSEQ, -1);
    if (target !== NULL && length + bytes.length > sizeOf(size)) return length;
    if (target !== NULL) writeBytes(target, bytes, length);
    if (bytes === "\0") return length;
    length += bytes.length;
  }
}

export function wcslen(text: WideString): number {
  let length = 0;
  while (text.get(length) !== 0) length++;
  return length;
}

export function wcsncpy(target: WideString, source: WideString, count: number): WideString {
  for (let i = 0, code = 1; i < count; i++) target.set(i, (code &&= source.get(i)));
  return target;
}

export const wcscpy = (target: WideString, source: WideString): WideString =>
  wcsncpy(target, source, wcslen(source) + 1);
export const wcsdup = (text: WideString): WideString => wcscpy(int.array(wcslen(text) + 1), text);

export function wcscat(target: WideString, source: WideString): WideString {
  wcscpy(target.plus(wcslen(target)), source);
  return target;
}

export function wcsncmp(a: WideString, b: WideString, count: number): number {
  for (let i = 0; i !== count; i++) {
    if (a.get(i) !== b.get(i) || a.get(i) === 0) return Math.sign(a.get(i) - b.get(i));
  }
  return 0;
}

export const wcscmp = (a: WideString, b: WideString): number => wcsncmp(a, b, -1);

export function wcschr(text: WideString, code: number): WideString {
  for (let i = 0, length = wcslen(text); i <= length; i++) if (text.get(i) === code) return text.plus(i);
  return NULL;
}

export function wcsrchr(text: WideString, code: number): WideString {
  for (let i = wcslen(text); i >= 0; i--) if (text.get(i) === code) return text.plus(i);
  return NULL;
}

export function wcscspn(text: WideString, set: WideString): number {
  let length = 0;
  while (wcschr(set, text.get(length)) === NULL) length++;
  return length;
}

export function wcsstr(text: WideString, wanted: WideString): WideString {
  const length = wcslen(wanted);
  for (let i = 0, last = wcslen(text) - length; i <= last; i++) {
    if (wcsncmp(text.plus(i), wanted, length) === 0) return text.plus(i);
  }
  return NULL;
}
