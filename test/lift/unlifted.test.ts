import path from "node:path";
import { expect, test } from "@jest/globals";
import type { EntryResult } from "../../verify/corpus/run.ts";
import { mustExecute, PROJECT_ROOT } from "../support/process.ts";

// For all of it: ECPG2TS_NO_LIFT=1 npm run corpus
const SAMPLE = [
  "c/jumps-macros",
  "c/text-buffers",
  "ecpg/cursor-do-break",
  "ecpg/whenever-goto-rollback",
  "proc/batch-insert-rows",
  "proc/charz-padding",
];

test("a sample of the corpus passes with lifting off", async () => {
  const shard = path.join(PROJECT_ROOT, "dist/verify/corpus/shard.js");
  const env = { CORPUS: `^(${SAMPLE.join("|")})$`, ECPG2TS_NO_LIFT: "1", RECORD: "" };
  const { stdout } = await mustExecute([process.execPath, shard, "0", "1"], { env });
  const problems = (JSON.parse(stdout) as EntryResult[]).map(({ name, problems }) => [name, problems]);
  expect(Object.fromEntries(problems)).toEqual(Object.fromEntries(SAMPLE.map((name) => [name, []])));
}, 300_000);
