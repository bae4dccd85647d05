import { writeSync } from "node:fs";
import { Socket, type SocketConstructorOpts } from "node:net";
import type { Duplex } from "node:stream";

const READ_BYTES = 64 * 1024;

/**
 * A socket that skips most of Node's stream machinery, which costs more than a short statement does.
 * TLS wraps it in a socket of its own, which works as usual.
 */
export class QuickSocket extends Socket {
  /** Takes the place of "data" events. Its argument is overwritten by the next read. */
  reader: ((bytes: Buffer) => void) | undefined;

  constructor() {
    const buffer = Buffer.allocUnsafe(READ_BYTES);
    const callback = (length: number): boolean => {
      if (this.reader) this.reader(buffer.subarray(0, length));
      else this.emit("data", Buffer.from(buffer.subarray(0, length)));
      return true;
    };
    super({ onread: { buffer, callback } } as SocketConstructorOpts);
  }
}

export function writeTo(stream: Duplex, bytes: Buffer): void {
  const direct = stream instanceof QuickSocket && stream.writableLength === 0;
  const descriptor = direct ? (stream as { _handle?: { fd?: number } })._handle?.fd : undefined;
  let written = 0;
  try {
    if (descriptor !== undefined && descriptor >= 0) written = writeSync(descriptor, bytes);
  } catch {
    // The stream waits if the socket is full, and reports anything else.
  }
  if (written < bytes.length) stream.write(bytes.subarray(written));
}
