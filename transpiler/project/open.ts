import { suggestion } from "../suggest.ts";
import { UserError } from "../user-error.ts";
import { type Manifest, readManifest } from "./manifest.ts";
import { finishInterrupted, isInterrupted } from "./transaction.ts";

const MOST_NAMES = 20;

/** The manifest of a migrated project that is about to be built. */
export function openProject(out: string): Manifest {
  if (readManifest(out) && isInterrupted(out)) finishInterrupted(out);
  const manifest = readManifest(out);
  if (!manifest)
    throw new UserError(`${out} is not a folder that ecpg2ts migrate wrote. Migrate first, and name its output.`);
  return manifest;
}

/** `usage` tells the user how the command takes a program's name. */
export function chooseProgram<Program extends { readonly name: string }>(
  programs: readonly Program[],
  name: string | undefined,
  usage: string,
): Program {
  const chosen = name === undefined && programs.length === 1 ? programs[0] : programs.find((one) => one.name === name);
  if (chosen) return chosen;
  const names = programs.map((program) => program.name);
  if (names.length === 0)
    throw new UserError("There is no program to run, as no source has a main function. Add a small C driver.");
  const listed = `${names.slice(0, MOST_NAMES).join(", ")}${names.length > MOST_NAMES ? ", and more in the report" : ""}`;
  const problem =
    name === undefined ? "There are several programs." : `There is no program named ${name}.${suggestion(name, names)}`;
  throw new UserError(`${problem} Name one of: ${listed}.\n${usage}`);
}
