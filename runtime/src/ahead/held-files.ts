import { fstatSync, type Stats, writeSync } from "node:fs";
import { O_APPEND, type OpenFile } from "../libc/descriptors.ts";

/** Writes that follow each other in a regular file leave as one. */
interface Write {
  readonly file: OpenFile;
  readonly pieces: Uint8Array[];
  readonly position: number | null;
  end: number;
}

const statuses = new WeakMap<OpenFile, Stats>();

function statusOf(file: OpenFile): Stats {
  const status = statuses.get(file) ?? fstatSync(file.fd);
  statuses.set(file, status);
  return status;
}

const isSameFile = (a: Stats, b: Stats): boolean => a.ino === b.ino && a.dev === b.dev;

/** What turns that run on guesses have read, so that it can be read again, and what they would have written. */
export class HeldFiles {
  /** Of the writes. */
  bytes = 0;
  readonly #writes: Write[] = [];
  readonly #written = new Set<OpenFile>();
  readonly #reads: { readonly file: OpenFile; readonly bytes: Uint8Array }[] = [];
  readonly #positions = new Map<OpenFile, number>();

  write(file: OpenFile, bytes: Uint8Array): number {
    this.#notePosition(file);
    this.#written.add(file);
    const position = file.sought ? file.position : null;
    let last = this.#writes.at(-1);
    const follows = last?.file === file && last.end === file.position && (last.position === null) === !file.sought;
    if (!last || !follows || !statusOf(file).isFile())
      this.#writes.push((last = { file, pieces: [], position, end: 0 }));
    last.pieces.push(Buffer.from(bytes));
    this.bytes += bytes.length;
    last.end = file.position += bytes.length;
    return bytes.length;
  }

  /** A pipe could make the program wait, and a file could lack what is held for it. */
  mayRead(file: OpenFile): boolean {
    const status = statusOf(file);
    if (!status.isFile() || (!file.sought && (file.flags & 3) !== 0)) return false;
    this.#notePosition(file);
    return ![...this.#written].some((written) => isSameFile(statusOf(written), status));
  }

  noteRead(file: OpenFile, bytes: Uint8Array): void {
    if (!file.sought && bytes.length > 0) this.#reads.push({ file, bytes: Buffer.from(bytes) });
  }

  /**
   * Carries out the writes. False if one fails: the turns are then run again, so that the program meets the error
   * where it would have, and each file knows how much of its text it has already.
   */
  release(): boolean {
    const done = new Map<OpenFile, number>();
    try {
      for (const { file, pieces, position } of this.#writes) {
        const bytes = Buffer.concat(pieces);
        for (let at = 0; at < bytes.length;) {
          const count = writeWaiting(file, bytes.subarray(at), position === null ? null : position + at);
          done.set(file, (done.get(file) ?? 0) + count);
          at += count;
        }
      }
    } catch {
      for (const [file, count] of done) file.written = count;
      return false;
    }
    for (const file of this.#written) if (file.flags & O_APPEND) file.position = fstatSync(file.fd).size;
    return true;
  }

  rewind(): void {
    for (const [file, position] of this.#positions) file.position = position;
    for (const { file, bytes } of this.#reads.toReversed()) (file.unread ??= []).unshift(bytes);
  }

  #notePosition(file: OpenFile): void {
    if (!this.#positions.has(file)) this.#positions.set(file, file.position);
  }
}

/** An inherited pipe or terminal may be non-blocking. */
function writeWaiting({ fd }: OpenFile, bytes: Uint8Array, position: number | null): number {
  try {
    return writeSync(fd, bytes, 0, bytes.length, position);
  } catch (error) {
    if ((error as { code?: string }).code !== "EAGAIN") throw error;
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    return 0;
  }
}
