import type { ByteString } from "../text/encoding.ts";
import { type SqlToken, tokenize } from "./tokens.ts";

const PLANNED = new Set(["select", "insert", "update", "delete", "merge", "with", "values", "table", "("]);
// The server turns these into a time when it parses, so a kept statement would keep that time.
const MOMENT = /\b(now|today|tomorrow|yesterday)\b/i;
// And these it reads by the time zone and the date style of that moment.
const DATE_OR_TIME = /\d[-/.:]\w+[-/.:]\d|\d:\d\d|\d{8}/;

/** A statement for the server, with `$n` for its parameters. Make it once and run it often. */
export class Query {
  readonly text: ByteString;
  /** The OID of each parameter; where it is 0 or missing, the server decides. */
  readonly types: readonly number[];
  readonly tokens: readonly SqlToken[];
  /** Preparing it once changes nothing but the speed. */
  readonly reusable: boolean;
  /** It holds several statements. */
  readonly compound: boolean;
  /** One of its literals looks like a date or a time. */
  readonly hasDate: boolean;
  readonly key: string;

  constructor(text: ByteString, types: readonly number[] = [], reusable?: boolean) {
    this.text = text;
    this.types = types;
    this.tokens = tokenize(text);
    this.key = types.length > 0 ? `${types.join()} ${text}` : text;
    this.compound = this.tokens.slice(0, -1).some((token) => token.key === ";");
    this.hasDate = this.tokens.some((token) => token.kind === "string" && DATE_OR_TIME.test(token.text));
    this.reusable =
      reusable ??
      (PLANNED.has(this.tokens[0]?.key ?? "") &&
        !this.compound &&
        !this.tokens.some((token) => token.kind === "string" && MOMENT.test(token.text)));
  }
}

export const quoteName = (name: ByteString): ByteString => `"${name.replaceAll('"', '""')}"`;

/** A `bytea` as parameter text. */
export const hexText = (bytes: Uint8Array): ByteString => `\\x${Buffer.from(bytes).toString("hex")}`;

/** An array as parameter text. */
export function arrayText(elements: readonly (ByteString | null)[]): ByteString {
  const quoted = elements.map((text) => (text === null ? "NULL" : `"${text.replace(/["\\]/g, "\\$&")}"`));
  return `{${quoted.join()}}`;
}
