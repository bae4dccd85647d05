import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { causeOf, UserError } from "./user-error.ts";

const codeOf = (error: unknown): string | undefined => (error as NodeJS.ErrnoException).code;

/** Unlike `existsSync`, it throws where it cannot tell, as in a folder that may not be read. */
export function isThere(file: string): boolean {
  try {
    return fs.statSync(file, { throwIfNoEntry: false }) !== undefined;
  } catch (error) {
    if (codeOf(error) === "ENOTDIR") return false;
    throw error;
  }
}

/** Makes a folder and its parents. Node's own `recursive` calls a read-only or full disk "no such file". */
export function makeFolder(folder: string): void {
  if (isThere(folder) && fs.statSync(folder).isDirectory()) return;
  const parent = path.dirname(folder);
  if (parent !== folder && !isThere(parent)) makeFolder(parent);
  try {
    fs.mkdirSync(folder);
  } catch (error) {
    // Another process may have made it meanwhile.
    if (codeOf(error) !== "EEXIST" || !fs.statSync(folder).isDirectory()) throw error;
  }
}

export function makeTemporaryFolder(prefix: string): string {
  try {
    return fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), prefix)));
  } catch (error) {
    throw new UserError(`Cannot make a folder in ${os.tmpdir()}: ${causeOf(error)}. Set TMPDIR to another place.`, 1);
  }
}
