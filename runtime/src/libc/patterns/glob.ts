import { lstatSync, statSync } from "node:fs";
import type { ValueOf } from "../../memory/c-type.ts";
import { ptr } from "../../memory/pointer-type.ts";
import { type CString, NULL } from "../../memory/pointer.ts";
import { char, smallLong } from "../../memory/scalars.ts";
import { struct } from "../../memory/struct.ts";
import { bytesOf, type CText, newString } from "../../text/c-string.ts";
import type { ByteString } from "../../text/encoding.ts";
import { ENOTDIR, errno, systemCall } from "../errno.ts";
import { namesIn } from "../posix/directory.ts";
import { FNM_NOESCAPE, FNM_PERIOD, matchesWildcards } from "./fnmatch.ts";

export const glob_t = /* @__PURE__ */ (() =>
  struct({ gl_pathc: smallLong, gl_pathv: ptr(ptr(char)), gl_offs: smallLong }))();
export type glob_t = ValueOf<typeof glob_t>;

const GLOB_ERR = 1;
const GLOB_MARK = 2;
const GLOB_NOSORT = 4;
const GLOB_DOOFFS = 8;
const GLOB_NOCHECK = 16;
const GLOB_APPEND = 32;
const GLOB_NOESCAPE = 64;
const GLOB_ABORTED = 2;
const GLOB_NOMATCH = 3;

type ErrorHandler = (folder: CString, code: number) => number;

const exists = (path: ByteString): boolean => systemCall(() => lstatSync(Buffer.from(path, "latin1"))) === 0;
const isFolder = (path: ByteString): boolean => systemCall(() => statSync(Buffer.from(`${path}/`, "latin1"))) === 0;

/** Undefined if a folder that cannot be read ends the search. */
function expand(pattern: ByteString, flags: number, onError: ErrorHandler): ByteString[] | undefined {
  const matching = FNM_PERIOD | (flags & GLOB_NOESCAPE ? FNM_NOESCAPE : 0);
  let paths = [""];
  const parts = pattern.match(/\/+|[^/]+/g) ?? [];
  for (const [index, part] of parts.entries()) {
    if (!/[*?[]/.test(part)) {
      const name = flags & GLOB_NOESCAPE ? part : part.replace(/\\([^])/g, "$1");
      paths = paths.map((path) => path + name);
      continue;
    }
    const found: ByteString[] = [];
    for (const path of paths) {
      const folder = path.replace(/(?<=.)\/$/, "") || ".";
      const names = namesIn(folder);
      const code = errno.value;
      if (!names && code !== ENOTDIR && ((onError !== NULL && onError(newString(folder), code)) || flags & GLOB_ERR))
        return undefined;
      for (const name of names ?? []) if (matchesWildcards(part, name, matching)) found.push(path + name);
    }
    paths = index === parts.length - 1 ? found : found.filter(isFolder);
  }
  return paths.filter(exists);
}

export function glob(pattern: CText, flags: number, onError: ErrorHandler, result: glob_t): number {
  const appends = (flags & GLOB_APPEND) !== 0;
  if (!(flags & GLOB_DOOFFS)) result.gl_offs = 0;
  if (!appends) globfree(result);
  const found = expand(bytesOf(pattern), flags, onError);
  if (!found) return GLOB_ABORTED;
  if (found.length === 0 && !(flags & GLOB_NOCHECK)) return GLOB_NOMATCH;
  const paths = found.map((path) => (flags & GLOB_MARK && !path.endsWith("/") && isFolder(path) ? `${path}/` : path));
  if (!(flags & GLOB_NOSORT)) paths.sort();
  if (paths.length === 0) paths.push(bytesOf(pattern));

  const earlier = result.gl_pathv;
  const kept = Array.from({ length: result.gl_offs + result.gl_pathc }, (_, at) =>
    earlier === NULL ? NULL : earlier.get(at),
  );
  result.gl_pathv = ptr(char).array(kept.length + paths.length + 1, [...kept, ...paths.map(newString)]);
  result.gl_pathc += paths.length;
  return 0;
}

export function globfree(result: glob_t): void {
  result.gl_pathc = 0;
  result.gl_pathv = NULL;
}
