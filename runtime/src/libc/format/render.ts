import { toAddress } from "../../memory/casts.ts";
import { NULL, type Pointer } from "../../memory/pointer.ts";
import type { CText } from "../../text/c-string.ts";
import { pointerArgument, type VarArg } from "../../varargs.ts";
import { hasSignBit } from "../binary-float.ts";
import { endOfText, NO_LIMIT, pointerTo } from "../bytes.ts";
import { EILSEQ, EINVAL, errno, failWith } from "../errno.ts";
import { errorText } from "../error-texts.ts";
import { multibyteOf } from "../locale.ts";
import { cachedFormats } from "./cache.ts";
import { ALTERNATE, LEFT, NONE, parseDirectives, PLUS, SPACE, spellUnknown, ZEROS } from "./directive.ts";
import { floatText } from "./float-text.ts";
import { Output } from "./output.ts";

type Argument = VarArg | undefined;

const directivesOf = /* @__PURE__ */ cachedFormats(parseDirectives);
const output = /* @__PURE__ */ new Output();

/** What the register would hold, whatever type the argument has. A missing one is zero. */
function integerOf(arg: Argument): number | bigint {
  if (typeof arg === "number") return Number.isFinite(arg) ? Math.trunc(arg) : 0;
  if (typeof arg === "bigint") return arg;
  return arg === undefined ? 0 : toAddress(pointerArgument(arg));
}

function narrowed(arg: Argument, size: number, signed: boolean): number | bigint {
  const value = integerOf(arg);
  if (typeof value === "number" && size === 4) return signed ? value | 0 : value >>> 0;
  if (size === 8 && value >= (signed ? -0x7fffffff : 0) && value <= 0x7fffffff) return Number(value);
  return signed ? BigInt.asIntN(size * 8, BigInt(value)) : BigInt.asUintN(size * 8, BigInt(value));
}

const signOf = (negative: boolean, flags: number): string =>
  negative ? "-" : flags & PLUS ? "+" : flags & SPACE ? " " : "";

function addDecimal(value: number | bigint, signed: boolean, flags: number, width: number, precision: number): void {
  const sign = signed ? signOf(value < 0, flags) : "";
  const padding = precision === NONE ? flags : flags & ~ZEROS;
  const magnitude = value < 0 ? -value : value;
  if (typeof magnitude === "number" && magnitude <= 0x7fffffff && precision !== 0) {
    output.addDecimal(sign, magnitude | 0, precision, width, padding);
  } else output.addText(sign, precision === 0 && !magnitude ? "" : String(magnitude), precision, width, padding);
}

function addBits(value: number | bigint, letter: string, flags: number, width: number, precision: number): void {
  const base = letter === "o" ? 8 : letter === "b" || letter === "B" ? 2 : 16;
  let digits = precision === 0 && !value ? "" : value.toString(base);
  let prefix = "";
  if (flags & ALTERNATE && base === 8 && digits[0] !== "0") digits = `0${digits}`;
  else if (flags & ALTERNATE && base !== 8 && value) prefix = `0${letter}`;
  if (letter === "X") digits = digits.toUpperCase();
  output.addText(prefix, digits, precision, width, precision === NONE ? flags : flags & ~ZEROS);
}

function addFloat(arg: Argument, letter: string, flags: number, width: number, precision: number): void {
  const value = typeof arg === "number" ? arg : typeof arg === "bigint" ? Number(arg) : 0;
  const lower = letter.toLowerCase();
  const finite = Number.isFinite(value);
  const sign = signOf(hasSignBit(value), flags) + (finite && lower === "a" ? `0${letter === "a" ? "x" : "X"}` : "");
  const special = Number.isNaN(value) ? "nan" : "inf";
  const text = finite ? floatText(Math.abs(value), lower, precision, (flags & ALTERNATE) !== 0) : special;
  output.addText(sign, lower === letter ? text : text.toUpperCase(), 0, width, finite ? flags : flags & ~ZEROS);
}

function addPlain(text: string, flags: number, width: number): void {
  output.addText("", text, 0, width, flags & LEFT);
}

function addWide(codes: readonly number[], flags: number, width: number, precision: number): void {
  let text = "";
  for (const code of codes) {
    const bytes = multibyteOf(code);
    if (bytes === undefined) return void (output.valid = failWith(EILSEQ, false));
    if (precision !== NONE && text.length + bytes.length > precision) break;
    text += bytes;
  }
  addPlain(text, flags, width);
}

