import fs from "node:fs";
import path from "node:path";
import { byNearness, groupedBy, isWithin } from "../nearness.ts";
import type { SourceTree } from "../source-tree.ts";
import { known, UNKNOWN } from "./shell-words.ts";

export const stemOf = (file: string): string => path.parse(known(file)).name.toLowerCase();

/** Finds what a build file means by a path, which may start with an unset variable or be one of another machine. */
export class Locator {
  readonly tree: SourceTree;
  private readonly sourcesByStem: ReadonlyMap<string, readonly string[]>;
  private readonly filesByName: ReadonlyMap<string, readonly string[]>;
  private readonly foldersByName: ReadonlyMap<string, readonly string[]>;
  private readonly sourcesByFolder: ReadonlyMap<string, readonly string[]>;

  constructor(tree: SourceTree, sources: readonly string[]) {
    const nameOf = (file: string): string => path.basename(file).toLowerCase();
    this.tree = tree;
    this.sourcesByStem = groupedBy(sources, stemOf);
    this.sourcesByFolder = groupedBy(sources, path.dirname);
    this.filesByName = groupedBy(tree.files, nameOf);
    this.foldersByName = groupedBy([...new Set(tree.files.map((file) => path.dirname(file)))], nameOf);
  }

  sourcesIn(folder: string): readonly string[] {
    return this.sourcesByFolder.get(folder) ?? [];
  }

  /** The source from which a `.pc`, `.c` or `.o` of this name comes. */
  source(word: string, from: string): string | undefined {
    const namesakes = this.sourcesByStem.get(stemOf(word)) ?? [];
    const exact = path.resolve(from, known(word));
    if (namesakes.includes(exact)) return exact;
    // A bare "main.o" is made here or through VPATH, not from another program's main.c.
    const nearby = [path.dirname(from), path.resolve(from, "../src")];
    const isNear = (file: string): boolean => isWithin(from, file) || nearby.includes(path.dirname(file));
    const candidates = word.includes("/") || word.includes(UNKNOWN) ? namesakes : namesakes.filter(isNear);
    return bestMatch(word, word.includes(UNKNOWN) ? from : path.dirname(exact), candidates);
  }

  file(word: string, from: string): string | undefined {
    const direct = this.isLocal(word) ? this.tree.findIn(from, word) : undefined;
    if (direct || (!word.includes(UNKNOWN) && !path.isAbsolute(word))) return direct;
    return bestMatch(word, from, this.filesByName.get(path.basename(known(word)).toLowerCase()) ?? []);
  }

  /** Never a folder of this machine's system: the bundled headers stand for those. */
  folder(word: string, from: string): string | undefined {
    if (this.isLocal(word)) return fs.existsSync(path.resolve(from, word)) ? path.resolve(from, word) : undefined;
    if (/^\/(usr|opt)\//.test(word)) return undefined;
    const tail = path.normalize(`/${word.slice(word.lastIndexOf(UNKNOWN) + 1)}/x`).slice(0, -2);
    const candidates = this.foldersByName.get(path.basename(tail).toLowerCase()) ?? [];
    const best = bestMatch(tail, from, candidates);
    // "$(ORACLE_HOME)/include" fits any tree, so one shared name counts only where nothing else could be meant.
    return best !== undefined && (candidates.length === 1 || sharedTail(tail, best) > 0) ? best : undefined;
  }

  private isLocal(word: string): boolean {
    return !word.includes(UNKNOWN) && (!path.isAbsolute(word) || isWithin(this.tree.root, path.resolve(word)));
  }
}

/** How many of the folders above the last name are the same in both. */
function sharedTail(word: string, file: string): number {
  const [wanted, actual] = [word, file].map((name) => name.split(/[\\/]/).reverse().slice(1)) as [string[], string[]];
  const first = wanted.findIndex((part, index) => part === "" || part !== actual[index]);
  return first < 0 ? wanted.length : first;
}

function bestMatch(word: string, from: string, candidates: readonly string[]): string | undefined {
  if (candidates.length < 2) return candidates[0];
  const nearest = byNearness(from, candidates).map(({ file }) => file);
  return nearest.sort((a, b) => sharedTail(word, b) - sharedTail(word, a))[0];
}
