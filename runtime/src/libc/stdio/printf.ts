import { allocate } from "../../memory/block.ts";
import type { CString, Pointer, Ptr } from "../../memory/pointer.ts";
import { moveBytes, NO_LIMIT } from "../../memory/words.ts";
import { textAt } from "../../text/c-string.ts";
import { cursorOf, type VarArg } from "../../varargs.ts";
import { charsAt, limitOf } from "../bytes.ts";
import { writeDescriptor } from "../descriptors.ts";
import { fmt, type Format } from "../format/message.ts";
import { render } from "../format/render.ts";
import { type FILE, stdout, streamOf } from "./file.ts";

/** The arguments that a `va_list` has yet to give. */
export function remainingArguments(list: Pointer): readonly VarArg[] {
  const { args, next } = cursorOf(list);
  return next === 0 ? args : args.slice(next);
}

function toFile(file: FILE, format: Format, args: readonly VarArg[]): number {
  const stream = streamOf(file);
  const { bytes, length, valid } = render(format, args);
  return stream.write(bytes, 0, length) && valid ? length : -1;
}

// The text is whole before the target is touched, so `sprintf(s, "%s...", s)` appends, as legacy code expects.
function toString(target: CString, size: number, format: Format, args: readonly VarArg[]): number {
  const { block: text, length, valid } = render(format, args);
  if (size !== 0) {
    const { $block: block, $at: at } = target;
    const count = length < size ? length : size - 1;
    block.checkText(at, count);
    moveBytes(block, at, text, 0, count);
    block.terminate(at + count);
  }
  return valid ? length : -1;
}

function toNewString(result: Ptr<CString>, format: Format, args: readonly VarArg[]): number {
  const { block: text, length, valid } = render(format, args);
  const block = allocate(length + 1);
  moveBytes(block, block.start, text, 0, length);
  result.value = charsAt(block, block.start);
  return valid ? length : -1;
}

const isTemplate = (format: Format | TemplateStringsArray): format is TemplateStringsArray => Array.isArray(format);

/** What `sprintf` would write, as a string. As a tag, it reads its template as `fmt` does. */
export function formatted(format: Format | TemplateStringsArray, ...args: VarArg[]): string {
  const { block, length } = render(isTemplate(format) ? fmt(format, ...args) : format, args);
  return textAt(block, 0, length);
}

export const printf = (format: Format, ...args: VarArg[]): number => toFile(stdout, format, args);
export const fprintf = (file: FILE, format: Format, ...args: VarArg[]): number => toFile(file, format, args);
export const sprintf = (target: CString, format: Format, ...args: VarArg[]): number =>
  toString(target, NO_LIMIT, format, args);
export const snprintf = (target: CString, size: number, format: Format, ...args: VarArg[]): number =>
  toString(target, limitOf(size), format, args);
export const asprintf = (result: Ptr<CString>, format: Format, ...args: VarArg[]): number =>
  toNewString(result, format, args);

export function dprintf(descriptor: number, format: Format, ...args: VarArg[]): number {
  const { bytes, length } = render(format, args);
  return writeDescriptor(descriptor, bytes, 0, length);
}

export const vprintf = (format: Format, list: Pointer): number => toFile(stdout, format, remainingArguments(list));
export const vfprintf = (file: FILE, format: Format, list: Pointer): number =>
  toFile(file, format, remainingArguments(list));
export const vsprintf = (target: CString, format: Format, list: Pointer): number =>
  toString(target, NO_LIMIT, format, remainingArguments(list));
export const vsnprintf = (target: CString, size: number, format: Format, list: Pointer): number =>
  toString(target, limitOf(size), format, remainingArguments(list));
export const vasprintf = (result: Ptr<CString>, format: Format, list: Pointer): number =>
  toNewString(result, format, remainingArguments(list));
export const vdprintf = (descriptor: number, format: Format, list: Pointer): number =>
  dprintf(descriptor, format, ...remainingArguments(list));
