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
  /** Preparing it once changes nothing but the speed. */
  readonly reusable: boolean;
  readonly key: string;
  #tokens: readonly SqlToken[] | undefined;
  #compound: boolean | undefined;
  #hasDate: boolean | undefined;

  /** Where `reusable` is given, as for the runtime's long questions, the text is split only on demand. */
  constructor(text: ByteString, types: readonly number[] = [], reusable?: boolean) {
    this.text = text;
    this.types = types;
    this.key = types.length > 0 ? `${types.join()} ${text}` : text;
    this.reusable = reusable ?? (PLANNED.has(this.tokens[0]?.key ?? "") && !this.compound && !this.#hasLiteral(MOMENT));
  }

  get tokens(): readonly SqlToken[] {
    return (this.#tokens ??= tokenize(this.text));
  }

  /** It holds several statements. */
  get compound(): boolean {
    return (this.#compound ??= this.text.includes(";") && this.tokens.slice(0, -1).some((token) => token.key === ";"));
  }

  /** One of its literals looks like a date or a time. */
  get hasDate(): boolean {
    return (this.#hasDate ??= this.#hasLiteral(DATE_OR_TIME));
  }

  #hasLiteral(pattern: RegExp): boolean {
    return pattern.test(this.text) && this.tokens.some(({ kind, text }) => kind === "string" && pattern.test(text));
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
