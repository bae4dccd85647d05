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

export function groupedBy(files: readonly string[], keyOf: (file: string) => string): Map<string, string[]> {
  const groups = new Map<string, string[]>();
  for (const file of files) {
    const group = groups.get(keyOf(file));
    if (group) group.push(file);
    else groups.set(keyOf(file), [file]);
  }
  return groups;
}
