import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { UserError } from "../../transpiler/user-error.ts";

export interface Tool {
  readonly command: readonly string[];
  /** Such as "gcc 12". */
  readonly name: string;
}

export interface Precompiler extends Tool {
  readonly includeFolders: readonly string[];
  readonly informixFolder: string | undefined;
  readonly libraryFolder: string | undefined;
}

function answerOf([program, ...args]: readonly string[]): string | undefined {
  const { status, stdout } = spawnSync(program!, args, { encoding: "utf8" });
  return status === 0 ? stdout : undefined;
}

export function findCompiler(): Tool {
  const named = process.env["CC"]?.trim();
  for (const command of named ? [named.split(/\s+/)] : [["gcc"], ["cc"], ["clang"]]) {
    const version = answerOf([...command, "-dumpversion"]);
    if (version) return { command, name: `${path.basename(command[0]!)} ${version.trim().split(".")[0]}` };
  }
  const problem = named
    ? `The C compiler that CC names (${named}) does not run`
    : "No C compiler was found (gcc, cc or clang)";
  throw new UserError(
    `${problem}, so the original cannot be built.\nInstall gcc or set CC, or check against a recording.`,
    1,
  );
}

export function findPrecompiler(): Precompiler {
  const named = process.env["ECPG"];
  const beside = named?.includes(path.sep) ? path.join(path.dirname(named), "pg_config") : "pg_config";
  const config = answerOf([beside, "--bindir", "--includedir", "--pkgincludedir", "--libdir"]);
  const [bin, include, packageInclude, libraryFolder] = config?.split("\n") ?? [];
  for (const program of named ? [named] : ["ecpg", ...(bin ? [path.join(bin, "ecpg")] : [])]) {
    const version = /\) (\d+)/.exec(answerOf([program, "--version"]) ?? "")?.[1];
    if (version === undefined) continue;
    return {
      command: [program],
      name: `ecpg ${version}`,
      includeFolders: [include ?? "/usr/include/postgresql"].filter((folder) => fs.existsSync(folder)),
      informixFolder: packageInclude && path.join(packageInclude, "informix/esql"),
      libraryFolder,
    };
  }
  const problem = named ? `The precompiler that ECPG names (${named}) does not run` : "ecpg was not found";
  const remedy = "Install it (Debian: libecpg-dev) or set ECPG, or check against a recording.";
  throw new UserError(`${problem}, so the original cannot be built.\n${remedy}`, 1);
}
