import { type FILE, stderr, stdin, stdout } from "../libc/stdio/file.ts";
import { EOF } from "../libc/stdio/stream.ts";
import { toAddress } from "../memory/casts.ts";
import { voidPtr } from "../memory/pointer-type.ts";
import { NULL, type Pointer, type Ptr } from "../memory/pointer.ts";
import { bytesOf, type CText, writeBytes } from "../text/c-string.ts";
import { FileDevice, openFile, TextDevice } from "./devices.ts";
import { type ClassType, CppObject, layOut } from "./objects.ts";
import { ADJUSTMENTS, BASES, FORMAT, MODE, NOTATIONS, STATE } from "./stream-flags.ts";
import { isSpace, StreamState } from "./stream-state.ts";
import { charText, keepAt, keptAt, type StdString, stringOfBytes } from "./strings.ts";

const LARGEST_FLOAT = 3.4028234663852886e38;

function stateOf({ $block: block, $at: at }: Stream): StreamState {
  let state = keptAt(block, at) as StreamState | undefined;
  if (!state) keepAt(block, at, (state = new StreamState()));
  return state;
}

let streamLayout: ClassType<Stream> | undefined;

/** Every one of C++'s streams. Each `<<` and `>>` is the method for its type, and gives the stream back. */
export class Stream extends CppObject {
  static get layout(): ClassType<Stream> {
    return (streamLayout ??= layOut(Stream, { state$: voidPtr }));
  }

  // Opening and closing

  overText(text: StdString, mode: number): this {
    stateOf(this).device = new TextDevice(text, mode);
    return this;
  }

  overNoText(mode: number): this {
    return this.overText("", mode);
  }

  overInputText(text: StdString, mode: number): this {
    return this.overText(text, mode | MODE.in);
  }

  overOutputText(text: StdString, mode: number): this {
    return this.overText(text, mode | MODE.out);
  }

  /** With no argument, the text so far. */
  str(): StdString;
  str(text: StdString): void;
  str(text?: StdString): StdString | void {
    const device = stateOf(this).device as TextDevice | undefined;
    if (text === undefined) return device?.text ?? "";
    this.overText(text, device?.mode ?? MODE.in | MODE.out);
  }

  open(path: CText, mode: number): this {
    const state = stateOf(this);
    const device = state.device ? undefined : openFile(path, mode);
    state.device ??= device;
    state.state = device ? 0 : state.state | STATE.fail;
    return this;
  }

  openInput(path: CText, mode: number): this {
    return this.open(path, mode | MODE.in);
  }

  openOutput(path: CText, mode: number): this {
    return this.open(path, mode | MODE.out);
  }

  isOpen(): boolean {
    return stateOf(this).device !== undefined;
  }

  close(): void {
    const state = stateOf(this);
    if (!(state.device instanceof FileDevice && state.device.close())) state.state |= STATE.fail;
    state.device = undefined;
  }

  release(): void {
    if (this.isOpen()) this.close();
  }

  // State

  rdstate(): number {
    return stateOf(this).state;
  }

  good(): boolean {
    return this.rdstate() === 0;
  }

  eof(): boolean {
    return (this.rdstate() & STATE.eof) !== 0;
  }

  bad(): boolean {
    return (this.rdstate() & STATE.bad) !== 0;
  }

  fail(): boolean {
    return (this.rdstate() & (STATE.fail | STATE.bad)) !== 0;
  }

  succeeded(): boolean {
    return !this.fail();
  }

  clear(state: number): void {
    stateOf(this).state = state;
  }

  setstate(state: number): void {
    stateOf(this).state |= state;
  }

  // Settings. Each gives the one that it replaces.

  flags(flags?: number): number {
    return this.setf(flags ?? 0, flags === undefined ? 0 : -1);
  }

  setf(flags: number, mask = flags): number {
    const state = stateOf(this);
    const old = state.flags;
    state.flags = (old & ~mask) | (flags & mask);
    return old;
  }

  unsetf(flags: number): void {
    this.setf(0, flags);
  }

  width(width?: number): number {
    const old = stateOf(this).width;
    stateOf(this).width = width ?? old;
    return old;
  }

  precision(precision?: number): number {
    const old = stateOf(this).precision;
    stateOf(this).precision = precision ?? old;
    return old;
  }

  fill(character?: number): number {
    const old = stateOf(this).fill;
    stateOf(this).fill = character === undefined ? old : charText(character);
    return (old.charCodeAt(0) << 24) >> 24;
  }

