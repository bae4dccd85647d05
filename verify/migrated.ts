import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import type { BuildFailure } from "esbuild";
import { buildPrograms } from "../transpiler/project/build-script.ts";
import { projectFiles } from "../transpiler/project/scaffold.ts";
import type { Program, Translation } from "../transpiler/translation.ts";
import { UserError } from "../transpiler/user-error.ts";
import { firstLines } from "./compare/text.ts";
import { writeFolder } from "./folder.ts";
import type { Executable } from "./play.ts";

export interface MigratedProject {
  readonly folder: string;
  readonly programs: readonly Pick<Program, "name" | "entry">[];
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
  program: MigratedProject["programs"][number],
  outFolder: string,
): Promise<Executable & { readonly script: string }> {
  const nodePaths = createRequire(import.meta.url).resolve.paths("pg") ?? [];
  try {
    const inputs = await buildPrograms({ project: project.folder, programs: [program], outFolder, nodePaths });
    const [script, starter] = [path.join(outFolder, `${program.name}.js`), path.join(outFolder, "start.cjs")];
    // The original's argv[0] is its bare name too.
    fs.writeFileSync(starter, `process.argv[1] = ${JSON.stringify(program.name)}; require(${JSON.stringify(script)});`);
    return {
      command: [process.execPath, starter],
      script,
      usesSql: inputs.some((file) => /node_modules\/pg[-/]/.test(file)),
    };
  } catch (error) {
    const problems = (error as Partial<BuildFailure>).errors;
    if (!problems) throw error;
    const lines = problems.map(
      ({ location, text }) => `${location ? `${location.file}:${location.line}: ` : ""}${text}`,
    );
    throw new UserError(`The migrated ${program.name} does not build:\n${firstLines(lines)}`, 1);
  }
}
