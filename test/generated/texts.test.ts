import { expect, test } from "@jest/globals";
import { expectSameAsNative, type Migrated, migrateAndRun } from "../support/index.ts";
import { generateTextProgram, TEXT_INPUT, TEXT_SCHEMA } from "./text-program.ts";

// For a long run: TEXT_COUNT=100 npm run jest -- test/generated/texts
const first = Number(process.env["GENERATED_FIRST"] ?? 1);
const seeds = Array.from({ length: Number(process.env["TEXT_COUNT"] ?? 2) }, (_, at) => first + at);
const scenario = { schema: TEXT_SCHEMA, stdin: TEXT_INPUT };

/** The comparison says little unless many arrays are lifted, and many are not. */
function expectBothForms({ report }: Migrated): void {
  if (process.env["ECPG2TS_NO_LIFT"]) return;
  const buffers = report.findings.filter(({ rule }) => rule === "c/text-buffer");
  const lifted = buffers.filter(({ status }) => status === "exact").length / buffers.length;
  expect(lifted).toBeGreaterThan(0.4);
  expect(lifted).toBeLessThan(0.95);
}

test.each(seeds)("ECPG text program %i prints what its native build prints", async (seed) => {
  const { migrated } = await expectSameAsNative({ "main.pgc": generateTextProgram(seed, "ecpg") }, scenario);
  expectBothForms(migrated);
});

test.each(seeds)("Pro*C text program %i prints the same with lifting as without", async (seed) => {
  const files = { "main.pc": generateTextProgram(seed, "proc") };
  const lifted = await migrateAndRun(files, scenario);
  const exact = await migrateAndRun(files, { ...scenario, migrateFlags: ["--no-lift"], typeCheck: false });
  expect([exact.status, exact.stderr]).toEqual([0, ""]);
  expect(lifted.stdoutBytes.toString("latin1")).toBe(exact.stdoutBytes.toString("latin1"));
  expectBothForms(lifted.migrated);
});
