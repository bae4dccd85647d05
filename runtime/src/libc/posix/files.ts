import * as fs from "node:fs";
import { cast } from "../../memory/casts.ts";
import { type CString, NULL } from "../../memory/pointer.ts";
import { char } from "../../memory/scalars.ts";
import { bytesOf, type CText, newString, writeBytes } from "../../text/c-string.ts";
import type { ByteString } from "../../text/encoding.ts";
import { sizeOf, storeText } from "../bytes.ts";
import { pathOf } from "../descriptors.ts";
import { utf8Bytes } from "../environment.ts";
import { EINVAL, ERANGE, errnoOf, failWith, systemCall } from "../errno.ts";
import { malloc } from "../malloc.ts";

export const access = (path: CText, mode: number): number => systemCall(() => fs.accessSync(pathOf(path), mode));
export const unlink = (path: CText): number => systemCall(() => fs.unlinkSync(pathOf(path)));
export const rmdir = (path: CText): number => systemCall(() => fs.rmdirSync(pathOf(path)));
export const mkdir = (path: CText, mode: number): number => systemCall(() => fs.mkdirSync(pathOf(path), mode & 0o7777));
export const chmod = (path: CText, mode: number): number => systemCall(() => fs.chmodSync(pathOf(path), mode & 0o7777));
export const chown = (path: CText, user: number, group: number): number =>
  systemCall(() => fs.chownSync(pathOf(path), user, group));
export const lchown = (path: CText, user: number, group: number): number =>
  systemCall(() => fs.lchownSync(pathOf(path), user, group));
export const rename = (from: CText, to: CText): number => systemCall(() => fs.renameSync(pathOf(from), pathOf(to)));
export const link = (from: CText, to: CText): number => systemCall(() => fs.linkSync(pathOf(from), pathOf(to)));
export const symlink = (from: CText, to: CText): number => systemCall(() => fs.symlinkSync(pathOf(from), pathOf(to)));
export const truncate = (path: CText, size: number): number => systemCall(() => fs.truncateSync(pathOf(path), size));
export const chdir = (path: CText): number => systemCall(() => process.chdir(pathOf(path).toString()));
export const umask = (mask: number): number => process.umask(mask & 0o777);

export function remove(path: CText): number {
  const name = pathOf(path);
  return systemCall(() => (fs.lstatSync(name).isDirectory() ? fs.rmdirSync(name) : fs.unlinkSync(name)));
}

export function readlink(path: CText, target: CString, size: number): number {
  return systemCall(() => {
    const text = fs.readlinkSync(pathOf(path), "latin1").slice(0, sizeOf(size));
    writeBytes(target, text);
    return text.length;
  });
}

function answer(target: CString, text: ByteString): CString {
  if (target === NULL) return newString(text);
  storeText(target, text);
  return cast(target, char);
}

export function getcwd(target: CString, size: number): CString {
  const path = utf8Bytes(process.cwd());
  if (size === 0) return target === NULL ? newString(path) : failWith(EINVAL, NULL);
  if (path.length >= sizeOf(size)) return failWith(ERANGE, NULL);
  return answer(target === NULL ? cast(malloc(size), char) : target, path);
}

const PATH_MAX = 4096;

export const getwd = (target: CString): CString => getcwd(target, PATH_MAX);

export function realpath(path: CText, target: CString): CString {
  try {
    return answer(target, fs.realpathSync.native(pathOf(path), "latin1"));
  } catch (error) {
    return failWith(errnoOf(error), NULL);
  }
}

/** The text from `start` to `end` of a path, which is cut there, as POSIX allows. */
function part(path: CText, start: number, end: number): CString {
  const bytes = bytesOf(path);
  if (typeof path === "string") return newString(bytes.slice(start, end));
  if (end < bytes.length) writeBytes(path, "\0", end);
  return cast(path, char).plus(start);
}

export function basename(path: CText): CString {
  const bytes = path === NULL ? "" : bytesOf(path);
  const name = /[^/]+(?=\/*$)|\/$/.exec(bytes);
  return name ? part(path, name.index, name.index + name[0].length) : newString(".");
}

export function dirname(path: CText): CString {
  const bytes = path === NULL ? "" : bytesOf(path);
  const parent = /^[^]*[^/](?=\/+[^/]+\/*$)|^\/\/(?!\/)|^\//.exec(bytes);
  return parent ? part(path, 0, parent[0].length) : newString(".");
}
