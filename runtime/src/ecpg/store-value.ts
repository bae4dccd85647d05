import { setNullValue } from "../informix/null-value.ts";
import { DOUBLE } from "../libc/binary-float.ts";
import { parseFloatText } from "../libc/parse-float.ts";
import { clampSigned, clampUnsigned } from "../libc/parse-integer.ts";
import type { Block } from "../memory/block.ts";
import { voidPtr } from "../memory/pointer-type.ts";
import { int, long } from "../memory/scalars.ts";
import { storeHostText } from "../pgtypes/host-value.ts";
import type { Host } from "../sql/host.ts";
import { plainDecimal, plainInteger } from "../sql/plain-number.ts";
import type { ByteString } from "../text/encoding.ts";
import type { Call } from "./call.ts";
import { badFormat, missingIndicator, notAnArray, unsupportedType } from "./failure.ts";
import {
  elementOf,
  isInteger,
  isPgtypes,
  isText,
  kindOf,
  nullableKind,
  VARYING_HEADER,
  writeNumber,
} from "./host-kind.ts";

/** How a column's values are written: singly, as `{1,2}`, as `1 2`, or in the server's binary format. */
export type Form = "scalar" | "array" | "vector" | "binary";

const BLANK = 0x20;
const SHORT_TEXT = 48;
const DECIMAL = /^-?\d+(?:\.\d+)?$/;
const INTEGER_PREFIX = /^\s*[-+]?\d+/;

/** Stores one field in the element `index` of a host variable, and sets its indicator. */
export function storeValue(call: Call, host: Host, index: number, text: ByteString | null, form: Form): void {
  const kind = kindOf(host);
  if (host.indicator) writeNumber(host.indicator, index, text === null ? -1 : 0);
  if (text === null) {
    if (host.indicator) return;
    if (!call.settings.noIndicator) throw missingIndicator();
    const reserved = nullableKind(kind);
    if (reserved) setNullValue(reserved, elementOf(host, index));
    return;
  }
  if (form === "array" && !text.startsWith("{")) throw notAnArray();
  if (form === "binary") storeBinary(call, host, index, text);
  else if (isText(kind)) storeText(call, host, index, text);
  else if (kind === "varchar" || kind === "bytea") storeVarying(call, host, index, text, kind);
  else if (form === "scalar") storeScalar(call, host, kind, index, text, "");
  else storeElements(call, host, kind, index, text, form);
}

export function writeBytes(block: Block, at: number, text: ByteString, length: number): void {
  block.check(at, length);
  const { bytes } = block;
  if (length > SHORT_TEXT) bytes.write(text, at, length, "latin1");
  else for (let i = 0; i < length; i++) bytes[at + i] = text.charCodeAt(i);
}

/** As `strncpy`: what the text does not fill is zeroed. */
export function writePadded(block: Block, at: number, text: ByteString, size: number, padding = 0): void {
  const length = Math.min(text.length, size);
  writeBytes(block, at, text, length);
  block.check(at, size);
  const { bytes } = block;
  if (size - length > SHORT_TEXT) bytes.fill(padding, at + length, at + size);
  else for (let i = at + length; i < at + size; i++) bytes[i] = padding;
}

function truncated(call: Call, host: Host, index: number, length: number): void {
  if (host.indicator) writeNumber(host.indicator, index, length);
  call.warnOfTruncation();
}

function storeText(call: Call, host: Host, index: number, text: ByteString): void {
  let { block } = host;
  let at = host.at + index * host.stride;
  if (host.type.kind === "pointer") ({ $block: block, $at: at } = voidPtr.read(block, at));
  const capacity = host.kind === "text" ? host.capacity : 1;
  const pads = call.settings.compat === "oracle" && host.mark !== "string" && capacity > 0;
  if (pads) {
    writePadded(block, at, text, capacity - 1, BLANK);
    writeBytes(block, at + capacity - 1, "\0", 1);
    if (text === "" && host.indicator) writeNumber(host.indicator, index, -1);
  } else if (capacity === 0 || capacity > text.length) {
    // The first byte of a `string` stays even if it is a blank.
    const kept = host.mark === "string" && capacity > 0 ? text.replace(/(?<=[^]) +$/, "") : text;
    writePadded(block, at, kept, text.length + 1);
  } else writeBytes(block, at, text, capacity);
  if (capacity > 0 && text.length > capacity - Number(pads)) truncated(call, host, index, text.length);
}

