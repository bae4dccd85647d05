import { isNullValue } from "../informix/null-value.ts";
import { floatText } from "../libc/format/float-text.ts";
import { voidPtr } from "../memory/pointer-type.ts";
import { NULL, Pointer } from "../memory/pointer.ts";
import { int, long } from "../memory/scalars.ts";
import { hostText } from "../pgtypes/host-value.ts";
import { flatten, flattenWith, Host, Marked } from "../sql/host.ts";
import type { Parameter } from "../sql/outbox.ts";
import { bytesOf, cstr } from "../text/c-string.ts";
import type { ByteString } from "../text/encoding.ts";
import type { HostValue } from "./arguments.ts";
import type { Settings } from "./call.ts";
import { unsupportedType } from "./failure.ts";
import { elementOf, isInteger, isPgtypes, kindOf, nullableKind, VARYING_HEADER } from "./host-kind.ts";

/** A parameter that is known, or the variable that it will be read from. */
export type Input = Parameter | Host;

const SIGNIFICANT_DIGITS = 15;

/** libecpg sends `%.15g`, so the last two digits of a double are lost on the way. */
export function numberText(value: number): ByteString {
  const magnitude = Math.abs(value);
  if (value === 0) return Object.is(value, -0) ? "-0" : "0";
  if (!Number.isFinite(value)) return String(value);
  if (magnitude >= 1e-4 && magnitude < 1e15) {
    const shortest = String(value);
    if (shortest.length <= SIGNIFICANT_DIGITS) return shortest;
  }
  return (value < 0 ? "-" : "") + floatText(magnitude, "g", SIGNIFICANT_DIGITS, false);
}

const isVariable = (value: HostValue): value is Pointer | Marked => value instanceof Pointer || value instanceof Marked;

function inStorage(value: Pointer | Marked): Pointer | Marked {
  if (!(value instanceof Marked) || typeof value.value === "object") return value;
  return new Marked(long.cell(BigInt(value.value)), value.marks, false);
}

/** Appends a value's parameters: one, or one for each member of a struct. */
export function addInput(inputs: Input[], value: HostValue, indicator: HostValue | undefined): void {
  const byValue = typeof indicator === "number" || typeof indicator === "bigint";
  // With `-r no_indicator` an empty text variable is NULL, which only `parameterOf` can tell.
  if (value === "") return addInput(inputs, cstr(value), indicator);
  if (isVariable(value)) {
    const given = byValue ? int.cell(indicator < 0 ? -1 : 0) : indicator;
    // Both only append to the list.
    if (given === undefined || !isVariable(given)) flatten(inStorage(value), inputs as Host[]);
    else flattenWith(inStorage(value), given, inputs as Host[]);
    return;
  }
  const absent = byValue ? indicator < 0 : indicator instanceof Pointer && isNegative(flatten(indicator, [])[0]!, 0);
  if (absent || value === null) inputs.push(null);
  else if (typeof value === "number") inputs.push(numberText(value));
  else if (typeof value === "string") inputs.push(bytesOf(value));
  else if (typeof value === "boolean") inputs.push(value ? "t" : "f");
  else inputs.push(typeof value === "bigint" ? String(value) : value);
}

/** Unsigned indicators count as signed too. */
function isNegative({ block, at, stride, repeated, type }: Host, index: number): boolean {
  const highest = at + (repeated ? index * stride : 0) + type.size - 1;
  block.check(highest, 1);
  return block.bytes[highest]! >= 0x80;
}

/** An input as a parameter: its element at `index`, or without one the whole, an array as an SQL array. */
export function parameterOf(input: Input, index: number | undefined, { noIndicator }: Settings): Parameter {
  if (!(input instanceof Host)) return input;
  const kind = kindOf(input);
  const element = input.repeated ? (index ?? 0) : 0;
  if (input.indicator && isNegative(input.indicator, index ?? 0)) return null;
  const reserved = noIndicator && !input.indicator ? nullableKind(kind) : undefined;
  if (reserved && isNullValue(reserved, elementOf(input, element))) return null;
  const whole = index === undefined && input.count > 1 && kind !== "text" && kind !== "varchar" && kind !== "bytea";
  if (!whole) return elementText(input, kind, element);
  return `{${Array.from({ length: input.count }, (_, i) => elementText(input, kind, i)).join()}}`;
}

function elementText(host: Host, kind: string, index: number): Parameter {
  const { block, type } = host;
  const at = host.at + index * host.stride;
  if (isInteger(kind)) return String(type.read(block, at));
  switch (kind) {
    case "float":
    case "double":
      return numberText(type.read(block, at) as number);
    case "bool":
      return type.read(block, at) ? "t" : "f";
    case "char":
    case "uchar":
      return bytesOf(new Pointer(block, at), 1);
    case "text": {
      const text = type.kind === "pointer" ? voidPtr.read(block, at) : new Pointer(block, at);
      return text === NULL ? null : bytesOf(text, host.capacity || Infinity);
    }
    case "varchar":
      return bytesOf(new Pointer(block, at + VARYING_HEADER), Math.max(0, int.read(block, at)));
    case "bytea": {
      const length = Math.max(0, int.read(block, at));
      block.check(at + VARYING_HEADER, length);
      return Buffer.from(block.bytes.subarray(at + VARYING_HEADER, at + VARYING_HEADER + length));
    }
    default:
      if (isPgtypes(kind)) return hostText(kind, new Pointer(block, at));
      throw unsupportedType(type.kind);
  }
}