  // Manipulators

  /** Sets one flag, in place of the others of its group. Its negative, as `noshowpos` is, clears it. */
  with(flag: number): this {
    const group = [BASES, ADJUSTMENTS, NOTATIONS].find((mask) => flag > 0 && mask & flag);
    this.setf(Math.max(flag, 0), group ?? Math.abs(flag));
    return this;
  }

  setw(width: number): this {
    this.width(width);
    return this;
  }

  setprecision(precision: number): this {
    this.precision(precision);
    return this;
  }

  setfill(character: number): this {
    this.fill(character);
    return this;
  }

  setbase(radix: number): this {
    this.setf(radix === 8 ? FORMAT.oct : radix === 10 ? FORMAT.dec : radix === 16 ? FORMAT.hex : 0, BASES);
    return this;
  }

  setiosflags(flags: number): this {
    this.setf(flags);
    return this;
  }

  resetiosflags(flags: number): this {
    this.unsetf(flags);
    return this;
  }

  endl(): this {
    return this.put(10).flush();
  }

  ends(): this {
    return this.put(0);
  }

  flush(): this {
    const state = stateOf(this);
    if (state.device && !state.device.flush()) state.state |= STATE.bad;
    return this;
  }

  // Output

  text(text: CText): this {
    if (text === NULL) this.setstate(STATE.bad);
    return text === NULL ? this : this.string(bytesOf(text));
  }

  string(text: StdString): this {
    stateOf(this).writePadded(text);
    return this;
  }

  char(character: number): this {
    return this.string(charText(character));
  }

  bool(value: number | boolean): this {
    return this.flags() & FORMAT.boolalpha ? this.string(value ? "true" : "false") : this.int(value ? 1 : 0);
  }

  short(value: number): this {
    stateOf(this).writeInteger(value, 16);
    return this;
  }

  int(value: number): this {
    stateOf(this).writeInteger(value, 32);
    return this;
  }

  long(value: number | bigint): this {
    stateOf(this).writeInteger(value, 64);
    return this;
  }

  unsigned(value: number | bigint): this {
    stateOf(this).writeInteger(value, 0);
    return this;
  }

  double(value: number): this {
    stateOf(this).writeFloat(value);
    return this;
  }

  address(pointer: Pointer): this {
    return this.string(pointer === NULL ? "0" : `0x${toAddress(pointer).toString(16)}`);
  }

  put(character: number): this {
    stateOf(this).write(charText(character));
    return this;
  }

  write(source: CText, count: number): this {
    stateOf(this).write(stringOfBytes(source, count));
    return this;
  }

  // Input

  readInteger(target: Ptr<number> | Ptr<bigint>): this {
    const { size, kind } = target.$type;
    const isSigned = !kind.startsWith("u") && kind !== "bool";
    const high = kind === "bool" ? 1n : (1n << BigInt(size * 8 - Number(isSigned))) - 1n;
    const state = stateOf(this);
    if (!state.isReady(true)) return this;
    const isSpelled = kind === "bool" && this.flags() & FORMAT.boolalpha;
    const value = isSpelled ? BigInt(state.takeTruth()) : state.takeInteger(isSigned ? -high - 1n : 0n, high);
    (target as Ptr<number | bigint>).value = typeof target.value === "bigint" ? value : Number(value);
    return this;
  }

  readFloat(target: Ptr<number>): this {
    const state = stateOf(this);
    if (state.isReady(true)) target.value = state.takeFloat(target.$type.size === 4 ? LARGEST_FLOAT : Number.MAX_VALUE);
    return this;
  }

  readChar(target: Ptr<number>, skipsSpace = true): this {
    const state = stateOf(this);
    const byte = state.isReady(skipsSpace) ? state.take() : EOF;
    state.count = Number(byte !== EOF);
    if (byte === EOF) state.state |= STATE.fail;
    else target.value = byte;
    return this;
  }

  readString(target: Ptr<StdString>): this {
    const word = takeWord(stateOf(this), 0);
    if (word !== undefined) target.value = word;
    return this;
  }

  readText(target: Pointer): this {
    const word = takeWord(stateOf(this), 1);
    if (word !== undefined) writeBytes(target, `${word}\0`);
    return this;
  }

  skipSpace(): this {
    if (stateOf(this).isReady(false)) stateOf(this).takeWhile(isSpace);
    return this;
  }

