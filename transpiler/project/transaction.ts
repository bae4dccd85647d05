import fs from "node:fs";
import path from "node:path";
import { isThere, makeFolder } from "../files.ts";
import { UserError } from "../user-error.ts";
import { hashOf } from "./build-script.ts";

/** New content for a path in the output folder; undefined removes the file. */
export type Writes = ReadonlyMap<string, string | Buffer | undefined>;

interface Journal {
  readonly version: 1;
  /** The content of `written[n]` waits in the staging folder under the name `n`. */
  readonly written: readonly string[];
  readonly removed: readonly string[];
  /** The hash of each of these files before the change, if it was there. Release 0.1.0 wrote none. */
  readonly earlier?: Readonly<Record<string, string>>;
}

const stagingOf = (out: string): string => targetIn(out, ".ecpg2ts/staged");

/** The file's place on disk. Refuses a name that would leave the folder, by `..` or through a link. */
export function targetIn(out: string, name: string): string {
  const parts = name.split(/[\\/]/);
  if (path.isAbsolute(name) || parts.includes("..") || parts.includes("")) {
    throw new UserError(`Refusing to write ${JSON.stringify(name)}, which is not inside ${out}.`, 1);
  }
  let folder = out;
  for (const part of parts.slice(0, -1)) {
    folder = path.join(folder, part);
    const found = fs.lstatSync(folder, { throwIfNoEntry: false });
    if (!found) break;
    if (!found.isDirectory()) {
      throw new UserError(`${folder} is a link or a file, where the migration needs a real folder. Move it away.`, 1);
    }
  }
  return path.join(out, name);
}

function removeWithEmptyFolders(out: string, name: string): void {
  fs.rmSync(targetIn(out, name), { force: true });
  for (let folder = path.dirname(name); folder !== "."; folder = path.dirname(folder)) {
    const place = path.join(out, folder);
    if (!isThere(place) || fs.readdirSync(place).length > 0) return;
    fs.rmdirSync(place);
  }
}

export const isInterrupted = (out: string): boolean => isThere(path.join(stagingOf(out), "journal.json"));

function hashIn(out: string, name: string): string | undefined {
  const file = targetIn(out, name);
  return fs.statSync(file, { throwIfNoEntry: false })?.isFile() ? hashOf(fs.readFileSync(file)) : undefined;
}

/** Days may pass between a kill and the next command, and an edit made meanwhile must not be written over. */
function checkUnedited(out: string, { written, removed, earlier }: Journal): void {
  if (!earlier) return;
  const isStaged = (index: number): boolean => isThere(path.join(stagingOf(out), String(index)));
  const waiting = [...(isStaged(0) ? removed : []), ...written.filter((_, index) => isStaged(index))];
  const edited = waiting.find((name) => ![undefined, earlier[name]].includes(hashIn(out, name)));
  if (edited === undefined) return;
  const remedy = "Move it away, migrate again, and then repeat your edit.";
  throw new UserError(`${path.join(out, edited)} has changed since a migration was interrupted. ${remedy}`, 1);
}

/** Completes a change whose files were all staged, and forgets one that got less far. */
export function finishInterrupted(out: string): void {
  const staging = stagingOf(out);
  if (isInterrupted(out)) {
    const journal = JSON.parse(fs.readFileSync(path.join(staging, "journal.json"), "utf8")) as Journal;
    checkUnedited(out, journal);
    // Removals go first: where case is ignored, a removed name may be a written one.
    if (isThere(path.join(staging, "0"))) for (const name of journal.removed) removeWithEmptyFolders(out, name);
    for (const [index, name] of journal.written.entries()) {
      const staged = path.join(staging, String(index));
      if (!isThere(staged)) continue;
      const target = targetIn(out, name);
      makeFolder(path.dirname(target));
      fs.renameSync(staged, target);
    }
  }
  fs.rmSync(staging, { recursive: true, force: true });
}

/** All content is written aside first, and then renamed into place, so a full disk or a kill loses nothing. */
export function writeAll(out: string, writes: Writes): void {
  const staging = stagingOf(out);
  const written = [...writes.keys()].filter((name) => writes.get(name) !== undefined);
  const removed = [...writes.keys()].filter((name) => writes.get(name) === undefined);
  const ignoreSignal = (): void => {};
  try {
    makeFolder(staging);
    for (const [index, name] of written.entries()) {
      fs.writeFileSync(path.join(staging, String(index)), writes.get(name)!);
      makeFolder(path.dirname(targetIn(out, name)));
    }
    const hashes = [...writes.keys()].map((name) => [name, hashIn(out, name)]);
    const journal: Journal = { version: 1, written, removed, earlier: Object.fromEntries(hashes) };
    fs.writeFileSync(path.join(staging, "journal.new"), JSON.stringify(journal));
    process.on("SIGINT", ignoreSignal).on("SIGTERM", ignoreSignal);
    fs.renameSync(path.join(staging, "journal.new"), path.join(staging, "journal.json"));
  } finally {
    finishInterrupted(out);
    process.off("SIGINT", ignoreSignal).off("SIGTERM", ignoreSignal);
  }
}
