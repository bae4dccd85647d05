import type { ByteString } from "../text/encoding.ts";
import type { Reach } from "./reach.ts";

/** An error or a notice. Its text is bytes in the client encoding. */
export interface ServerMessage {
  /** The SQLSTATE. */
  readonly code: string;
  readonly message: ByteString;
  readonly severity?: string | undefined;
  readonly detail?: ByteString | undefined;
  readonly hint?: ByteString | undefined;
  /** Where in the statement, counting characters from 1. */
  readonly position?: string | undefined;
  /** The same, for a statement inside a function. */
  readonly internalQuery?: ByteString | undefined;
  readonly internalPosition?: string | undefined;
  readonly where?: ByteString | undefined;
  readonly schema?: ByteString | undefined;
  readonly table?: ByteString | undefined;
  readonly column?: ByteString | undefined;
  readonly constraint?: ByteString | undefined;
  /** The server's own C function that raised it. */
  readonly routine?: string | undefined;
}

export const CONNECTION_LOST: ServerMessage = { code: "57P02", message: "the connection to the server was lost" };

export interface Column {
  readonly name: ByteString;
  /** The OID of its table and its number there; 0 for an expression. */
  readonly table: number;
  readonly attribute: number;
  readonly type: number;
  readonly size: number;
  readonly modifier: number;
  readonly binary: boolean;
}

export type Row = readonly (ByteString | null)[];

/** What the server answered to one statement. The wire fills it in as messages arrive. */
export class Reply {
  error: ServerMessage | undefined = undefined;
  /** It was not run, because an earlier statement of its flight failed. */
  skipped = false;
  /** Its error is that of a BEGIN or savepoint that went with it. */
  blamed = false;
  /** The session cannot go on without it, so its failure ends the connection. */
  vital = false;
  /** Its parameters were accepted, so it may have begun to run. */
  bound = false;
  /** It was planned without its values, so none was checked before it met a row. */
  checkedLate = false;
  /** Such as "INSERT 0 1"; "" for an empty statement or a portal that has more rows. */
  tag = "";
  /** Where one text held several statements, the tags of those before the last. */
  earlierTags: string[] | undefined = undefined;
  /** Undefined for a statement that returns no rows. */
  columns: readonly Column[] | undefined = undefined;
  rows: Row[] = [];
  parameterTypes: readonly number[] | undefined = undefined;
  notices: ServerMessage[] | undefined = undefined;
  /** The lines of a `COPY … TO STDOUT`, or "in" after a `COPY … FROM STDIN`, which is given no data. */
  copied: ByteString[] | "in" | undefined = undefined;

  /** For a query whose rows were left in a portal, what reading them may do. */
  reach: Reach | undefined = undefined;

  /** The number of rows that the tag tells. */
  get count(): number {
    return Number(this.tag.slice(this.tag.lastIndexOf(" ") + 1)) || 0;
  }

  /** The tag's first word. */
  get command(): string {
    const space = this.tag.indexOf(" ");
    return space < 0 ? this.tag : this.tag.slice(0, space);
  }
}

export function readServerMessage(body: ByteString): ServerMessage {
  const fields = new Map(body.split("\0").map((field) => [field[0], field.slice(1)]));
  return {
    code: fields.get("C") ?? "XX000",
    message: fields.get("M") ?? "",
    severity: fields.get("V"),
    detail: fields.get("D"),
    hint: fields.get("H"),
    position: fields.get("P"),
    internalQuery: fields.get("q"),
    internalPosition: fields.get("p"),
    where: fields.get("W"),
    schema: fields.get("s"),
    table: fields.get("t"),
    column: fields.get("c"),
    constraint: fields.get("n"),
    routine: fields.get("R"),
  };
}

export function readColumns(bytes: Buffer, start: number): Column[] {
  let at = start + 2;
  return Array.from({ length: bytes.readUInt16BE(start) }, () => {
    const nul = bytes.indexOf(0, at);
    const name = bytes.toString("latin1", at, nul);
    at = nul + 19;
    return {
      name,
      table: bytes.readUInt32BE(nul + 1),
      attribute: bytes.readInt16BE(nul + 5),
      type: bytes.readUInt32BE(nul + 7),
      size: bytes.readInt16BE(nul + 11),
      modifier: bytes.readInt32BE(nul + 13),
      binary: bytes.readInt16BE(nul + 17) === 1,
    };
  });
}

export function int32At(bytes: Buffer, at: number): number {
  return (bytes[at]! << 24) | (bytes[at + 1]! << 16) | (bytes[at + 2]! << 8) | bytes[at + 3]!;
}

/** `text` is all of `bytes`: slicing one string is far cheaper than decoding each field. */
export function readRow(bytes: Buffer, text: ByteString, start: number): Row {
  // Grown by `push`, each row would take room for sixteen columns.
  const row = Array<ByteString | null>((bytes[start]! << 8) | bytes[start + 1]!);
  for (let column = 0, at = start + 2; column < row.length; column++) {
    const length = int32At(bytes, at);
    at += 4;
    row[column] = length < 0 ? null : text.slice(at, (at += length));
  }
  return row;
}
