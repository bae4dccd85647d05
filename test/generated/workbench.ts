// Starting a compiler, a linker, a bundler or Node costs more than a small program does. So the programs of a batch
// are one tree, and each side is one executable that calls their `main`s in turn.
import { CONTAINER_HEADERS } from "./classes/containers.ts";
import fs from "node:fs";
import path from "node:path";
import { migrateTree } from "../../transpiler/migrate.ts";
import { bundleProgram } from "../../transpiler/project/bundle.ts";
import type { Migration, OutputModule } from "../../transpiler/translation.ts";
import { writeProject } from "../../verify/migrated.ts";
import { type Database, freshDatabase } from "../support/database.ts";
import { execute, folderWith, mustExecute, PROJECT_ROOT, writeFiles } from "../support/process.ts";
import { INPUT, type Kind, SCHEMA, type Sources } from "./kinds.ts";

/** What each file's program printed, and how it ended. */
export type Outputs = ReadonlyMap<string, string>;

interface NativeOptions extends Pick<Kind, "isJoinable"> {
  readonly flags?: readonly string[];
}

const END = "<end of program>";
const stemOf = (file: string): string => path.parse(file).name;

function nativeDriver(files: readonly string[]): string {
  const mains = files.map((file) => `main_${stemOf(file)}`);
  return `#include <stdio.h>
#include <stdlib.h>
int ${mains.map((main) => `${main}(void)`).join(", ")};
static int (*mains[])(void) = { ${mains.join(", ")} };
int main(int argc, char **argv) {
  for (int at = atoi(argv[1]); at < ${mains.length}; at++) {
    printf("exit %d${END}", mains[at]());
    fflush(stdout);
  }
}
`;
}

/** With -fwhole-program, all else in the file is static. */
const nativeUnit = (stem: string): string => `#define main main_${stem}
int main(void) __attribute__((externally_visible));
#include "${stem}.c"
`;

