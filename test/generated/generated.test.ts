import path from "node:path";
import { expect, test } from "@jest/globals";
import { execute, folderWith, migrate, mustExecute } from "../support/index.ts";
import { generateProgram } from "./program.ts";

// For a long run: GENERATED_COUNT=2000 npm run jest -- test/generated. KEEP=1 keeps the programs.
const first = Number(process.env["GENERATED_FIRST"] ?? 1);
const count = Number(process.env["GENERATED_COUNT"] ?? 36);

// Many programs go into one tree, as starting the migration and the type checker costs more than a program does.
const TREE_SIZE = 50;
const trees = Array.from({ length: Math.ceil(count / TREE_SIZE) }, (_, i) => [
  first + i * TREE_SIZE,
  first + Math.min((i + 1) * TREE_SIZE, count) - 1,
]);

async function nativeOutput(name: string, source: string, flags: readonly string[] = []): Promise<string> {
  const cwd = folderWith({ [name]: source });
  await mustExecute(["gcc", "-std=gnu17", "-w", "-pipe", ...flags, name, "-o", "native"], { cwd });
  return (await mustExecute([path.join(cwd, "native")])).stdout;
}

// A program that differs is built again with these, so a fault of the generator cannot pass for one of the migration.
const SANITISER = ["-fsanitize=undefined,float-cast-overflow", "-fsanitize-undefined-trap-on-error"];

function firstDifference(wanted: string, got: string): string {
  const [wantedLines, gotLines] = [wanted.split("\n"), got.split("\n")];
  const at = wantedLines.findIndex((line, i) => line !== gotLines[i]);
  return `line ${at + 1} should be "${wantedLines[at]}" and is "${gotLines[at]}"`;
}

// ECPG2TS_NO_LIFT=1 runs them all without lifting.
const UNLIFTED = 6;
const runs = [
  ...trees.map(([from, to]) => [from!, to!, []] as const),
  [first, first + UNLIFTED - 1, ["--no-lift"]] as const,
];

test.each(runs)(
  "programs %i to %i, migrated with %j, type-check and print what gcc's builds print",
  async (from, to, flags) => {
    const seeds = Array.from({ length: to - from + 1 }, (_, i) => from + i);
    const files = Object.fromEntries(seeds.map((seed) => [`seed${seed}.c`, generateProgram(seed)]));
    const migrated = await migrate(files, flags);
    const problems = migrated.report.findings
      .filter(({ status }) => status === "unsupported")
      .map(({ file, line, message }) => `${file}:${line}: ${message}`);
    await migrated.build().catch(async (error: Error) => {
      problems.push(error.message);
      await mustExecute([process.execPath, "build.mjs"], { cwd: migrated.out });
    });
    for (const [name, source] of Object.entries(files)) {
      const script = path.join(migrated.out, "dist", name.replace(/c$/, "js"));
      const [wanted, got] = await Promise.all([nativeOutput(name, source), execute([process.execPath, script])]);
      if (got.status === 0 && got.stdout === wanted) continue;
      await nativeOutput(name, source, SANITISER);
      problems.push(`${name}: ${got.status === 0 ? firstDifference(wanted, got.stdout) : got.stderr}`);
    }
    expect(problems).toEqual([]);
  },
  600_000,
);
