import { medianPair, resetDatabase, weighed } from "./measure.ts";
import { migrated } from "./programs.ts";
import { count, isChosen, judged, megabytes, scaled, seconds, type Section } from "./section.ts";

const ROWS = { insert_rows: 100_000, oltp: 4000, update_rows: 30_000, insert_checked: 30_000 };

export const rollback: Section = {
  title: "The same source as Pro\\*C and as ECPG",
  columns: ["Program", "Rows", "ECPG", "Pro\\*C", "Time", "Target"],
  async *measure(settings) {
    for (const [name, rows] of Object.entries(ROWS).filter(([program]) => isChosen(program, settings))) {
      const size = scaled(rows, settings);
      const [ecpg, proc] = [await migrated(name), await migrated(name, true)];
      const { first, second } = await medianPair(
        name,
        [
          [...ecpg, `${size}`],
          [...proc, `${size}`],
        ],
        settings.runs,
      );
      yield judged([`\`${name}\``, count(size), seconds(first), seconds(second)], second / first, { most: 1.25 });
    }
  },
};

export const longTransaction: Section = {
  title: "One long Pro\\*C transaction",
  columns: ["Statements", "Time", "Program's peak memory", "Backend's memory before COMMIT"],
  async *measure(settings) {
    for (const statements of [10_000, 1_000_000].map((size) => scaled(size, settings))) {
      await resetDatabase("insert_checked");
      const run = await weighed([...(await migrated("insert_checked", true)), `${statements}`]);
      yield { cells: [count(statements), seconds(run.seconds), megabytes(run.peak), megabytes(Number(run.stderr))] };
    }
  },
};
