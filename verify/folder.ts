import fs from "node:fs";
import path from "node:path";
import { isThere, makeFolder, makeTemporaryFolder } from "../transpiler/files.ts";

/** Every file under a folder, by its path with forward slashes. A folder that does not exist is empty. */
export function readFolder(folder: string, prefix = ""): Map<string, Buffer> {
  if (!isThere(folder)) return new Map();
  const entries = fs.readdirSync(folder, { withFileTypes: true }).sort((a, b) => (a.name < b.name ? -1 : 1));
  return new Map(
    entries.flatMap((entry): [string, Buffer][] => {
      const place = path.join(folder, entry.name);
      if (entry.isDirectory()) return [...readFolder(place, `${prefix}${entry.name}/`)];
      return fs.statSync(place, { throwIfNoEntry: false })?.isFile()
        ? [[prefix + entry.name, fs.readFileSync(place)]]
        : [];
    }),
  );
}

export function writeFolder(folder: string, files: Iterable<readonly [string, string | Buffer]>): void {
  for (const [name, content] of files) {
    makeFolder(path.dirname(path.join(folder, name)));
    fs.writeFileSync(path.join(folder, name), content);
  }
}

export const readIfThere = (file: string): Buffer | undefined => (isThere(file) ? fs.readFileSync(file) : undefined);

export async function inScratchFolder<T>(work: (folder: string) => Promise<T>): Promise<T> {
  const folder = makeTemporaryFolder("ecpg2ts-verify-");
  try {
    return await work(folder);
  } finally {
    fs.rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  }
}
