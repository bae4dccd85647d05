import path from "node:path";
import { readFolder } from "../folder.ts";
import type { Subject } from "../verifier.ts";

// Dynamic SQL is only text in the source, so this looks at all of it, and a false alarm costs only speed.
const SERVER_WIDE = /\b(?:create|alter|drop)\s+(?:database|role|user|tablespace|system)\b/i;

/** Where the programs mention a statement that a scratch database would not contain, such as DROP DATABASE. */
export function serverWideStatement({ legacy, project }: Subject): string | undefined {
  const modules = [...readFolder(path.join(project.folder, "src"), "src/")];
  const files = [
    ...(legacy?.migration.files ?? []),
    ...modules.map(([name, text]) => ({ path: name, text: String(text) })),
  ];
  for (const { path: name, text } of files) {
    const found = SERVER_WIDE.exec(text);
    if (found) return `${name}:${text.slice(0, found.index).split("\n").length} has ${found[0].replace(/\s+/, " ")}`;
  }
  return undefined;
}
