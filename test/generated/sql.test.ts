import { describe, expect, test } from "@jest/globals";
import { expectSameAsNative, type Migrated, migrateAndRun } from "../support/index.ts";
import { generateTargetProgram, TARGET_SCHEMA } from "./target-program.ts";
import { generateTextProgram, TEXT_INPUT, TEXT_SCHEMA } from "./text-program.ts";

// For a long run: GENERATED_SQL=100 npm run jest -- test/generated/sql
const first = Number(process.env["GENERATED_FIRST"] ?? 1);
const seeds = Array.from({ length: Number(process.env["GENERATED_SQL"] ?? 1) }, (_, at) => first + at);

/** The comparison says little unless many arrays are lifted. */
function expectLifted({ report }: Migrated): void {
  if (process.env["ECPG2TS_NO_LIFT"]) return;
  const buffers = report.findings.filter(({ rule }) => rule === "c/text-buffer");
  expect(buffers.filter(({ status }) => status === "exact").length / buffers.length).toBeGreaterThan(0.4);
}

describe.each([
  ["texts", generateTextProgram, { schema: TEXT_SCHEMA, stdin: TEXT_INPUT }],
  ["targets", generateTargetProgram, { schema: TARGET_SCHEMA }],
])("%s", (_, generate, scenario) => {
  test.each(seeds)("ECPG program %i prints what its native build prints", async (seed) => {
    const { migrated } = await expectSameAsNative({ "main.pgc": generate(seed, "ecpg") }, scenario);
    expectLifted(migrated);
  });

  test.each(seeds)("Pro*C program %i prints the same with lifting as without", async (seed) => {
    const files = { "main.pc": generate(seed, "proc") };
    const lifted = await migrateAndRun(files, scenario);
    const exact = await migrateAndRun(files, { ...scenario, migrateFlags: ["--no-lift"], typeCheck: false });
    expect([exact.status, exact.stderr]).toEqual([0, ""]);
    expect(lifted.stdoutBytes.toString("latin1")).toBe(exact.stdoutBytes.toString("latin1"));
    expectLifted(lifted.migrated);
  });
});
