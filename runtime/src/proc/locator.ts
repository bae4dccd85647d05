import type { Parameter } from "../sql/outbox.ts";
import { type ByteString, decode, encode } from "../text/encoding.ts";

/** The place in the database that a locator was selected from. */
export interface LobOrigin {
  readonly table: number;
  readonly attribute: number;
  readonly rowid: ByteString;
  /** Asks for the locator's content to be stored before the session's next statement. */
  changed(locator: Locator): void;
}

/** What a LOB locator points at: a copy of the whole value, and where to write it back. */
export class Locator {
  readonly kind: "text" | "raw";
  /** Characters of a CLOB, or bytes of a BLOB; undefined while it locates nothing. */
  content: string | undefined = undefined;
  /** Undefined for a temporary LOB, and for one whose row cannot be named. */
  origin: LobOrigin | undefined = undefined;
  temporary = false;
  isOpen = false;
  /** Where a read or write in pieces goes on, and how much of a read is left. */
  stream: { next: number; left: number; start: number } | undefined = undefined;

  constructor(kind: "text" | "raw") {
    this.kind = kind;
  }

  locate(bytes: ByteString | undefined, origin: LobOrigin | undefined): void {
    this.content = bytes === undefined || this.kind === "raw" ? bytes : decode(bytes);
    [this.origin, this.temporary, this.stream] = [origin, false, undefined];
  }

  parameter(): Parameter {
    if (this.content === undefined) return null;
    return this.kind === "raw" ? Buffer.from(this.content, "latin1") : encode(this.content);
  }
}
