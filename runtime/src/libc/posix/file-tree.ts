import type { ValueOf } from "../../memory/c-type.ts";
import type { CString } from "../../memory/pointer.ts";
import { int } from "../../memory/scalars.ts";
import { struct } from "../../memory/struct.ts";
import { bytesOf, type CText, newString } from "../../text/c-string.ts";
import type { ByteString } from "../../text/encoding.ts";
import { EACCES, ENOENT, errno } from "../errno.ts";
import { namesIn } from "./directory.ts";
import { lstat, stat, struct_stat } from "./stat.ts";

export const struct_FTW = /* @__PURE__ */ struct({ base: int, level: int });
export type struct_FTW = ValueOf<typeof struct_FTW>;

const FTW_F = 0;
const FTW_D = 1;
const FTW_DNR = 2;
const FTW_NS = 3;
const FTW_SL = 4;
const FTW_DP = 5;
const FTW_SLN = 6;
const FTW_PHYS = 1;
const FTW_MOUNT = 2;
const FTW_DEPTH = 8;
const S_IFMT = 0o170000;
const S_IFDIR = 0o040000;
const S_IFLNK = 0o120000;

type Outcome = number | Promise<number>;
type Visitor = (path: CString, status: struct_stat, kind: number, place: struct_FTW) => Outcome;

/** Fills `status`. Undefined on an error that ends the walk. */
function kindOf(path: CString, status: struct_stat, flags: number): number | undefined {
  const isLink = (): boolean => (status.st_mode & S_IFMT) === S_IFLNK;
  if ((flags & FTW_PHYS ? lstat : stat)(path, status) === 0) {
    if ((status.st_mode & S_IFMT) === S_IFDIR) return FTW_D;
    return isLink() ? FTW_SL : FTW_F;
  }
  if (errno.value !== EACCES && errno.value !== ENOENT) return undefined;
  return lstat(path, status) === 0 && isLink() ? FTW_SLN : FTW_NS;
}

export async function nftw(root: CText, visitor: Visitor, _descriptors: number, flags: number): Promise<number> {
  const foldersSeen = new Set<string>();
  let rootDevice: bigint | undefined;

  async function walk(path: ByteString, level: number): Promise<number> {
    const status = struct_stat.create();
    const visit = (kind: number): Outcome =>
      visitor(newString(path), status, kind, struct_FTW.create({ base: path.lastIndexOf("/") + 1, level }));
    const kind = kindOf(newString(path), status, flags);
    if (kind === undefined || (kind === FTW_NS && level === 0)) return -1;
    rootDevice ??= status.st_dev;
    if (flags & FTW_MOUNT && kind !== FTW_NS && status.st_dev !== rootDevice) return 0;
    if (kind !== FTW_D) return visit(kind);

    const identity = `${status.st_dev} ${status.st_ino}`;
    if (foldersSeen.has(identity)) return 0;
    foldersSeen.add(identity);
    const names = namesIn(path);
    if (!names) return errno.value === EACCES ? visit(FTW_DNR) : -1;
    let outcome = flags & FTW_DEPTH ? 0 : await visit(FTW_D);
    for (const name of names) {
      if (outcome !== 0) break;
      if (name !== "." && name !== "..") outcome = await walk(`${path === "/" ? "" : path}/${name}`, level + 1);
    }
    return outcome === 0 && flags & FTW_DEPTH ? visit(FTW_DP) : outcome;
  }

  return walk(bytesOf(root).replace(/(?<=.)\/+$/, ""), 0);
}

export const ftw = (
  root: CText,
  visitor: (path: CString, status: struct_stat, kind: number) => Outcome,
  descriptors: number,
): Promise<number> =>
  nftw(root, (path, status, kind) => visitor(path, status, kind === FTW_SLN ? FTW_NS : kind), descriptors, 0);
