import { toAddress } from "../../memory/casts.ts";
import { NULL, type Pointer } from "../../memory/pointer.ts";
import { NO_LIMIT, textLength } from "../../memory/words.ts";
import { bytesOf } from "../../text/c-string.ts";
import { pointerArgument, type VarArg } from "../../varargs.ts";
import { hasSignBit } from "../binary-float.ts";
import { pointerTo } from "../bytes.ts";
import { EILSEQ, EINVAL, errno, failWith } from "../errno.ts";
import { errorText } from "../error-texts.ts";
import { multibyteOf } from "../locale.ts";
import { cachedFormats } from "./cache.ts";
import { type CompiledFormat, compileFormat, type General } from "./compile.ts";
import {
  ALTERNATE,
  type Directive,
  LEFT,
  NONE,
  parseDirectives,
  PLUS,
  SPACE,
  spellUnknown,
  ZEROS,
} from "./directive.ts";
import { floatText } from "./float-text.ts";
import { AS_IT_IS, directivesOf, type Format, Message } from "./message.ts";
import { Output, SCRATCH } from "./output.ts";
import { GAVE_UP, LONGEST } from "./pieces.ts";

type Argument = VarArg | undefined;

interface Parsed {
  readonly directives: readonly Directive[];
  uses: number;
  compiled: CompiledFormat | undefined;
}

/** Compiling a format costs about as much as this many calls gain by it. */
const COMPILE_AT_USE = 100;

const unused = (directives: readonly Directive[]): Parsed => ({ directives, uses: 0, compiled: undefined });
const formatOf = /* @__PURE__ */ cachedFormats((text) => unused(parseDirectives(text)));
const templates = /* @__PURE__ */ new WeakMap<TemplateStringsArray, Parsed>();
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
  output.addNumber(sign, precision === 0 && !magnitude ? "" : String(magnitude), precision, width, padding);
}

function addBits(value: number | bigint, letter: string, flags: number, width: number, precision: number): void {
  const base = letter === "o" ? 8 : letter === "b" || letter === "B" ? 2 : 16;
  let digits = precision === 0 && !value ? "" : value.toString(base);
  let prefix = "";
  if (flags & ALTERNATE && base === 8 && digits[0] !== "0") digits = `0${digits}`;
  else if (flags & ALTERNATE && base !== 8 && value) prefix = `0${letter}`;
  if (letter === "X") digits = digits.toUpperCase();
  output.addNumber(prefix, digits, precision, width, precision === NONE ? flags : flags & ~ZEROS);
}

function addFloat(arg: Argument, letter: string, flags: number, width: number, precision: number): void {
  const value = typeof arg === "number" ? arg : typeof arg === "bigint" ? Number(arg) : 0;
  const lower = letter.toLowerCase();
  const finite = Number.isFinite(value);
  const sign = signOf(hasSignBit(value), flags) + (finite && lower === "a" ? `0${letter === "a" ? "x" : "X"}` : "");
  const special = Number.isNaN(value) ? "nan" : "inf";
  const text = finite ? floatText(Math.abs(value), lower, precision, (flags & ALTERNATE) !== 0) : special;
  output.addNumber(sign, lower === letter ? text : text.toUpperCase(), 0, width, finite ? flags : flags & ~ZEROS);
}

function addWide(codes: readonly number[], flags: number, width: number, precision: number): void {
  let text = "";
  for (const code of codes) {
    const bytes = multibyteOf(code);
    if (bytes === undefined) return void (output.valid = failWith(EILSEQ, false));
    if (precision !== NONE && text.length + bytes.length > precision) break;
    text += bytes;
  }
  output.addText(text, width, flags);
}

function wideCodes({ $block: block, $at: at }: Pointer): number[] {
  const codes: number[] = [];
  for (let next = at; next + 4 <= block.end && block.view.getInt32(next, true) !== 0; next += 4) {
    codes.push(block.view.getInt32(next, true));
  }
  return codes;
}

function addString(arg: Argument, wide: boolean, flags: number, width: number, precision: number): void {
  const limit = precision === NONE ? NO_LIMIT : precision;
  if (typeof arg === "string" && !wide) return output.addText(bytesOf(arg, limit), width, flags);
  const text = typeof arg === "string" ? pointerTo(arg) : pointerArgument(arg === undefined ? 0 : arg);
  if (text === NULL) return output.addText(limit >= 6 ? "(null)" : "", width, flags);
  if (wide) return addWide(wideCodes(text), flags, width, precision);
  output.addBytes(text.$block, text.$at, textLength(text.$block, text.$at, limit), width, flags);
}

