import { existsSync, readFileSync } from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";

/** The folder of the ecpg2ts package, whether this module runs from its source or from dist/. */
export function packageRoot(): string {
  const parent = path.dirname(path.dirname(fileURLToPath(import.meta.url)));
  return existsSync(path.join(parent, "package.json")) ? parent : path.dirname(parent);
}

export function packageVersion(): string {
  return (JSON.parse(readFileSync(path.join(packageRoot(), "package.json"), "utf8")) as { version: string }).version;
}
