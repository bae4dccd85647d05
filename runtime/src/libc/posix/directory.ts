import { lstatSync, opendirSync } from "node:fs";
import { Fault } from "../../fault.ts";
import { array } from "../../memory/array-type.ts";
import type { ValueOf } from "../../memory/c-type.ts";
import { cast } from "../../memory/casts.ts";
import { ptr } from "../../memory/pointer-type.ts";
import { NULL, type Ptr } from "../../memory/pointer.ts";
import { char, int, smallLong, uchar, ulong, ushort } from "../../memory/scalars.ts";
import { struct } from "../../memory/struct.ts";
import { bytesOf, type CText } from "../../text/c-string.ts";
import type { ByteString } from "../../text/encoding.ts";
import { storeText } from "../bytes.ts";
import { EBADF, failWith, systemCall } from "../errno.ts";
import { memcpy } from "../memory.ts";
import { qsort } from "../sort.ts";
import { strcmp, strlen } from "../string.ts";

export const DIR = /* @__PURE__ */ struct({ position: int });
export type DIR = ValueOf<typeof DIR>;

export const struct_dirent = /* @__PURE__ */ struct({
  d_ino: ulong,
  d_off: smallLong,
  d_reclen: ushort,
  d_type: uchar,
  d_name: /* @__PURE__ */ array(char, 256),
});
export type struct_dirent = ValueOf<typeof struct_dirent>;

class Listing {
  readonly path: ByteString;
  names: ByteString[] = [];

  constructor(path: ByteString) {
    this.path = path;
  }

  /** In the file system's own order, which `readdirSync` would sort. */
  load(): void {
    const directory = opendirSync(Buffer.from(this.path, "latin1"), { encoding: "latin1" });
    this.names = [".", ".."];
    for (let entry = directory.readSync(); entry; entry = directory.readSync()) this.names.push(entry.name);
    directory.closeSync();
  }
}

function listingOf(directory: DIR): Listing {
  const listing = directory.$block.owner;
  if (listing instanceof Listing) return listing;
  throw new Fault("a DIR pointer that did not come from opendir");
}

export function opendir(path: CText): DIR {
  const listing = new Listing(bytesOf(path));
  if (systemCall(() => listing.load()) < 0) return NULL;
  const directory = DIR.create();
  directory.$block.owner = listing;
  return directory;
}

/** Undefined, with errno set, if the folder cannot be read. */
export function namesIn(path: ByteString): ByteString[] | undefined {
  const listing = new Listing(path);
  return systemCall(() => listing.load()) < 0 ? undefined : listing.names;
}

export function readdir(directory: DIR): struct_dirent {
  const { path, names } = listingOf(directory);
  const name = names[directory.position];
  if (name === undefined) return NULL;
  const entry = struct_dirent.create({ d_off: ++directory.position, d_reclen: (name.length + 27) & -8, d_ino: 1n });
  storeText(entry.d_name, name);
  try {
    const { ino, mode } = lstatSync(Buffer.from(`${path}/${name}`, "latin1"), { bigint: true });
    [entry.d_ino, entry.d_type] = [ino, Number(mode >> 12n)];
  } catch {
    // The file has gone, or the program changed its folder: the type is DT_UNKNOWN, as POSIX allows.
  }
  return entry;
}

export function readdir_r(directory: DIR, target: struct_dirent, result: Ptr<struct_dirent>): number {
  const entry = readdir(directory);
  // Callers may allocate no more than the name needs.
  if (entry !== NULL) memcpy(target, entry, entry.d_name.$at - entry.$at + strlen(entry.d_name) + 1);
  result.value = entry === NULL ? NULL : target;
  return 0;
}

export const telldir = (directory: DIR): number => directory.position;

export function seekdir(directory: DIR, position: number): void {
  directory.position = position;
}

export function rewinddir(directory: DIR): void {
  directory.position = 0;
  systemCall(() => listingOf(directory).load());
}

export function closedir(directory: DIR): number {
  if (directory === NULL) return failWith(EBADF, -1);
  listingOf(directory).names = [];
  return 0;
}

export const alphasort = (a: Ptr<struct_dirent>, b: Ptr<struct_dirent>): number =>
  strcmp(a.value.d_name, b.value.d_name);

export function scandir(
  path: CText,
  result: Ptr<Ptr<struct_dirent>>,
  accepts: (entry: struct_dirent) => number,
  compare: (a: Ptr<struct_dirent>, b: Ptr<struct_dirent>) => number,
): number {
  const directory = opendir(path);
  if (directory === NULL) return -1;
  const entries: struct_dirent[] = [];
  for (let entry = readdir(directory); entry !== NULL; entry = readdir(directory)) {
    if (accepts === NULL || accepts(entry)) entries.push(entry);
  }
  const element = ptr(struct_dirent);
  result.value = element.array(entries.length, entries);
  if (compare !== NULL) qsort(result.value, entries.length, 8, (a, b) => compare(cast(a, element), cast(b, element)));
  return entries.length;
}
