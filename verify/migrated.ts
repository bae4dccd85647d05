import fs from "node:fs";
import path from "node:path";
import { bundleProgram } from "../transpiler/project/bundle.ts";
import type { ProgramEntry } from "../transpiler/project/manifest.ts";
import { projectFiles } from "../transpiler/project/scaffold.ts";
import type { Translation } from "../transpiler/translation.ts";
import { writeFolder } from "./folder.ts";
import type { Executable } from "./play.ts";

export interface MigratedProject {
  readonly folder: string;
  readonly programs: readonly ProgramEntry[];
}

export function writeProject(folder: string, translation: Translation): MigratedProject {
  writeFolder(
    folder,
    projectFiles(translation).map((file) => [file.path, file.text]),
  );
  return { folder, programs: translation.programs };
}

export async function buildMigrated(
  project: MigratedProject,
  program: ProgramEntry,
  outFolder: string,
): Promise<Executable & { readonly script: string }> {
  const { script, usesSql } = await bundleProgram(project.folder, program, outFolder);
  const starter = path.join(outFolder, "start.cjs");
  // The original's argv[0] is its bare name too.
  fs.writeFileSync(starter, `process.argv[1] = ${JSON.stringify(program.name)}; require(${JSON.stringify(script)});`);
  return { command: [process.execPath, starter], script, usesSql };
}