function storeVarying(call: Call, host: Host, index: number, text: ByteString, kind: string): void {
  const at = host.at + index * host.stride;
  const capacity = host.capacity;
  const value = kind === "bytea" ? Buffer.from(text.slice(2), "hex").toString("latin1") : text;
  const length = Math.min(value.length, capacity);
  int.write(host.block, at, length);
  writePadded(host.block, at + VARYING_HEADER, value, kind === "bytea" ? length : capacity);
  if (value.length > capacity) truncated(call, host, index, value.length);
}

function storeBinary(call: Call, host: Host, index: number, bytes: ByteString): void {
  const unit = host.kind === "text" || host.kind === "varchar" ? host.capacity : 1;
  // libecpg overrates the room in a character array, by its size over again.
  const room = unit * (host.kind === "text" && !host.repeated ? unit : host.stride) || bytes.length;
  writeBytes(host.block, host.at + index * host.stride, bytes, Math.min(room, bytes.length));
  if (bytes.length > room) truncated(call, host, index, bytes.length);
}

function storeElements(call: Call, host: Host, kind: string, first: number, text: ByteString, form: Form): void {
  const element = form === "array" ? /((?:"[^"]*"|[^",}])*)[,}]?/y : /([^ ]*) ?/y;
  element.lastIndex = form === "array" ? 1 : 0;
  for (let index = first, more = true; more; index++) {
    const start = element.lastIndex;
    const [whole, value = ""] = element.exec(text)!;
    storeScalar(call, host, kind, index, value, text.slice(start + value.length));
    more = whole !== "" && element.lastIndex < text.length && !(form === "array" && whole.endsWith("}"));
  }
}

/** `rest` is what follows an element in its array; error messages quote it too. */
function storeScalar(call: Call, host: Host, kind: string, index: number, text: ByteString, rest: ByteString): void {
  const at = host.at + index * host.stride;
  let stored: boolean;
  if (isInteger(kind)) stored = storeInteger(host, index, text, call.informix && rest === "");
  else if (kind === "double" || kind === "float") stored = storeFloat(host, at, text, rest !== "");
  else if (kind === "bool") {
    stored = rest === "" && (text === "t" || text === "f");
    if (stored) host.type.write(host.block, at, Number(text === "t"));
  } else if (isPgtypes(kind)) stored = storeHostText(kind, elementOf(host, index), text, call.informix);
  else throw unsupportedType(host.type.kind);
  if (!stored) throw badFormat(kind, text + rest);
}

function storeInteger(host: Host, index: number, text: ByteString, dropsFraction: boolean): boolean {
  const plain = plainInteger(text);
  if (!Number.isNaN(plain)) {
    writeNumber(host, index, plain);
    return true;
  }
  const digits = INTEGER_PREFIX.exec(text)?.[0] ?? "";
  const after = text.slice(digits.length);
  if (!endsNumber(dropsFraction ? after.replace(/^\.\d*/, "") : after)) return false;
  const { block, type } = host;
  const at = host.at + index * host.stride;
  const value = (kindOf(host).startsWith("u") ? clampUnsigned : clampSigned)(BigInt(digits));
  if (type.size === 8) long.write(block, at, value);
  else type.write(block, at, Number(BigInt.asIntN(32, value)));
  return true;
}

function storeFloat({ type, block }: Host, at: number, text: ByteString, isElement: boolean): boolean {
  let value = plainDecimal(text);
  if (Number.isNaN(value)) {
    const unquoted = (isElement ? text.replaceAll('"', "") : text).replace(/^[ \t-\r]+(?=\S)/, "");
    const [parsed, length] = DECIMAL.test(text) ? [Number(text), text.length] : parseFloatText(unquoted, DOUBLE);
    if (!endsNumber(unquoted.slice(length))) return false;
    value = parsed;
  }
  type.write(block, at, value);
  return true;
}

const endsNumber = (after: ByteString): boolean => after === "" || after.startsWith(" ");
