import { randomUUID } from "node:crypto";
import { closeSync, openSync, readSync, unlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Row } from "../sql/reply.ts";
import { OraError } from "./ora-error.ts";

const MEMORY_BYTES = 4 << 20;
const FIELD_OVERHEAD = 24;

interface Chunk {
  /** The number of its first row, from 0. */
  readonly first: number;
  readonly length: number;
  /** In memory or in the file. */
  readonly bytes: number;
  readonly rows?: readonly Row[];
  readonly position?: number;
}

export function sizeOfRows(rows: readonly Row[]): number {
  let bytes = 0;
  for (const row of rows) for (const field of row) bytes += (field?.length ?? 0) + FIELD_OVERHEAD;
  return bytes;
}

/** Rows that have arrived before the program asks for them. Beyond a few megabytes they wait in a nameless file. */
export class Spool {
  length = 0;
  readonly #keepsAll: boolean;
  readonly #chunks: Chunk[] = [];
  #held = 0;
  #file: number | undefined;
  #fileBytes = 0;
  #first = 0;
  #rows: readonly Row[] = [];

  /** Unless it `keepsAll`, rows must be asked for in order. */
  constructor(keepsAll: boolean) {
    this.#keepsAll = keepsAll;
  }

  add(rows: readonly Row[], bytes: number): void {
    if (rows.length === 0) return;
    const place = { first: this.length, length: rows.length };
    if (this.#held > 0 && this.#held + bytes > MEMORY_BYTES) this.#chunks.push({ ...place, ...this.#write(rows) });
    else {
      this.#chunks.push({ ...place, bytes, rows });
      this.#held += bytes;
    }
    this.length += rows.length;
  }

  get hasFile(): boolean {
    return this.#file !== undefined;
  }

  /** Whether `at` can give these rows and let go of none. */
  hasAtHand(from: number, to: number): boolean {
    return from >= this.length || (from >= this.#first && Math.min(to, this.length) <= this.#first + this.#rows.length);
  }

  at(index: number): Row {
    if (index < this.#first || index >= this.#first + this.#rows.length) this.#load(index);
    return this.#rows[index - this.#first]!;
  }

  close(): void {
    if (this.#file !== undefined) closeSync(this.#file);
    [this.#file, this.#rows, this.#chunks.length] = [undefined, [], 0];
  }

  #write(rows: readonly Row[]): { position: number; bytes: number } {
    const bytes = Buffer.from(JSON.stringify(rows), "latin1");
    try {
      if (this.#file === undefined) {
        const path = join(tmpdir(), `ecpg2ts-cursor-${randomUUID({ disableEntropyCache: true })}`);
        this.#file = openSync(path, "wx+", 0o600);
        unlinkSync(path);
      }
      writeFileSync(this.#file, bytes);
    } catch (error) {
      throw new OraError(1652, { cause: (error as Error).message });
    }
    this.#fileBytes += bytes.length;
    return { position: this.#fileBytes - bytes.length, bytes: bytes.length };
  }

  #load(index: number): void {
    const at = this.#chunks.findIndex(({ first, length }) => index < first + length);
    const { first, rows, bytes, position } = this.#chunks[at]!;
    this.#first = first;
    if (rows) this.#rows = rows;
    else {
      const buffer = Buffer.allocUnsafe(bytes);
      readSync(this.#file!, buffer, 0, bytes, position!);
      this.#rows = JSON.parse(buffer.toString("latin1")) as Row[];
    }
    if (this.#keepsAll) return;
    for (const used of this.#chunks.splice(0, at + 1)) if (used.rows) this.#held -= used.bytes;
  }
}
