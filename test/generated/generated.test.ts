import { beforeAll, expect, test } from "@jest/globals";
import { compareBatch, liftedShare } from "./compare.ts";
import { batchesOf, KINDS } from "./kinds.ts";
import { nearMissCount } from "./planted/near-misses.ts";
import { Workbench } from "./workbench.ts";

let workbench: Workbench;
beforeAll(async () => {
  workbench = await Workbench.create();
});

async function expectSame(kind: string, first: number, count: number, lift: boolean) {
  const comparisons = [];
  for (const sources of batchesOf(KINDS[kind]!, first, count))
    comparisons.push(await compareBatch(workbench, KINDS[kind]!, sources, lift));
  expect(comparisons.flatMap(({ problems }) => problems)).toEqual([]);
  return comparisons.flatMap(({ findings }) => findings);
}

// For a long run: npm run generated -- aliases 5000
test("36 programs of values type-check and print what gcc's builds print", async () => {
  await expectSame("values", 1, 36, true);
});

test("a program of pointer parameters type-checks and prints what gcc's build prints", async () => {
  await expectSame("parameters", 1, 1, true);
});

test("a program whose structs stay as bytes uses members as strings, and leaves the bytes that gcc's build leaves", async () => {
  const findings = await expectSame("members", 1, 1, true);
  expect(liftedShare(findings, "c/text-buffer")).toBeGreaterThan(0.1);
});

test("a program of branches and messages type-checks and prints what gcc's build prints", async () => {
  await expectSame("phrasings", 1, 1, true);
});

test("code that a pass must only just leave alone prints what its reference prints", async () => {
  await expectSame("near-misses", 1, nearMissCount("ecpg"), true);
  await expectSame("near-misses-proc", 1, nearMissCount("proc"), true);
});

test.each([
  ["aliases", 40],
  ["aliases-proc", 10],
  ["texts", 1],
  ["texts-proc", 1],
  ["texts-latin1", 1],
  ["copies", 1],
  ["trims", 1],
  ["targets", 1],
  ["targets-proc", 1],
])("programs of %s (%i) are lifted, type-check, and print what their reference prints", async (kind, count) => {
  const findings = await expectSame(kind, 1, count, true);
  expect(liftedShare(findings, "c/text-buffer")).toBeGreaterThan(0.4);
  if (kind === "aliases") expect(liftedShare(findings, "c/record")).toBeGreaterThan(0.3);
});

test.each(["structs", "structs-proc"])(
  "12 programs of %s are lifted, and print what their reference prints",
  async (kind) => {
    expect(liftedShare(await expectSame(kind, 1, 12, true), "c/record")).toBeGreaterThan(0.7);
  },
);

test.each(["values", "aliases"])("6 programs of %s print the same with lifting off", async (kind) => {
  await expectSame(kind, 1, 6, false);
});
