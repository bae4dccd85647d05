import { readFileSync, statSync } from "node:fs";
import { fileOf } from "./home.ts";
import type { Settings } from "./keywords.ts";

const FIELD = String.raw`((?:\\.|[^:\\])*)`;
const ENTRY = new RegExp(String.raw`^(?!#)${FIELD}:${FIELD}:${FIELD}:${FIELD}:((?:\\.|[^:])*)`);
const GROUP_OR_WORLD = 0o077;

const unescaped = (field: string): string => field.replace(/\\(.)/g, "$1");

function ignored(file: string, why: string): string[] {
  process.stderr.write(`WARNING: password file "${file}" ${why}\n`);
  return [];
}

function linesOf(file: string): string[] {
  try {
    const found = statSync(file);
    if (!found.isFile()) return ignored(file, "is not a plain file");
    if (found.mode & GROUP_OR_WORLD && process.platform !== "win32")
      return ignored(file, "has group or world access; permissions should be u=rw (0600) or less");
    return readFileSync(file, "utf8").split(/\r*\n/);
  } catch {
    // libpq says nothing of a file that it cannot open.
    return [];
  }
}

/** The password of the first line of `passfile`, or of `~/.pgpass`, that fits. */
export function storedPassword(
  settings: Settings,
  wanted: readonly [host: string, port: string, database: string, user: string],
): string | undefined {
  const file = fileOf(settings, "passfile");
  for (const line of file === undefined ? [] : linesOf(file)) {
    const fields = ENTRY.exec(line)?.slice(1);
    const fits = (field: string, index: number): boolean => field === "*" || unescaped(field) === wanted[index];
    if (fields?.slice(0, wanted.length).every(fits)) return unescaped(fields[wanted.length] ?? "");
  }
  return undefined;
}
