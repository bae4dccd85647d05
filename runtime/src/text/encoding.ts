import { cp949Decoder } from "./cp949.ts";

/**
 * Text as C sees it is bytes in the program's data encoding. Here bytes travel as a "byte string",
 * one character from 0 to 255 each. A byte that is no text in the encoding is U+DC00 plus the byte,
 * so any bytes survive a round trip.
 */
export type ByteString = string;

export interface Codec {
  readonly name: string;
  encode(text: string): ByteString;
  decode(bytes: ByteString): string;
}

const RAW_BYTE = 0xdc00;
const NOT_ASCII = /[\u0080-\uffff]/;
const LONGEST_CHARACTER = 4;
const CODE_PAGES = new Map(
  Object.entries({ cp949: "euc-kr", uhc: "euc-kr", euckr: "euc-kr", cp932: "sjis", cp936: "gbk", cp950: "big5" }),
);

function isAscii(text: string): boolean {
  if (text.length > 32) return !NOT_ASCII.test(text);
  let all = 0;
  for (let i = 0; i < text.length; i++) all |= text.charCodeAt(i);
  return all < 0x80;
}

export function rawByte(byte: number): string {
  return String.fromCharCode(byte < 0x80 ? byte : RAW_BYTE + byte);
}

function codecFrom(name: string, whole: (bytes: Buffer) => string | undefined, one: (c: string) => ByteString): Codec {
  function encodeText(text: string): ByteString {
    if (!NOT_ASCII.test(text)) return text;
    return text.replace(/[\u0080-\u{10ffff}]/gu, (character) => {
      const byte = character.codePointAt(0)! - RAW_BYTE;
      return byte >= 0x80 && byte <= 0xff ? String.fromCharCode(byte) : one(character);
    });
  }
  const exactly = (bytes: ByteString): string | undefined => {
    const text = whole(Buffer.from(bytes, "latin1"));
    return text !== undefined && encodeText(text) === bytes ? text : undefined;
  };
  function decodeDamaged(bytes: ByteString): string {
    let text = "";
    for (let at = 0; at < bytes.length;) {
      let size = 1;
      let character = bytes.charCodeAt(at) < 0x80 ? bytes[at] : exactly(bytes[at]!);
      while (character === undefined && size < LONGEST_CHARACTER) character = exactly(bytes.slice(at, at + ++size));
      text += character ?? rawByte(bytes.charCodeAt(at));
      at += character === undefined ? 1 : size;
    }
    return text;
  }
  const decodeBytes = (bytes: ByteString): string =>
    NOT_ASCII.test(bytes) ? (exactly(bytes) ?? decodeDamaged(bytes)) : bytes;
  return { name, encode: encodeText, decode: decodeBytes };
}

function strictDecoder(label: string): (bytes: Buffer) => string | undefined {
  const decoder = new TextDecoder(label, { ignoreBOM: true });
  return (bytes) => {
    const text = decoder.decode(bytes);
    return text.includes("\ufffd") ? undefined : text;
  };
}

/** Node decodes legacy encodings but cannot encode them, so the table is read off its decoder. */
function reverseTable(whole: (bytes: Buffer) => string | undefined): Map<string, ByteString> {
  const table = new Map<string, ByteString>();
  const learn = (...bytes: number[]): boolean => {
    const character = whole(Buffer.from(bytes));
    if (character?.length === 1 && !table.has(character)) table.set(character, String.fromCharCode(...bytes));
    return character !== undefined;
  };
  for (let lead = 0x80; lead <= 0xff; lead++) {
    if (!learn(lead)) for (let trail = 0x40; trail <= 0xfe; trail++) learn(lead, trail);
  }
  return table;
}

function createCodec(name: string): Codec {
  if (/^(latin-?1|iso-?8859-?1)$/.test(name)) {
    return codecFrom(
      "latin1",
      (bytes) => bytes.toString("latin1"),
      (c) => (c <= "\xff" ? c : "?"),
    );
  }
  const canonical = new TextDecoder(CODE_PAGES.get(name) ?? name).encoding;
  const whole = canonical === "euc-kr" ? cp949Decoder() : strictDecoder(canonical);
  if (canonical === "utf-8") return codecFrom(canonical, whole, (c) => Buffer.from(c).toString("latin1"));
  let table: Map<string, ByteString> | undefined;
  return codecFrom(canonical, whole, (c) => (table ??= reverseTable(whole)).get(c) ?? "?");
}

const codecs = new Map<string, Codec>();

/** Takes "latin1" or a WHATWG label such as "gbk"; throws a RangeError for an unknown one. */
export function codecFor(encoding: string): Codec {
  const name = encoding.toLowerCase();
  let codec = codecs.get(name);
  if (!codec) codecs.set(name, (codec = createCodec(name)));
  return codec;
}

let current = codecFor("utf-8");

/** Sets the encoding of the program's bytes. Call it before any C value is made. */
export function setDataEncoding(encoding: string): void {
  current = codecFor(encoding);
}

export const dataEncoding = (): string => current.name;
export const encode = (text: string): ByteString => (isAscii(text) ? text : current.encode(text));
export const decode = (bytes: ByteString): string => (isAscii(bytes) ? bytes : current.decode(bytes));

/** Text whose bytes are in `encoding`, whatever the program's data encoding is. */
export function encoded(encoding: string, text: string): string {
  return decode(codecFor(encoding).encode(text));
}
