import { type FILE, stdin, streamOf } from "../libc/stdio/file.ts";
import { fclose, fopen } from "../libc/stdio/open.ts";
import { EOF } from "../libc/stdio/stream.ts";
import { NULL } from "../memory/pointer.ts";
import type { CText } from "../text/c-string.ts";
import type { ByteString } from "../text/encoding.ts";
import { MODE } from "./stream-flags.ts";

const SEEK_END = 2;

/** What a stream reads and writes. `side` is `MODE.in` or `MODE.out`, as a string has a position for each. */
export interface Device {
  peek(): number;
  take(): number;
  putBack(byte: number): void;
  write(text: ByteString): boolean;
  flush(): boolean;
  tell(side: number): number;
  seek(offset: number, whence: number, side: number): boolean;
}

export class FileDevice implements Device {
  readonly #file: FILE;

  constructor(file: FILE) {
    this.#file = file;
  }

  peek(): number {
    const stream = streamOf(this.#file);
    // A file stream reads on after `clear()` if its file has grown. `cin` keeps C's mark of the end.
    if (this.#file !== stdin) stream.atEnd = false;
    return stream.peek();
  }

  take(): number {
    return streamOf(this.#file).take();
  }

  putBack(byte: number): void {
    streamOf(this.#file).putBack(byte);
  }

  write(text: ByteString): boolean {
    return streamOf(this.#file).writeText(text);
  }

  flush(): boolean {
    return streamOf(this.#file).flush();
  }

  tell(): number {
    return streamOf(this.#file).tell();
  }

  seek(offset: number, whence: number): boolean {
    return streamOf(this.#file).seek(offset, whence);
  }

  close(): boolean {
    return fclose(this.#file) === 0;
  }
}

const FILE_MODES = new Map<number, string>([
  [MODE.out, "w"],
  [MODE.out | MODE.trunc, "w"],
  [MODE.out | MODE.app, "a"],
  [MODE.app, "a"],
  [MODE.in, "r"],
  [MODE.in | MODE.out, "r+"],
  [MODE.in | MODE.out | MODE.trunc, "w+"],
  [MODE.in | MODE.out | MODE.app, "a+"],
  [MODE.in | MODE.app, "a+"],
]);

export function openFile(path: CText, mode: number): FileDevice | undefined {
  const letters = FILE_MODES.get(mode & ~(MODE.ate | MODE.binary));
  const file = letters === undefined ? NULL : fopen(path, letters);
  if (file === NULL) return undefined;
  const device = new FileDevice(file);
  if (mode & (MODE.ate | MODE.app)) device.seek(0, SEEK_END);
  return device;
}

export class TextDevice implements Device {
  text: ByteString;
  readonly mode: number;
  #readAt = 0;
  #writeAt: number;

  constructor(text: ByteString, mode: number) {
    this.text = text;
    this.mode = mode;
    this.#writeAt = mode & (MODE.ate | MODE.app) ? text.length : 0;
  }

  peek(): number {
    return this.mode & MODE.in && this.#readAt < this.text.length ? this.text.charCodeAt(this.#readAt) : EOF;
  }

  take(): number {
    const byte = this.peek();
    if (byte !== EOF) this.#readAt++;
    return byte;
  }

  putBack(): void {
    this.#readAt = Math.max(0, this.#readAt - 1);
  }

  write(part: ByteString): boolean {
    if (!(this.mode & MODE.out)) return false;
    const { text } = this;
    const at = this.#writeAt;
    this.text = at === text.length ? text + part : text.slice(0, at) + part + text.slice(at + part.length);
    this.#writeAt += part.length;
    return true;
  }

  flush(): boolean {
    return true;
  }

  tell(side: number): number {
    return side === MODE.in ? this.#readAt : this.#writeAt;
  }

  seek(offset: number, whence: number, side: number): boolean {
    const at = offset + [0, this.tell(side), this.text.length][whence]!;
    if (!(at >= 0 && at <= this.text.length)) return false;
    if (side === MODE.in) this.#readAt = at;
    else this.#writeAt = at;
    return true;
  }
}
