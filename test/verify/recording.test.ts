import fs from "node:fs";
import path from "node:path";
import { expect, test } from "@jest/globals";
import { readRecording, writeRecording } from "../../verify/scenario/recording.ts";
import { PLAIN_SCENARIO, readScenarios } from "../../verify/scenario/scenario.ts";
import { folderWith } from "../support/index.ts";
import { scenario, verify } from "./fixture.ts";

const RAISE = `#include <stdio.h>
#include <sqlca.h>
int main(void)
{
    char *login = "hr/hr";
    EXEC SQL CONNECT :login;
    EXEC SQL UPDATE emp SET rate = rate / 2;
    EXEC SQL COMMIT WORK RELEASE;
    printf("%c\\n", getchar());
    return 3;
}
`;

test("checks Pro*C against a recording of an existing binary and tables supplied as CSV", async () => {
  const folder = folderWith({
    "legacy/halve.pc": RAISE,
    // Stands in for the binary on the machine that has Oracle.
    halve: "#!/bin/sh\nhead -c 1; echo; exit $ORACLE_SIDE\n",
    "tests/stdin": "yes",
    "tests/schema.sql":
      "create table emp (id int primary key, rate numeric(5,2), hired date, note text); insert into emp values (1, 1, '2001-02-03', 'x');",
    "tests/expected/tables/EMP.csv": '"ID","RATE","HIRED"\r\n1,.5,2001-02-03 00:00:00\r\n',
  });
  fs.chmodSync(path.join(folder, "halve"), 0o755);
  const recorded = await verify(folder, ["--record", "--binary", "halve", "--scenarios", "tests"], {
    ORACLE_SIDE: "3",
  });
  expect(recorded.stdout).toBe("recorded tests: exit 3\n");
  expect((await verify(folder, ["legacy", "--scenarios", "tests"])).stdout).toMatch(
    /^same .* the binary halve: .* 1 table/,
  );

  fs.writeFileSync(path.join(folder, "tests/expected/tables/EMP.csv"), "ID,RATE\n1,.501\n");
  expect((await verify(folder, ["legacy", "--scenarios", "tests"])).stdout).toContain("~ id=1: rate is 0.5, not 0.501");
});

test("a recording comes back as it was stored", () => {
  const folder = folderWith();
  const awkward = [[null], [""], [' a "b",\r\nc '], ["é"]];
  const recording = {
    origin: "here",
    exit: "SIGSEGV",
    pid: 12,
    stdout: Buffer.from([0, 255, 10]),
    files: new Map([
      ["out/a", Buffer.from("a")],
      ["gone", null],
    ]),
    wholeDatabase: true,
    tables: new Map([["../odd%2f", { columns: ["a,b"], rows: awkward }]]),
    sequences: new Map([
      ["s", "9007199254740993"],
      ["unused", null],
    ]),
    check: "1|2\n",
  };
  writeRecording(folder, recording);
  const read = readRecording(folder)!;
  expect({ ...read, tables: undefined }).toEqual({ ...recording, tables: undefined });
  expect(new Set(read.tables.get("../odd%2f")!.rows)).toEqual(new Set(awkward));
  expect(fs.readdirSync(folder)).toEqual(["expected"]);
});

test.each([
  [{ "expected/recording.json": '{"version": 2}' }, "version 2 is unknown"],
  [{ "expected/recording.json": scenario({}) }, 'it needs "exit"'],
  [{ "expected/stdout": "" }, "has no recording.json"],
  [
    { "expected/recording.json": scenario({ exit: 0 }), "expected/tables/t.csv": "a,b\n1\n" },
    /t.csv: this is not valid CSV.*line 2/,
  ],
])("refuses the recording %j", (files, message) => {
  expect(() => readRecording(folderWith(files))).toThrow(message);
});

test.each([
  [scenario({ arg: [] }), /"arg" is an unknown key.*args/],
  [scenario({ args: "-v" }), '"args" must be a list of strings'],
  [scenario({ masks: ["("] }), "a mask is wrong"],
  [scenario({ masks: ["@tim"] }), "the mask @tim is unknown"],
  ['{\n"version": 1,\n}', "not valid JSON at line 3"],
])("refuses the scenario %s", (text, message) => {
  expect(() => readScenarios(folderWith({ "scenario.json": text }), PLAIN_SCENARIO)).toThrow(message);
});

test("scenarios take the settings of the folders round them", () => {
  const folder = folderWith({
    "scenario.json": scenario({ args: ["outer"], env: { A: "1" } }),
    "schema.sql": "",
    "one/schema.sql": "",
    "more/two/scenario.json": scenario({ args: ["inner"], env: { B: "2" } }),
    "notes/readme": "",
  });
  expect(
    readScenarios(folder, PLAIN_SCENARIO).map(({ name, args, env, schemaFiles }) => [
      name,
      args,
      env,
      schemaFiles.length,
    ]),
  ).toEqual([
    ["more/two", ["inner"], { A: "1", B: "2" }, 1],
    ["one", ["outer"], { A: "1" }, 2],
  ]);
});
