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

/** The sanitiser stops at undefined behaviour, so a fault of the generator cannot pass for one of the migration. */
async function nativeOutputs(files: Record<string, string>): Promise<string[]> {
  const cwd = folderWith(files);
  const checks = ["-fsanitize=undefined,float-cast-overflow", "-fsanitize-undefined-trap-on-error"];
  const outputs: string[] = [];
  for (const name of Object.keys(files)) {
    await mustExecute(["gcc", "-std=gnu17", "-w", ...checks, name, "-o", `${name}.exe`], { cwd });
    outputs.push((await mustExecute([path.join(cwd, `${name}.exe`)])).stdout);
  }
  return outputs;
}

function firstDifference(wanted: string, got: string): string {
  const [wantedLines, gotLines] = [wanted.split("\n"), got.split("\n")];
  const at = wantedLines.findIndex((line, i) => line !== gotLines[i]);
  return `line ${at + 1} should be "${wantedLines[at]}" and is "${gotLines[at]}"`;
}

test.each(trees)(
  "programs %i to %i type-check and print what gcc's builds print",
  async (from, to) => {
    const names = Array.from({ length: to - from + 1 }, (_, i) => `seed${from + i}`);
    const files = Object.fromEntries(names.map((name, i) => [`${name}.c`, generateProgram(from + i)]));
    const [wanted, migrated] = await Promise.all([nativeOutputs(files), migrate(files)]);
    const problems = migrated.report.findings
      .filter(({ status }) => status === "unsupported")
      .map(({ file, line, message }) => `${file}:${line}: ${message}`);
    await migrated.build().catch(async (error: Error) => {
      problems.push(error.message);
      await mustExecute([process.execPath, "build.mjs"], { cwd: migrated.out });
    });
    for (const [i, name] of names.entries()) {
      const { stdout, stderr, status } = await execute([process.execPath, path.join(migrated.out, `dist/${name}.js`)]);
      if (status !== 0) problems.push(`${name} ended with ${status}: ${stderr}`);
      else if (stdout !== wanted[i]) problems.push(`${name}: ${firstDifference(wanted[i]!, stdout)}`);
    }
    expect(problems).toEqual([]);
  },
  300_000,
);
