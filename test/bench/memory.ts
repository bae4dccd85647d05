import { resetDatabase, weighed } from "./measure.ts";
import { migrated } from "./programs.ts";
import { count, isChosen, judged, megabytes, scaled, type Section } from "./section.ts";

const LOOPS = [
  { label: "`fetch_many`, ECPG", name: "fetch_many", asProC: false },
  { label: "`fetch_many`, Pro\\*C", name: "fetch_many", asProC: true },
  { label: "`malloc_loop`", name: "malloc_loop", asProC: false },
];

export const memory: Section = {
  title: "Peak memory",
  columns: ["Program", "Turns", "Peak", "Turns", "Peak", "Growth", "Target"],
  async *measure(settings) {
    const [few, many] = [scaled(100_000, settings), scaled(10_000_000, settings)];
    for (const { label, name, asProC } of LOOPS.filter((loop) => isChosen(loop.name, settings))) {
      const program = await migrated(name, asProC);
      await resetDatabase(name);
      const [small, large] = [await weighed([...program, `${few}`]), await weighed([...program, `${many}`])];
      const cells = [label, count(few), megabytes(small.peak), count(many), megabytes(large.peak)];
      yield judged(cells, large.peak / small.peak, { most: 1.5 });
    }
  },
};
