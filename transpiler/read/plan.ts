import path from "node:path";
import type { Report } from "../../rules/rule.ts";
import { dialectOfContent, dialectOfExtension } from "./file-kinds.ts";
import type { ReadOptions } from "./options.ts";
import type { SourceFile } from "./source.ts";
import type { SourceTree } from "./source-tree.ts";

export function planBuild(_tree: SourceTree, sources: readonly SourceFile[], options: ReadOptions, _report: Report) {
  const usual = sources.map((file) => dialectOfExtension(file.path)).find(Boolean);
  const units = sources.map((file) => ({
    file,
    settings: {
      dialect:
        options.dialect && options.dialect !== "auto"
          ? options.dialect
          : (dialectOfExtension(file.path) ?? usual ?? dialectOfContent(file.text) ?? "ecpg"),
      includeFolders: (options.includeFolders ?? []).map((folder) => path.resolve(folder)),
      defines: options.defines ?? [],
      sqlDefines: options.defines ?? [],
      precompiler: new Map(Object.entries(options.precompiler ?? {})),
    },
  }));
  return { units, programHints: [] };
}
