import path from "node:path";
import { COMMAND, folderWith } from "../support/process.ts";
import { corpusTree, type Tree } from "./corpus-tree.ts";
import { childProcessorTime, timed, weighed } from "./measure.ts";
import { postgresFolder } from "./programs.ts";
import { count, judged, megabytes, scaled, seconds, type Section } from "./section.ts";

const LINES = 100_000;
const BUILD_EACH = `set -e
while read -r file; do
  cd "\${file%/*}"
  case "$file" in *.pgc) ecpg -o "$1/unit.c" "$file"; file="$1/unit.c";; esac
  gcc -std=gnu17 -w -O2 -c -I. -I"$2" -o "$1/unit.o" "$file"
done`;

async function withProcessorTime<Result>(run: () => Promise<Result>): Promise<Result & { processor: number }> {
  const before = childProcessorTime();
  const result = await run();
  return { ...result, processor: childProcessorTime() - before };
}

async function compile({ sources }: Tree) {
  const command = ["sh", "-c", BUILD_EACH, "sh", folderWith(), await postgresFolder("--includedir")];
  return withProcessorTime(() => timed(command, { stdin: `${sources.join("\n")}\n` }));
}

function migrate({ folder }: Tree) {
  const command = [process.execPath, COMMAND, "migrate", folder, "--out", path.join(folderWith(), "out")];
  return withProcessorTime(() => weighed([...command, "--fail-on", "never"], { cwd: folder }));
}

export const migration: Section = {
  title: "`migrate` against `ecpg` and `gcc -O2 -c`",
  columns: ["Measure", "Lines", "`ecpg` and `gcc`", "`migrate`", "Ratio", "Target"],
  async *measure(settings) {
    const tree = corpusTree(scaled(LINES, settings));
    const [c, ours] = [await compile(tree), await migrate(tree)];
    for (const [label, key] of [
      ["Elapsed time", "seconds"],
      ["Processor time", "processor"],
    ] as const)
      yield judged([label, count(tree.lines), seconds(c[key]), seconds(ours[key])], ours[key] / c[key], { most: 1 });
  },
};

export const growth: Section = {
  title: "`migrate` at ten times the size",
  columns: ["Measure", "Lines", "Took", "Lines", "Took", "Growth", "Target"],
  async *measure(settings) {
    const [few, many] = [corpusTree(scaled(LINES, settings)), corpusTree(scaled(10 * LINES, settings))];
    const [small, large] = [await migrate(few), await migrate(many)];
    const measures = [
      ["Elapsed time", "seconds", seconds],
      ["Processor time", "processor", seconds],
      ["Peak memory", "peak", megabytes],
    ] as const;
    for (const [label, key, shown] of measures) {
      const cells = [label, count(few.lines), shown(small[key]), count(many.lines), shown(large[key])];
      yield judged(cells, large[key] / small[key], { most: 12 });
    }
  },
};
