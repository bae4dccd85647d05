import { fchmodSync, fchownSync, fsyncSync, ftruncateSync } from "node:fs";
import { isatty as isTerminal } from "node:tty";
import { NULL, type Pointer } from "../../memory/pointer.ts";
import type { CText } from "../../text/c-string.ts";
import type { VarArg } from "../../varargs.ts";
import { pointerTo, sizeOf } from "../bytes.ts";
import {
  duplicate,
  fileOf,
  O_CREAT,
  O_TRUNC,
  O_WRONLY,
  openDescriptor,
  pathOf,
  readDescriptor,
  startHooks,
  writeDescriptor,
} from "../descriptors.ts";
import { EBADF, EINVAL, ENOTTY, failWith, systemCall } from "../errno.ts";
import { native } from "../native.ts";
import { inheritIfLikely } from "../inheritance.ts";
import { type FILE, fileOver } from "../stdio/file.ts";
import { flagsOf } from "../stdio/open.ts";
import { Stream } from "../stdio/stream.ts";

// Only a bundle that handles descriptors by number has this module.
startHooks.push(inheritIfLikely);

export const open = (path: CText, flags: number, ...mode: VarArg[]): number =>
  openDescriptor(pathOf(path), flags, Number(mode[0] ?? 0o666));
export const creat = (path: CText, mode: number): number => open(path, O_WRONLY | O_CREAT | O_TRUNC, mode);
export const dup = (descriptor: number): number => duplicate(descriptor, 0, false);
export const dup2 = (descriptor: number, copy: number): number => duplicate(descriptor, copy, true);

export function fdopen(descriptor: number, mode: CText): FILE {
  const flags = flagsOf(mode);
  if (flags === undefined) return failWith(EINVAL, NULL);
  return fileOf(descriptor) ? fileOver(new Stream(descriptor, flags)) : failWith(EBADF, NULL);
}

export function read(descriptor: number, { $block: block, $at: at }: Pointer, size: number): number {
  block.check(at, 0);
  const room = block.end - at;
  if (sizeOf(size) <= room) {
    const count = readDescriptor(descriptor, block.bytes, at, size);
    if (count > 0) block.wrote(at, count);
    return count;
  }
  // The size is too large, which only matters if that much arrives.
  const bytes = new Uint8Array(room + 1);
  const count = readDescriptor(descriptor, bytes, 0, room + 1);
  if (count > 0) {
    block.check(at, count);
    block.bytes.set(bytes.subarray(0, count), at);
    block.wrote(at, count);
  }
  return count;
}

export function write(descriptor: number, source: CText, size: number): number {
  const { $block: block, $at: at } = pointerTo(source);
  block.checkRead(at, sizeOf(size));
  return writeDescriptor(descriptor, block.bytes, at, size);
}

// For programs with sockets or pipes, whose other threads and handlers must run meanwhile.
export const readAsync = async (descriptor: number, target: Pointer, size: number): Promise<number> =>
  native.kernel?.read(descriptor, target, size) ?? read(descriptor, target, size);
export const writeAsync = async (descriptor: number, source: CText, size: number): Promise<number> =>
  native.kernel?.write(descriptor, source, size) ?? write(descriptor, source, size);

/** Makes a system call on Node's descriptor for one of the program's. */
export function withDescriptor(descriptor: number, call: (fd: number) => unknown): number {
  const file = fileOf(descriptor);
  return file ? systemCall(() => call(file.fd)) : failWith(EBADF, -1);
}

export const fsync = (descriptor: number): number => withDescriptor(descriptor, fsyncSync);
export { fsync as fdatasync };
export const ftruncate = (descriptor: number, size: number): number =>
  withDescriptor(descriptor, (fd) => ftruncateSync(fd, size));
export const fchmod = (descriptor: number, mode: number): number =>
  withDescriptor(descriptor, (fd) => fchmodSync(fd, mode & 0o7777));

export const fchown = (descriptor: number, user: number, group: number): number =>
  withDescriptor(descriptor, (fd) => fchownSync(fd, user, group));

export function isatty(descriptor: number): number {
  const file = fileOf(descriptor);
  return file && isTerminal(file.fd) ? 1 : failWith(file ? ENOTTY : EBADF, 0);
}
