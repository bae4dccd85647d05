import fs from "node:fs";
import path from "node:path";
import { packageRoot } from "../installation.ts";

export interface PackagedFile {
  /** Relative to the runtime package, with forward slashes. */
  readonly path: string;
  readonly text: string;
}

function builtFiles(folder: string, destination: string): PackagedFile[] {
  const root = path.join(packageRoot(), folder);
  const names = fs.readdirSync(root, { recursive: true, encoding: "utf8" }).filter((name) => /\.(js|ts)$/.test(name));
  return names.sort().map((name) => ({
    path: `${destination}/${name.split(path.sep).join("/")}`,
    text: fs.readFileSync(path.join(root, name), "utf8"),
  }));
}

/** The built runtime, with the Oracle compiler moved inside it so that the package stands alone. */
export function runtimeFiles(): PackagedFile[] {
  const own = builtFiles("dist/runtime/src", "dist").map((file) => ({
    ...file,
    text: file.text.replaceAll('"../../../oracle/', '"../oracle/'),
  }));
  return [...own, ...builtFiles("dist/oracle", "dist/oracle")];
}