  get(): number {
    const state = stateOf(this);
    const byte = state.isReady(false) ? state.take() : EOF;
    state.count = Number(byte !== EOF);
    if (byte === EOF) state.state |= STATE.fail;
    return byte;
  }

  getChar(target: Ptr<number>): this {
    return this.readChar(target, false);
  }

  getText(target: Pointer, size: number, delimiter: number): this {
    const state = stateOf(this);
    const text = state.isReady(false) ? state.takeWhile((byte) => byte !== (delimiter & 0xff), size - 1) : "";
    if (size > 0) writeBytes(target, `${text}\0`);
    state.count = text.length;
    if (text === "") state.state |= STATE.fail;
    return this;
  }

  getlineText(target: Pointer, size: number, delimiter: number): this {
    const line = takeLine(stateOf(this), delimiter, size - 1) ?? "";
    if (size > 0) writeBytes(target, `${line}\0`);
    return this;
  }

  getline(target: Ptr<StdString>, delimiter: number): this {
    const line = takeLine(stateOf(this), delimiter, Infinity);
    if (line !== undefined) target.value = line;
    return this;
  }

  read(target: Pointer, count: number): this {
    const state = stateOf(this);
    const bytes = state.isReady(false) ? state.takeWhile(() => true, count) : "";
    writeBytes(target, bytes);
    state.count = bytes.length;
    if (bytes.length < count) state.state |= STATE.fail;
    return this;
  }

  ignore(count: number, delimiter: number): this {
    const state = stateOf(this);
    state.count = 0;
    if (!state.isReady(false)) return this;
    while (state.count < count && state.take() !== EOF && (state.count++, state.last !== delimiter));
    return this;
  }

  peek(): number {
    const state = stateOf(this);
    state.count = 0;
    return state.isReady(false) ? state.peek() : EOF;
  }

  putback(character: number): this {
    const state = stateOf(this);
    state.count = 0;
    state.state &= ~STATE.eof;
    if (state.isReady(false)) state.device?.putBack(character & 0xff);
    return this;
  }

  unget(): this {
    return this.putback(stateOf(this).last);
  }

  gcount(): number {
    return stateOf(this).count;
  }

  // Positions

  tellg(): number {
    return stateOf(this).isReady(false) ? (stateOf(this).device?.tell(MODE.in) ?? -1) : -1;
  }

  tellp(): number {
    return this.fail() ? -1 : (stateOf(this).device?.tell(MODE.out) ?? -1);
  }

  seekg(offset: number, whence: number): this {
    stateOf(this).state &= ~STATE.eof;
    if (!this.fail() && !stateOf(this).device?.seek(offset, whence, MODE.in)) this.setstate(STATE.fail);
    return this;
  }

  seekp(offset: number, whence: number): this {
    if (!this.fail() && !stateOf(this).device?.seek(offset, whence, MODE.out)) this.setstate(STATE.fail);
    return this;
  }
}

/** `spare` bytes of the width are kept for a NUL. Undefined if no read could begin. */
function takeWord(state: StreamState, spare: number): string | undefined {
  if (!state.isReady(true)) return undefined;
  const word = state.takeWhile((byte) => !isSpace(byte), state.width > 0 ? state.width - spare : Infinity);
  state.width = 0;
  if (word === "") state.state |= STATE.fail;
  return word;
}

function takeLine(state: StreamState, delimiter: number, most: number): string | undefined {
  state.count = 0;
  if (!state.isReady(false)) return undefined;
  const line = state.takeWhile((byte) => byte !== (delimiter & 0xff), most);
  const next = state.peek();
  const isEnded = next === (delimiter & 0xff);
  if (isEnded) state.take();
  state.count = line.length + Number(isEnded);
  if (state.count === 0 || (!isEnded && next !== EOF)) state.state |= STATE.fail;
  return line;
}

/** It shares the buffer of C's stream, as libstdc++'s does. */
function standardStream(file: FILE, tied?: Stream): Stream {
  const stream = new Stream();
  Object.assign(stateOf(stream), { device: new FileDevice(file), tied: tied && stateOf(tied) });
  return stream;
}

export const cout = /* @__PURE__ */ standardStream(stdout);
export const cin = /* @__PURE__ */ standardStream(stdin, cout);
export const cerr = /* @__PURE__ */ standardStream(stderr, cout);
export const clog = /* @__PURE__ */ standardStream(stderr);
