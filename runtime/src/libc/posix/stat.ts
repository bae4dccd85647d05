import { type BigIntStats, fstatSync, lstatSync, statSync, utimesSync } from "node:fs";
import type { ValueOf } from "../../memory/c-type.ts";
import { NULL } from "../../memory/pointer.ts";
import { smallLong, uint, ulong } from "../../memory/scalars.ts";
import { struct } from "../../memory/struct.ts";
import type { CText } from "../../text/c-string.ts";
import { pathOf } from "../descriptors.ts";
import { systemCall } from "../errno.ts";
import { struct_timespec, struct_timeval } from "../time/clock.ts";
import { withDescriptor } from "./io.ts";

export const struct_stat = /* @__PURE__ */ struct({
  st_dev: ulong,
  st_ino: ulong,
  st_nlink: smallLong,
  st_mode: uint,
  st_uid: uint,
  st_gid: uint,
  st_rdev: ulong,
  st_size: smallLong,
  st_blksize: smallLong,
  st_blocks: smallLong,
  st_atim: struct_timespec,
  st_mtim: struct_timespec,
  st_ctim: struct_timespec,
});
export type struct_stat = ValueOf<typeof struct_stat>;

const timeOf = (nanoseconds: bigint) => ({
  tv_sec: Number(nanoseconds / 1_000_000_000n),
  tv_nsec: Number(nanoseconds % 1_000_000_000n),
});

function store(result: struct_stat, status: BigIntStats): void {
  struct_stat.write(result.$block, result.$at, {
    st_dev: status.dev,
    st_ino: status.ino,
    st_nlink: Number(status.nlink),
    st_mode: Number(status.mode),
    st_uid: Number(status.uid),
    st_gid: Number(status.gid),
    st_rdev: status.rdev,
    st_size: Number(status.size),
    st_blksize: Number(status.blksize),
    st_blocks: Number(status.blocks),
    st_atim: timeOf(status.atimeNs),
    st_mtim: timeOf(status.mtimeNs),
    st_ctim: timeOf(status.ctimeNs),
  });
}

export const stat = (path: CText, result: struct_stat): number =>
  systemCall(() => store(result, statSync(pathOf(path), { bigint: true })));
export const lstat = (path: CText, result: struct_stat): number =>
  systemCall(() => store(result, lstatSync(pathOf(path), { bigint: true })));
export const fstat = (descriptor: number, result: struct_stat): number =>
  withDescriptor(descriptor, (fd) => store(result, fstatSync(fd, { bigint: true })));

export const struct_utimbuf = /* @__PURE__ */ struct({ actime: smallLong, modtime: smallLong });
export type struct_utimbuf = ValueOf<typeof struct_utimbuf>;

export function utime(path: CText, times: struct_utimbuf): number {
  const now = Date.now() / 1000;
  const { actime, modtime } = times === NULL ? { actime: now, modtime: now } : times;
  return systemCall(() => utimesSync(pathOf(path), actime, modtime));
}

export function utimes(path: CText, times: struct_timeval): number {
  if (times === NULL) return utime(path, NULL);
  const seconds = (index: number): number => {
    const time = struct_timeval.read(times.$block, times.$at + index * struct_timeval.size);
    // Node cuts to microseconds, so half of one keeps a rounding error from costing a whole one.
    return time.tv_sec + (time.tv_usec + 0.5) / 1e6;
  };
  return systemCall(() => utimesSync(pathOf(path), seconds(0), seconds(1)));
}

export function ftok(path: CText, project: number): number {
  return systemCall(() => {
    const { ino, dev } = statSync(pathOf(path), { bigint: true });
    return Number(ino & 0xffffn) | (Number(dev & 0xffn) << 16) | (project << 24);
  });
}
