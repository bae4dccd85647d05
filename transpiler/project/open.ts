import { createRequire } from "node:module";
import path from "node:path";
import type { BuildFailure } from "esbuild";
import { buildPrograms } from "../../transpiler/project/build-script.ts";
import { type Manifest, readManifest } from "../../transpiler/project/manifest.ts";
import { finishInterrupted, isInterrupted } from "../../transpiler/project/transaction.ts";
import { UserError } from "../../transpiler/user-error.ts";
import { suggestion } from "../../transpiler/suggest.ts";

export interface Bundle {
  /** Runs with `node`, and needs nothing else. */
  readonly script: string;
  readonly usesSql: boolean;
}

const MOST_NAMES = 20;

export function openProject(out: string): Manifest {
  if (readManifest(out) && isInterrupted(out)) finishInterrupted(out);
  const manifest = readManifest(out);
  if (!manifest)
    throw new UserError(`${out} is not a folder that ecpg2ts migrate wrote. Migrate first, and name its output.`);
  return manifest;
}

function chooseProgram({ programs }: Manifest, out: string, name: string | undefined): Manifest["programs"][number] {
  const chosen = name === undefined && programs.length === 1 ? programs[0] : programs.find((one) => one.name === name);
  if (chosen) return chosen;
  if (programs.length === 0) throw new UserError(`${out} holds no program, as no source has a main function.`);
  const names = programs.map((program) => program.name);
  const listed = `${names.slice(0, MOST_NAMES).join(", ")}${names.length > MOST_NAMES ? ", and more in report.html" : ""}`;
  if (name === undefined) throw new UserError(`${out} holds several programs. Name one of: ${listed}.`);
  const hint = suggestion(name, names) || " A program's own arguments go after --.";
  throw new UserError(`${out} has no program named ${name}; it has ${listed}.${hint}`);
}

/** Bundles one program of a migrated project into `folder`, with the packages that ecpg2ts itself has. */
export async function bundleProgram(out: string, name: string | undefined, folder: string): Promise<Bundle> {
  const program = chooseProgram(openProject(out), out, name);
  const nodePaths = createRequire(import.meta.url).resolve.paths("pg") ?? [];
  try {
    const inputs = await buildPrograms({ project: out, programs: [program], outFolder: folder, nodePaths });
    return {
      script: path.join(folder, `${program.name}.js`),
      usesSql: inputs.some((file) => /node_modules\/pg[-/]/.test(file)),
    };
  } catch (error) {
    const problems = (error as Partial<BuildFailure>).errors?.slice(0, MOST_NAMES);
    if (!problems) throw error;
    const lines = problems.map(
      ({ location, text }) => `${location ? `${path.join(out, location.file)}:${location.line}: ` : ""}${text}`,
    );
    throw new UserError(`${program.name} does not build:\n${lines.join("\n")}`, 1);
  }
}
