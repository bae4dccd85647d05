import type { ByteString } from "../text/encoding.ts";

/** A parameter on the wire: text, NULL, or bytes in binary format. */
export type Parameter = ByteString | null | Uint8Array;

const SLAB_BYTES = 64 * 1024;
const SHORT_TEXT = 48;

/** Messages for the server, written back to back so that a whole flight leaves in one system call. */
export class Outbox {
  #bytes = Buffer.allocUnsafe(SLAB_BYTES);
  #sent = 0;
  #at = 0;

  get size(): number {
    return this.#at - this.#sent;
  }

  /** The bytes written since the last call. They are never overwritten. */
  take(): Buffer {
    return this.#bytes.subarray(this.#sent, (this.#sent = this.#at));
  }

  query(text: ByteString): void {
    this.#open("Q", text.length + 1);
    this.#name(text);
  }

  parse(statement: string, text: ByteString, types: readonly number[]): void {
    this.#open("P", statement.length + text.length + 4 + 4 * types.length);
    this.#name(statement);
    this.#name(text);
    this.#int16(types.length);
    for (const type of types) this.#int32(type);
  }

  bind(portal: string, statement: string, values: readonly Parameter[]): void {
    let size = portal.length + statement.length + 8 + 4 * values.length;
    let formats = 0;
    for (const value of values) {
      if (value === null) continue;
      size += value.length;
      if (typeof value !== "string") formats = values.length;
    }
    this.#open("B", size + 2 * formats);
    this.#name(portal);
    this.#name(statement);
    this.#int16(formats);
    for (let i = 0; i < formats; i++) this.#int16(values[i] instanceof Uint8Array ? 1 : 0);
    this.#int16(values.length);
    for (const value of values) {
      this.#int32(value === null ? -1 : value.length);
      if (typeof value === "string") this.#text(value);
      else if (value !== null) {
        this.#bytes.set(value, this.#at);
        this.#at += value.length;
      }
    }
    this.#int16(0);
  }

  execute(portal: ByteString, limit: number): void {
    this.#open("E", portal.length + 5);
    this.#name(portal);
    this.#int32(limit);
  }

  /** Describe ("D") or Close ("C"), of a statement ("S") or a portal ("P"). */
  about(message: "D" | "C", kind: "S" | "P", name: ByteString): void {
    this.#open(message, name.length + 2);
    this.#text(kind);
    this.#name(name);
  }

  /** Sync ("S") or CopyDone ("c"). */
  signal(message: "S" | "c"): void {
    this.#open(message, 0);
  }

  #open(message: string, size: number): void {
    if (this.#at + size + 5 > this.#bytes.length) {
      const unsent = this.take();
      this.#bytes = Buffer.allocUnsafe(Math.max(SLAB_BYTES, 2 * unsent.length + size + 5));
      this.#at = unsent.copy(this.#bytes);
      this.#sent = 0;
    }
    this.#bytes[this.#at++] = message.charCodeAt(0);
    this.#int32(size + 4);
  }

  #int16(value: number): void {
    this.#bytes[this.#at++] = value >> 8;
    this.#bytes[this.#at++] = value;
  }

  #int32(value: number): void {
    const bytes = this.#bytes;
    const at = this.#at;
    bytes[at] = value >> 24;
    bytes[at + 1] = value >> 16;
    bytes[at + 2] = value >> 8;
    bytes[at + 3] = value;
    this.#at = at + 4;
  }

  #text(text: ByteString): void {
    const bytes = this.#bytes;
    const at = this.#at;
    if (text.length > SHORT_TEXT) bytes.write(text, at, "latin1");
    else for (let i = 0; i < text.length; i++) bytes[at + i] = text.charCodeAt(i);
    this.#at = at + text.length;
  }

  #name(text: ByteString): void {
    this.#text(text);
    this.#bytes[this.#at++] = 0;
  }
}