function addAddress(address: number | bigint, flags: number, width: number, precision: number): void {
  if (!address) return output.addText("(nil)", width, flags);
  const padding = precision === NONE ? flags : flags & ~ZEROS;
  output.addNumber(`${signOf(false, flags)}0x`, address.toString(16), precision, width, padding);
}

/** Stores the low `size` bytes of an integer. */
export function storeInteger({ $block: block, $at: at }: Pointer, size: number, value: bigint): void {
  block.check(at, size);
  if (size === 8) block.view.setBigInt64(at, value, true);
  else block.bytes.writeUIntLE(Number(BigInt.asUintN(size * 8, value)), at, size);
}

function addAsItIs(arg: Argument): void {
  if (typeof arg === "bigint") output.addText(String(BigInt.asIntN(64, arg)), 0, 0);
  else if (typeof arg === "number") output.addText(String(arg), 0, 0);
  else addString(arg, false, 0, 0, NONE);
}

function addValue(arg: Argument, letter: string, size: number, flags: number, width: number, precision: number): void {
  if (letter === "s" || letter === "S") addString(arg, letter === "S" || size === 8, flags, width, precision);
  else if (letter === AS_IT_IS) addAsItIs(arg);
  else if (letter === "d" || letter === "i") addDecimal(narrowed(arg, size, true), true, flags, width, precision);
  else if (letter === "u") addDecimal(narrowed(arg, size, false), false, flags, width, precision);
  else if (letter === "c" && size !== 8) {
    const at = output.field(1, width, flags);
    output.bytes[at] = Number(narrowed(arg, 4, true));
  } else if ("xXobB".includes(letter)) addBits(narrowed(arg, size, false), letter, flags, width, precision);
  else if ("fFeEgGaA".includes(letter)) addFloat(arg, letter, flags, width, precision);
  else if (letter === "%") output.addText("%", 0, 0);
  else if (letter === "c" || letter === "C") addWide([Number(narrowed(arg, 4, true))], flags, width, NONE);
  else if (letter === "p") addAddress(narrowed(arg, 8, false), flags, width, precision);
  else if (letter === "n") storeInteger(pointerArgument(arg ?? 0), size, BigInt(output.length));
  else if (letter === "m") addString(errorText(errno.value), false, flags, width, precision);
  else if (letter === "cut") output.valid = failWith(EINVAL, false);
  else output.addText(spellUnknown(letter, flags, width, precision), 0, 0);
}

function addConversion(directive: Directive, args: readonly VarArg[]): void {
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
  addValue(arg, directive.letter, directive.size, flags, width, precision);
}

const putConversion: General = (directive, args, at) => {
  output.length = at;
  addConversion(directive, args);
  return output.valid && output.length - at <= LONGEST ? output.length : GAVE_UP;
};

function interpret(format: Parsed, args: readonly VarArg[]): void {
  const { directives } = format;
  if (++format.uses === COMPILE_AT_USE) format.compiled = compileFormat(directives, putConversion);
  output.length = 0;
  output.valid = true;
  for (let i = 0; i < directives.length && output.valid; i++) {
    const directive = directives[i]!;
    output.addText(directive.text, 0, 0);
    if (directive.letter !== "") addConversion(directive, args);
  }
}

function templateOf(parts: TemplateStringsArray): Parsed {
  let parsed = templates.get(parts);
  if (!parsed) templates.set(parts, (parsed = unused(directivesOf(parts))));
  return parsed;
}

/** Formats as printf does. The result is good until the next call. */
export function render(given: Format, rest: readonly VarArg[]): Output {
  const isMessage = given instanceof Message;
  const format = isMessage ? templateOf(given.parts) : formatOf(given);
  const args = isMessage ? given.values : rest;
  if (output.block !== SCRATCH) output.block = SCRATCH;
  output.valid = true;
  output.length = format.compiled === undefined ? GAVE_UP : format.compiled(args);
  if (output.length === GAVE_UP) interpret(format, args);
  return output;
}
