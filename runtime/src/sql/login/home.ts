import { existsSync } from "node:fs";
import { userInfo } from "node:os";
import type { Settings } from "./keywords.ts";

/** The settings that name a file, each with its default in the user's home. */
export const USUAL_FILES = {
  passfile: ".pgpass",
  sslcert: ".postgresql/postgresql.crt",
  sslkey: ".postgresql/postgresql.key",
  sslrootcert: ".postgresql/root.crt",
  sslcrl: ".postgresql/root.crl",
} as const;

export type FileKeyword = keyof typeof USUAL_FILES;

/** The path of one of libpq's files in the user's home. Undefined for a user who has none, as in some containers. */
export function inHome(name: string): string | undefined {
  try {
    return `${process.env.HOME || userInfo().homedir}/${name}`;
  } catch {
    return undefined;
  }
}

/** The file that a setting names, or else its default, if it is there. */
export function fileOf(settings: Settings, keyword: FileKeyword): string | undefined {
  // A folder of revocation lists takes the place of the default list.
  const isReplaced = keyword === "sslcrl" && Boolean(settings.sslcrldir);
  const file = settings[keyword] || (isReplaced ? undefined : inHome(USUAL_FILES[keyword]));
  return file !== undefined && existsSync(file) ? file : undefined;
}
