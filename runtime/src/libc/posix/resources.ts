import { statfsSync } from "node:fs";
import * as os from "node:os";
import type { ValueOf } from "../../memory/c-type.ts";
import type { Ptr } from "../../memory/pointer.ts";
import { smallLong, ulong } from "../../memory/scalars.ts";
import { struct } from "../../memory/struct.ts";
import type { CText } from "../../text/c-string.ts";
import { pathOf } from "../descriptors.ts";
import { EINVAL, failWith, systemCall } from "../errno.ts";
import { struct_timeval } from "../time/clock.ts";
import { fileText } from "./identity.ts";

export const struct_rlimit = /* @__PURE__ */ struct({ rlim_cur: ulong, rlim_max: ulong });
export type struct_rlimit = ValueOf<typeof struct_rlimit>;

export const struct_rusage = /* @__PURE__ */ struct({
  ru_utime: struct_timeval,
  ru_stime: struct_timeval,
  ru_maxrss: smallLong,
  ru_minflt: smallLong,
  ru_majflt: smallLong,
  ru_inblock: smallLong,
  ru_oublock: smallLong,
  ru_nvcsw: smallLong,
  ru_nivcsw: smallLong,
});
export type struct_rusage = ValueOf<typeof struct_rusage>;

export const struct_statvfs = /* @__PURE__ */ struct({
  f_bsize: ulong,
  f_frsize: ulong,
  f_blocks: ulong,
  f_bfree: ulong,
  f_bavail: ulong,
  f_files: ulong,
  f_ffree: ulong,
  f_favail: ulong,
});
export type struct_statvfs = ValueOf<typeof struct_statvfs>;

const RLIM_INFINITY = 0xffff_ffff_ffff_ffffn;
const RUSAGE_SELF = 0;

export function getrlimit(resource: number, result: struct_rlimit): number {
  // After its heading, the table has a line for each resource, in the order of their numbers.
  const line = fileText("/proc/self/limits").split("\n").slice(1)[resource] ?? "";
  const [soft, hard] = (line.match(/\d+|unlimited/g) ?? []).map((limit) =>
    limit === "unlimited" ? RLIM_INFINITY : BigInt(limit),
  );
  if (soft === undefined || hard === undefined) return failWith(EINVAL, -1);
  result.rlim_cur = soft;
  result.rlim_max = hard;
  return 0;
}

const timeOf = (microseconds: number) => ({ tv_sec: Math.floor(microseconds / 1e6), tv_usec: microseconds % 1e6 });

export function getrusage(who: number, result: struct_rusage): number {
  if (who !== RUSAGE_SELF) return failWith(EINVAL, -1);
  const usage = process.resourceUsage();
  struct_rusage.write(result.$block, result.$at, {
    ru_utime: timeOf(usage.userCPUTime),
    ru_stime: timeOf(usage.systemCPUTime),
    ru_maxrss: usage.maxRSS,
    ru_minflt: usage.minorPageFault,
    ru_majflt: usage.majorPageFault,
    ru_inblock: usage.fsRead,
    ru_oublock: usage.fsWrite,
    ru_nvcsw: usage.voluntaryContextSwitches,
    ru_nivcsw: usage.involuntaryContextSwitches,
  });
  return 0;
}

export function getloadavg(result: Ptr<number>, count: number): number {
  const loads = os.loadavg().slice(0, Math.max(count, 0));
  loads.forEach((load, at) => result.set(at, load));
  return loads.length;
}

export function statvfs(path: CText, result: struct_statvfs): number {
  return systemCall(() => {
    const { bsize, blocks, bfree, bavail, files, ffree } = statfsSync(pathOf(path), { bigint: true });
    struct_statvfs.write(result.$block, result.$at, {
      f_bsize: bsize,
      f_frsize: bsize,
      f_blocks: blocks,
      f_bfree: bfree,
      f_bavail: bavail,
      f_files: files,
      f_ffree: ffree,
      f_favail: ffree,
    });
  });
}
