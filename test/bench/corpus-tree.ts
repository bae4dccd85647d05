import fs from "node:fs";
import path from "node:path";
import { folderWith, PROJECT_ROOT } from "../support/process.ts";

export interface Tree {
  readonly folder: string;
  readonly lines: number;
  /** The .c and .pgc files. */
  readonly sources: readonly string[];
}

/** The corpus programs that ecpg and gcc build with no options: each one's folder, files and lines. */
function plainEntries(): Tree[] {
  const folders = ["c", "ecpg"].flatMap((group) => {
    const home = path.join(PROJECT_ROOT, "corpus", group);
    return fs.readdirSync(home).map((name) => path.join(home, name, "src"));
  });
  return folders.sort().flatMap((folder) => {
    const files = fs.readdirSync(folder);
    // What is derived from a manual has syntax that ecpg lacks.
    const isDerived = "derivedFrom" in JSON.parse(fs.readFileSync(path.join(folder, "../entry.json"), "utf8"));
    if (isDerived || !files.every((file) => /\.(c|h|pgc)$/.test(file))) return [];
    const text = files.map((file) => fs.readFileSync(path.join(folder, file), "latin1")).join("");
    return [{ folder, lines: text.split("\n").length - 1, sources: files.filter((file) => !file.endsWith(".h")) }];
  });
}

/** Copies corpus programs, each into a folder of its own, until there are at least `wanted` lines. */
export function corpusTree(wanted: number): Tree {
  const [entries, folder] = [plainEntries(), folderWith()];
  const sources: string[] = [];
  let lines = 0;
  for (let copy = 0; lines < wanted; copy++) {
    const entry = entries[copy % entries.length]!;
    const group = `system${Math.floor(copy / entries.length)}`;
    const home = path.join(folder, group, path.basename(path.dirname(entry.folder)));
    fs.cpSync(entry.folder, home, { recursive: true });
    sources.push(...entry.sources.map((file) => path.join(home, file)));
    lines += entry.lines;
  }
  return { folder, lines, sources };
}
