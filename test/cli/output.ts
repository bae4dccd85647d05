import { planUpdate } from "../../transpiler/project/update.ts";
import { readFolder } from "../../verify/folder.ts";

export const contentOf = (folder: string): Record<string, string> =>
  Object.fromEntries([...readFolder(folder)].map(([name, bytes]) => [name, bytes.toString("latin1")]));

/** Writes `files` as a migration would, and lists what that changed. */
export function write(out: string, files: Record<string, string>): string[] {
  const generated = Object.entries(files).map(([path, text]) => ({ path, text }));
  const update = planUpdate(out, generated, { programs: [] });
  update.apply();
  return update.changes.map(({ path, kind }) => `${path} ${kind}`);
}

export const program = (first: string, last: string): string =>
  `#include <stdio.h>\nint main(void) {\n  puts("${first}");\n  puts("second");\n  puts("third");\n  puts("${last}");\n  return 0;\n}\n`;
