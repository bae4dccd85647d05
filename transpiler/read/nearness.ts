import path from "node:path";

/** Smaller is nearer: first how far one must climb from `folder`, then how far down the file lies from there. */
export function distanceBetween(folder: string, file: string): number {
  const steps = path.relative(folder, path.dirname(file)).split(path.sep).filter(Boolean);
  const up = steps.filter((step) => step === "..").length;
  return up * 1000 + steps.length - up;
}

/** The files from nearest to farthest. */
export function byNearness(folder: string, files: readonly string[]): { file: string; distance: number }[] {
  return files
    .map((file) => ({ file, distance: distanceBetween(folder, file) }))
    .sort((a, b) => a.distance - b.distance);
}

export const isWithin = (folder: string, file: string): boolean =>
  file === folder || file.startsWith(path.join(folder, path.sep));

export function groupedBy<T>(items: readonly T[], keyOf: (item: T) => string): Map<string, T[]> {
  const groups = new Map<string, T[]>();
  for (const item of items) {
    const group = groups.get(keyOf(item));
    if (group) group.push(item);
    else groups.set(keyOf(item), [item]);
  }
  return groups;
}