/** Parsing the headers costs more than a small program does. Macros keep each program's statics apart. */
function joinedUnit(sources: Sources): string {
  const parts = [...sources].map(([file, text]) => {
    const stem = stemOf(file);
    const names = [...new Set(["main", ...(text.match(/(?<=^static [^=(;[]*)\w+(?= ?[=(;[])/gm) ?? [])])];
    const renaming = names.map((name) => `#define ${name} ${name}_${stem}\n`);
    return `${renaming.join("")}#include "${stem}.c"\n${names.map((name) => `#undef ${name}\n`).join("")}`;
  });
  return parts.join("");
}

/** g++ takes all as one file too, each in a namespace of its own. */
function joinedCpp(files: readonly string[]): string {
  const programs = files.map((file) => {
    const stem = stemOf(file);
    return `namespace of_${stem} {\n#include "${file}"\n}\nextern "C" int main_${stem}() { return of_${stem}::main(); }\n`;
  });
  return [...CONTAINER_HEADERS.map((name) => `#include <${name}>\n`), ...programs].join("");
}

const migratedDriver = (files: readonly string[]): string => `import { startUp } from "@ecpg2ts/runtime";
import { fflush, printf, runMain, stdout } from "@ecpg2ts/runtime/libc";
${files.map((file, at) => `import { main as main${at} } from "./${file.replace(/\w+$/, "ts")}";`).join("\n")}

startUp();
runMain(async () => {
  for (const main of [${files.map((_, at) => `main${at}`).join(", ")}].slice(Number(process.argv[2]))) {
    printf("exit %d${END}", await main());
    fflush(stdout);
  }
});
`;

/** A database and a migrated project, which serve one batch after another. */
export class Workbench {
  readonly #database: Database;
  readonly #project: string;
  timeoutMs = 100_000;

  private constructor(database: Database) {
    this.#database = database;
    this.#project = writeProject(folderWith(), { modules: [], programs: [] }).folder;
    fs.symlinkSync(path.join(PROJECT_ROOT, "node_modules"), path.join(this.#project, "node_modules"));
  }

  static async create(): Promise<Workbench> {
    return new Workbench(await freshDatabase(SCHEMA));
  }

  /** A program that brings the process down costs only itself: the rest are run by a new one. */
  async #outputs(command: readonly string[], files: readonly string[]): Promise<Outputs> {
    const outputs: string[] = [];
    while (outputs.length < files.length) {
      const options = { env: this.#database.env, stdin: INPUT, timeoutMs: this.timeoutMs };
      const { stdoutBytes, stderr, status } = await execute([...command, String(outputs.length)], options);
      const parts = stdoutBytes.toString("latin1").split(END);
      outputs.push(...parts.slice(0, -1), `${parts.at(-1)}\nstopped with ${status}: ${stderr.trim()}`);
    }
    return new Map(files.map((file, at) => [file, outputs[at]!]));
  }

  async runNative(sources: Sources, { flags = [], isJoinable = false }: NativeOptions = {}): Promise<Outputs> {
    const files = [...sources.keys()];
    const cwd = folderWith({ "driver.c": nativeDriver(files), ...(isJoinable && { "joined.c": joinedUnit(sources) }) });
    for (const [file, text] of sources) {
      const own = text.replaceAll("testdb", this.#database.name);
      writeFiles(cwd, { [file]: own, [`unit-${stemOf(file)}.c`]: nativeUnit(stemOf(file)) });
    }
    if (files[0]?.endsWith(".cpp")) {
      writeFiles(cwd, { "joined.cpp": joinedCpp(files) });
      const command = [
        "gcc",
        "-std=gnu++98",
        "-w",
        "-pipe",
        ...flags,
        "joined.cpp",
        "driver.c",
        "-o",
        "native",
        "-lstdc++",
      ];
      await mustExecute(command, { cwd, timeoutMs: 0 });
      return this.#outputs([path.join(cwd, "native")], files).finally(() => fs.rmSync(cwd, { recursive: true }));
    }
    const embedded = files.filter((file) => file.endsWith(".pgc"));
    if (embedded.length > 0) await mustExecute(["ecpg", ...embedded], { cwd });
    const config = await mustExecute([path.join(process.env["PG_BIN"]!, "pg_config"), "--includedir", "--libdir"]);
    const [headers, libraries] = config.stdout.split("\n");
    const units = isJoinable ? ["joined.c"] : files.map((file) => `unit-${stemOf(file)}.c`);
    const compiling = [
      "-std=gnu17",
      "-w",
      "-pipe",
      ...(isJoinable ? [] : ["-fwhole-program"]),
      `-I${headers}`,
      ...flags,
    ];
    const linking = [`-L${libraries}`, `-Wl,-rpath,${libraries}`, "-lecpg", "-lm"];
    await mustExecute(["gcc", ...compiling, "driver.c", ...units, "-o", "native", ...linking], { cwd, timeoutMs: 0 });
    return this.#outputs([path.join(cwd, "native")], files).finally(() => fs.rmSync(cwd, { recursive: true }));
  }

  async translate(sources: Sources, lift: boolean, encoding?: string): Promise<Migration> {
    const folder = folderWith(Object.fromEntries(sources));
    return migrateTree({ paths: [folder], lift, ...(encoding && { encoding }) }).finally(() =>
      fs.rmSync(folder, { recursive: true }),
    );
  }

  /** `modules` holds the migration of each of `files`, under src/. */
  async runMigrated(
    files: readonly string[],
    modules: readonly Pick<OutputModule, "path" | "text">[],
  ): Promise<Outputs> {
    const project = this.#project;
    fs.rmSync(path.join(project, "src"), { recursive: true, force: true });
    writeFiles(project, Object.fromEntries(modules.map((module) => [module.path, module.text])));
    const encodings = modules.flatMap((module) =>
      /\/encoding-/.test(module.path) ? [`import "../${module.path}";\n`] : [],
    );
    writeFiles(project, { "src/driver.ts": encodings.join("") + migratedDriver(files) });
    const { script } = await bundleProgram(
      project,
      { name: "driver", entry: "src/driver.ts" },
      path.join(project, "dist"),
    );
    return this.#outputs([process.execPath, script], files);
  }

  /** Of the migration that ran last. */
  async typeErrors(): Promise<string[]> {
    const { stdout } = await execute([path.join(PROJECT_ROOT, "node_modules/.bin/tsc")], {
      cwd: this.#project,
      timeoutMs: 0,
    });
    return stdout.split(/\n(?=\S)/).filter((error) => error.trim() !== "");
  }

  /** Pro*C cannot be built here, so its lifted form is held to its exact one. */
  async runReference(sources: Sources, kind: Kind): Promise<Outputs> {
    if (![...sources.keys()].some((file) => file.endsWith(".pc"))) return this.runNative(sources, kind);
    return this.runMigrated([...sources.keys()], (await this.translate(sources, false, kind.encoding)).modules);
  }
}
