import { expect, test } from "@jest/globals";
import { type Behaviour, NO_DATABASE, type Row } from "../../verify/behaviour.ts";
import { compareRuns } from "../../verify/compare/compare.ts";
import { parseMask } from "../../verify/compare/masks.ts";
import { PLAIN_SCENARIO, type Scenario } from "../../verify/scenario/scenario.ts";

const QUIET: Behaviour = {
  ...NO_DATABASE,
  stdout: Buffer.alloc(0),
  exit: 0,
  files: new Map(),
  pid: undefined,
  wholeDatabase: true,
};

function differences(
  original: Partial<Behaviour>,
  migrated: Partial<Behaviour>,
  leeway: Partial<Scenario> = {},
): string[] {
  const runs = { original: { ...QUIET, ...original }, migrated: { ...QUIET, ...migrated } };
  return compareRuns(runs, { ...PLAIN_SCENARIO, ...leeway }).flatMap(({ message, detail }) => [
    message,
    ...(detail ? [detail] : []),
  ]);
}

const printed = (text: string) => ({ stdout: Buffer.from(text, "latin1") });
const table = (rows: Row[], key: string[] = []) => ({ tables: new Map([["t", { columns: ["a", "b"], key, rows }]]) });
const masks = (...texts: string[]) => ({ masks: texts.map((text) => parseMask(text, Error)) });

test("bytes are compared, whatever they would look like", () => {
  expect(differences(printed("caf\xe9"), printed("caf\xe8"))[0]).toBe("stdout differs from line 1");
  expect(differences(printed("caf\xe9"), printed("caf\xc3\xa9"))[0]).toBe("stdout differs from line 1");
  expect(differences(printed("a\nb\n"), printed("a\nb\r\n"))[1]).toContain("-b\n+b\\x0d");
  expect(differences(printed("a\0b"), printed("a\0"))).toEqual([
    "stdout differs from byte 2",
    "original: 62 (3 bytes in all)\nmigrated: (the end) (2 bytes in all)",
  ]);
});

test("masks hide what they name, and nothing beside it", () => {
  const leeway = masks("@time", "@date", "@pid", "(?<=took )\\d+");
  const run = (pid: number, text: string) => ({
    ...printed(text),
    pid,
    files: new Map([[`log.${pid}`, Buffer.from(text)]]),
  });
  const original = run(41, "2001-02-03 10:00:00 [00041] took 7, paid 141");
  expect(differences(original, run(52, "2024-12-31 23:59:59 [00052] took 12, paid 141"), leeway)).toEqual([]);
  expect(differences(original, run(52, "2024-12-31 23:59:59 [00052] took 12, paid 152"), leeway)).toHaveLength(4);
});

test("rows have no order, but repeats count and NULL is not empty text", () => {
  expect(
    differences(
      table([
        ["1", "x"],
        ["2", "y"],
      ]),
      table([
        ["2", "y"],
        ["1", "x"],
      ]),
    ),
  ).toEqual([]);
  expect(
    differences(
      table([
        ["1", "x"],
        ["1", "x"],
      ]),
      table([["1", "x"]]),
    ),
  ).toEqual(["table t: 1 row missing", '- a=1, b="x"']);
  expect(differences(table([["1", null]]), table([["1", ""]], ["a"]))).toEqual([
    "table t: 1 row changed",
    '~ a=1: b is "", not NULL',
  ]);
});

test("columns, tables and files can be ignored", () => {
  expect(differences(table([["1", "x"]]), table([["1", "y"]]), { ignore: ["*.b"] })).toEqual([]);
  expect(differences(table([["1", "x"]]), table([["2", "y"]]), { ignore: ["t.b"] })[0]).toBe(
    "table t: 1 row missing, 1 row extra",
  );
  const extras = { ...table([]), files: new Map([["run.log", Buffer.from("")]]) };
  expect(differences({}, extras)).toEqual([
    "file run.log: the migration wrote it, and the original did not",
    "table t exists only after the migration",
  ]);
  expect(differences({}, extras, { ignore: ["t"], ignoreFiles: ["*.log"] })).toEqual([]);
});
