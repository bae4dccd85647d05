import { allocate } from "../../memory/block.ts";
import type { CString, Pointer, Ptr } from "../../memory/pointer.ts";
import { moveBytes, NO_LIMIT } from "../../memory/words.ts";
import { type CText, textAt } from "../../text/c-string.ts";
import { cursorOf, type VarArg } from "../../varargs.ts";
import { charsAt, limitOf } from "../bytes.ts";
import { writeDescriptor } from "../descriptors.ts";
import { render } from "../format/render.ts";
import { type FILE, stdout, streamOf } from "./file.ts";

/** The arguments that a `va_list` has yet to give. */
export function remainingArguments(list: Pointer): readonly VarArg[] {
  const { args, next } = cursorOf(list);
  return next === 0 ? args : args.slice(next);
}

function toFile(file: FILE, format: CText, args: readonly VarArg[]): number {
  const stream = streamOf(file);
  const { bytes, length, valid } = render(format, args);
  return stream.write(bytes, 0, length) && valid ? length : -1;
}

// The text is whole before the target is touched, so `sprintf(s, "%s...", s)` appends, as legacy code expects.
function toString(target: CString, size: number, format: CText, args: readonly VarArg[]): number {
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

function toNewString(result: Ptr<CString>, format: CText, args: readonly VarArg[]): number {
  const { block: text, length, valid } = render(format, args);
  const block = allocate(length + 1);
  moveBytes(block, block.start, text, 0, length);
  result.value = charsAt(block, block.start);
  return valid ? length : -1;
}

/** What `sprintf` would write, as a string. */
export function formatted(format: CText, ...args: VarArg[]): string {
  const { block, length } = render(format, args);
  return textAt(block, 0, length);
}

export const printf = (format: CText, ...args: VarArg[]): number => toFile(stdout, format, args);
export const fprintf = (file: FILE, format: CText, ...args: VarArg[]): number => toFile(file, format, args);
export const sprintf = (target: CString, format: CText, ...args: VarArg[]): number =>
  toString(target, NO_LIMIT, format, args);
export const snprintf = (target: CString, size: number, format: CText, ...args: VarArg[]): number =>
  toString(target, limitOf(size), format, args);
export const asprintf = (result: Ptr<CString>, format: CText, ...args: VarArg[]): number =>
  toNewString(result, format, args);

export function dprintf(descriptor: number, format: CText, ...args: VarArg[]): number {
  const { bytes, length } = render(format, args);
  return writeDescriptor(descriptor, bytes, 0, length);
}

export const vprintf = (format: CText, list: Pointer): number => toFile(stdout, format, remainingArguments(list));
export const vfprintf = (file: FILE, format: CText, list: Pointer): number =>
  toFile(file, format, remainingArguments(list));
export const vsprintf = (target: CString, format: CText, list: Pointer): number =>
  toString(target, NO_LIMIT, format, remainingArguments(list));
export const vsnprintf = (target: CString, size: number, format: CText, list: Pointer): number =>
  toString(target, limitOf(size), format, remainingArguments(list));
export const vasprintf = (result: Ptr<CString>, format: CText, list: Pointer): number =>
  toNewString(result, format, remainingArguments(list));
export const vdprintf = (descriptor: number, format: CText, list: Pointer): number =>
  dprintf(descriptor, format, ...remainingArguments(list));