function wideCodes({ $block: block, $at: at }: Pointer): number[] {
  const codes: number[] = [];
  for (let next = at; next + 4 <= block.end && block.view.getInt32(next, true) !== 0; next += 4) {
    codes.push(block.view.getInt32(next, true));
  }
  return codes;
}

function addString(arg: Argument, wide: boolean, flags: number, width: number, precision: number): void {
  const text = typeof arg === "object" ? arg : typeof arg === "string" ? pointerTo(arg) : pointerArgument(arg ?? 0);
  if (text === NULL) return addPlain(precision === NONE || precision >= 6 ? "(null)" : "", flags, width);
  if (wide) return addWide(wideCodes(text), flags, width, precision);
  const { $block: block, $at: at } = text;
  output.addBytes(block.bytes, at, endOfText(block, at, precision === NONE ? NO_LIMIT : precision) - at, width, flags);
}

function addAddress(address: number | bigint, flags: number, width: number, precision: number): void {
  if (!address) return addPlain("(nil)", flags, width);
  const padding = precision === NONE ? flags : flags & ~ZEROS;
  output.addText(`${signOf(false, flags)}0x`, address.toString(16), precision, width, padding);
}

/** Stores the low `size` bytes of an integer. */
export function storeInteger({ $block: block, $at: at }: Pointer, size: number, value: bigint): void {
  block.check(at, size);
  if (size === 8) block.view.setBigInt64(at, value, true);
  else block.bytes.writeUIntLE(Number(BigInt.asUintN(size * 8, value)), at, size);
}

function addRare(arg: Argument, letter: string, size: number, flags: number, width: number, precision: number): void {
  if ("xXobB".includes(letter)) addBits(narrowed(arg, size, false), letter, flags, width, precision);
  else if ("fFeEgGaA".includes(letter)) addFloat(arg, letter, flags, width, precision);
  else if (letter === "%") addPlain("%", 0, 0);
  else if (letter === "c" || letter === "C") addWide([Number(narrowed(arg, 4, true))], flags, width, NONE);
  else if (letter === "S") addString(arg, true, flags, width, precision);
  else if (letter === "p") addAddress(narrowed(arg, 8, false), flags, width, precision);
  else if (letter === "n") storeInteger(pointerArgument(arg ?? 0), size, BigInt(output.length));
  else if (letter === "m") addString(errorText(errno.value), false, flags, width, precision);
  else if (letter === "cut") output.valid = failWith(EINVAL, false);
  else addPlain(spellUnknown(letter, flags, width, precision), 0, 0);
}

/** Formats as printf does. The result is good until the next call. */
export function render(format: CText, args: readonly VarArg[]): Output {
  const directives = directivesOf(format);
  output.length = 0;
  output.valid = true;
  for (let i = 0; i < directives.length && output.valid; i++) {
    const directive = directives[i]!;
    const { text, letter, size } = directive;
    if (text.length > 0) output.addBytes(text, 0, text.length, 0, 0);
    if (letter === "") break;
    let { flags, width, precision } = directive;
    if (directive.widthArgument !== NONE) {
      width = Number(narrowed(args[directive.widthArgument], 4, true));
      if (width < 0) flags |= LEFT;
      width = Math.abs(width);
    }
    if (directive.precisionArgument !== NONE) {
      precision = Math.max(Number(narrowed(args[directive.precisionArgument], 4, true)), NONE);
    }
    const arg = directive.argument === NONE ? undefined : args[directive.argument];
    if (letter === "s") addString(arg, size === 8, flags, width, precision);
    else if (letter === "d" && size === 4 && typeof arg === "number" && precision === NONE && (arg | 0) >= 0) {
      output.addDecimal(signOf(false, flags), arg | 0, NONE, width, flags);
    } else if (letter === "d" || letter === "i") addDecimal(narrowed(arg, size, true), true, flags, width, precision);
    else if (letter === "u") addDecimal(narrowed(arg, size, false), false, flags, width, precision);
    else if (letter === "c" && size !== 8) {
      const at = output.field(1, width, flags);
      output.bytes[at] = Number(narrowed(arg, 4, true));
    } else addRare(arg, letter, size, flags, width, precision);
  }
  return output;
}
