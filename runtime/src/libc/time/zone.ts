import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { fixedZone, type Period, type Zone, zoneFromRule } from "./zone-rule.ts";

const HEADER_BYTES = 44;

/** The sections of a TZif file (RFC 8536) whose header is at `start`. */
function sectionsOf(file: Buffer, start: number, timeBytes: number) {
  const [utc, standard, leaps, changes, kinds, letters] = [0, 1, 2, 3, 4, 5].map((i) =>
    file.readInt32BE(start + 20 + i * 4),
  ) as [number, number, number, number, number, number];
  const times = start + HEADER_BYTES;
  const indexes = times + changes * timeBytes;
  const periods = indexes + changes;
  const names = periods + kinds * 6;
  return {
    changes,
    kinds,
    times,
    indexes,
    periods,
    names,
    end: names + letters + leaps * (timeBytes + 4) + standard + utc,
  };
}

function zoneFromFile(file: Buffer): Zone {
  const data = sectionsOf(file, sectionsOf(file, 0, 4).end, 8);
  const kinds = Array.from({ length: data.kinds }, (_, i): Period => {
    const at = data.periods + i * 6;
    const name = data.names + file[at + 5]!;
    const isDaylight = file[at + 4] === 1;
    return { offset: file.readInt32BE(at), isDaylight, name: file.toString("latin1", name, file.indexOf(0, name)) };
  });
  const times = Array.from({ length: data.changes }, (_, i) => Number(file.readBigInt64BE(data.times + i * 8)));
  const periods = times.map((_, i) => kinds[file[data.indexes + i]!]!);
  const rule = file.toString("latin1", data.end).trim();
  const future = rule ? zoneFromRule(rule) : undefined;
  return {
    standard: periods.findLast((period) => !period.isDaylight) ?? kinds[0]!,
    daylight: periods.findLast((period) => period.isDaylight),
    at(time) {
      if (future && time >= (times.at(-1) ?? Infinity)) return future.at(time);
      let [low, high] = [0, times.length];
      while (low < high) {
        const middle = (low + high) >>> 1;
        if (times[middle]! <= time) low = middle + 1;
        else high = middle;
      }
      return periods[low - 1] ?? kinds[0]!;
    },
  };
}

/** For hosts without zone files, such as slim containers, where UTC would be silently wrong. */
function zoneFromNode(timeZone: string | undefined): Zone {
  const [offsets, names] = (["longOffset", "short"] as const).map(
    (timeZoneName) => new Intl.DateTimeFormat("en-US", { timeZone, timeZoneName }),
  );
  const label = (format: Intl.DateTimeFormat, date: number): string => format.formatToParts(date).at(-1)!.value;
  function offsetAt(date: number): number {
    const [, sign, hours = 0, minutes = 0] = /([+-])(\d+):(\d+)/.exec(label(offsets!, date)) ?? [];
    return (sign === "-" ? -1 : 1) * (Number(hours) * 3600 + Number(minutes) * 60);
  }
  const seasonsOf = (date: number): number[] => [0, 6].map((month) => new Date(date).setUTCMonth(month, 1));
  function at(time: number): Period {
    const date = time * 1000;
    const offset = offsetAt(date);
    return { offset, isDaylight: offset > Math.min(...seasonsOf(date).map(offsetAt)), name: label(names!, date) };
  }
  const seasons = seasonsOf(Date.now()).map((date) => at(date / 1000));
  return { standard: seasons.find((p) => !p.isDaylight)!, daylight: seasons.find((p) => p.isDaylight), at };
}

function attempt(load: () => Zone): Zone | undefined {
  try {
    return load();
  } catch {
    return undefined;
  }
}

function loadZone(setting: string | undefined): Zone {
  const name = setting?.replace(/^:/, "");
  if (name === "") return fixedZone("UTC", 0);
  const path = resolve(process.env["TZDIR"] ?? "/usr/share/zoneinfo", name ?? "/etc/localtime");
  const isPlace = name === undefined || /^[a-z]+\//i.test(name);
  return (
    attempt(() => zoneFromFile(readFileSync(path))) ??
    (isPlace ? attempt(() => zoneFromNode(name)) : undefined) ??
    zoneFromRule(name ?? "UTC")
  );
}

let loaded: { setting: string | undefined; zone: Zone } | undefined;

/** The zone that `TZ` names now. */
export function localZone(): Zone {
  const setting = process.env["TZ"];
  if (!loaded || loaded.setting !== setting) loaded = { setting, zone: loadZone(setting) };
  return loaded.zone;
}
