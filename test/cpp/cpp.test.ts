import fs from "node:fs";
import path from "node:path";
import { expect, test } from "@jest/globals";
import { compareBatch } from "../generated/compare.ts";
import { batchesOf, KINDS } from "../generated/kinds.ts";
import { Workbench } from "../generated/workbench.ts";
import { freshDatabase } from "../support/database.ts";
import { execute, folderWith, mustExecute, PROJECT_ROOT } from "../support/process.ts";
import { migrate } from "../support/programs.ts";

function filesOf(program: string): Record<string, string> {
  const folder = path.join(PROJECT_ROOT, "test/cpp/programs", program);
  return Object.fromEntries(
    fs.readdirSync(folder).map((name) => [name, fs.readFileSync(path.join(folder, name), "utf8")]),
  );
}

/** `gcc` takes each file for the language of its extension. */
async function runByGcc(files: Record<string, string>) {
  const cwd = folderWith(files);
  const sources = Object.keys(files).filter((name) => !name.endsWith(".h"));
  await mustExecute(["gcc", "-std=gnu++98", "-w", ...sources, "-o", "native", "-lstdc++", "-lm"], { cwd });
  // The shell turns an abort into an exit code, as the migrated program does.
  return execute(["sh", "-c", "./native; exit $?"], { cwd });
}

/** That the forms under test are the ones in the output. */
const FORMS: Readonly<Record<string, RegExp>> = {
  plain: /class Customer \{\s+name: string;[^]*constructor\(name: string, credit: int\)[^]*super\(base\)/,
  containers: /of numbers\)[^]*numbers: int\[\][^]*new SortedMap<string, int>[^]*SortedSet<int>[^]*LinkedList<string>/,
};

test.each(["objects", "language", "library", "corners", "plain", "containers"])(
  "the program of %s does what g++'s build does",
  async (program) => {
    const files = filesOf(program);
    const [native, migrated] = await Promise.all([runByGcc(files), migrate(files)]);
    expect(migrated.report.findings.filter(({ status }) => status === "unsupported")).toEqual([]);
    const [{ stdoutBytes, status }] = await Promise.all([migrated.run(), migrated.typeCheck()]);
    if (FORMS[program]) expect(migrated.read("src/main.ts")).toMatch(FORMS[program]);
    expect(native.stdout.split("\n").length).toBeGreaterThan(8);
    expect([stdoutBytes.toString("latin1"), status]).toEqual([native.stdoutBytes.toString("latin1"), native.status]);
  },
);

// For a long run: npm run generated -- classes 1000
test("6 generated programs construct, copy and destroy in g++'s order", async () => {
  const kind = KINDS["classes"]!;
  const workbench = await Workbench.create();
  for (const sources of batchesOf(kind, 1, 6))
    expect((await compareBatch(workbench, kind, sources, true)).problems).toEqual([]);
});

// For a long run: npm run generated -- containers 200
test.each([true, false])("generated containers and references do what g++'s do, with lifting %s", async (lift) => {
  const kind = KINDS["containers"]!;
  const workbench = await Workbench.create();
  for (const sources of batchesOf(kind, 10, 1))
    expect((await compareBatch(workbench, kind, sources, lift)).problems).toEqual([]);
});

test("a Pro*C class keeps its host variables as members, and what is beyond costs only its statement", async () => {
  const migrated = await migrate({
    "stock.h": `class Stock {
public:
  Stock(const char *depot);
  virtual ~Stock();
  virtual int count();
private:
  EXEC SQL BEGIN DECLARE SECTION;
  char m_depot[9]; EXEC SQL VAR m_depot IS STRING(9);
  int m_count;
  EXEC SQL END DECLARE SECTION;
};`,
    "stock.pc": `#include <stdio.h>
#include <string.h>
#include <sqlca.h>
#include "stock.h"
Stock::Stock(const char *depot) { strcpy(m_depot, depot); EXEC SQL INSERT INTO visit VALUES (:m_depot); }
Stock::~Stock() { EXEC SQL COMMIT WORK; printf("%s closed\\n", m_depot); }
int Stock::count() { EXEC SQL SELECT COUNT(*) INTO :m_count FROM visit WHERE depot = :this->m_depot; return m_count; }
struct Empty : Stock { Empty() : Stock("NONE") {} int count() { return 0; } };
struct Both : Stock, Empty {};
void never(Stock *stock) {
  if (typeid(*stock).name()) { EXEC SQL DELETE FROM visit; }
  Both both;
}
int main() {
  const char *login = "scott/tiger";
  EXEC SQL CONNECT :login;
  try { throw Stock("WEST"); } catch (Stock &thrown) { printf("%d\\n", thrown.count()); }
  Stock *stock = new Empty;
  printf("%d\\n", stock->count());
  delete stock;
}`,
    Makefile: "stock.cpp: stock.pc\n\tproc code=cpp parse=partial iname=stock.pc oname=stock.cpp\n",
  });
  const beyond = migrated.report.findings.filter(({ status }) => status === "unsupported");
  expect(beyond.map(({ rule, line }) => `${rule} ${line}`)).toEqual(
    [9, 11, 12].map((line) => `c/cpp-construct ${line}`),
  );
  expect(migrated.read("src/stock.ts")).toMatch(/class Stock [^]*async count\(\)[^]*class Empty extends Stock/);
  const database = await freshDatabase("CREATE TABLE visit (depot text)");
  const [{ stdout }] = await Promise.all([migrated.run({ database }), migrated.typeCheck()]);
  expect(stdout).toBe("1\nWEST closed\n0\nNONE closed\n");
  expect(await database.query("SELECT depot FROM visit ORDER BY 1")).toEqual([["NONE"], ["WEST"]]);
});

test("a loop that runs ahead rewinds plain objects and containers", async () => {
  const migrated = await migrate({
    "bill.pgcpp": `#include <stdio.h>
#include <map>
#include <vector>
class Bill {
public:
  int lines;
  std::vector<int> paid;
  std::map<int, int> byRest;
  Bill() : lines(0) {}
  void add(int id) { lines++; paid.push_back(id); byRest[id % 3] += id; }
};
int main() {
  EXEC SQL BEGIN DECLARE SECTION;
  int id;
  EXEC SQL END DECLARE SECTION;
  Bill bill;
  EXEC SQL CONNECT TO DEFAULT;
  EXEC SQL DECLARE calls CURSOR FOR SELECT generate_series(1, 400);
  EXEC SQL OPEN calls;
  for (;;) {
    EXEC SQL FETCH calls INTO :id;
    if (sqlca.sqlcode) break;
    EXEC SQL UPDATE account SET calls = calls + 1 WHERE id = :id;
    if (sqlca.sqlcode == 0) bill.add(id);
  }
  printf("%d %d %d %d\\n", bill.lines, (int)bill.paid.size(), bill.paid.back(), bill.byRest[1]);
}`,
  });
  expect(migrated.read("src/bill.ts")).toMatch(/new SortedMap[^]*runAhead\([^]*rewindableClasses\(Bill\)/);
  const ids = Array.from({ length: 400 }, (_, at) => at + 1).filter((id) => id % 97 !== 0);
  const database = await freshDatabase(
    "CREATE TABLE account AS SELECT id, 0 AS calls FROM generate_series(1, 400) id WHERE id % 97 <> 0",
  );
  const sum = ids.filter((id) => id % 3 === 1).reduce((total, id) => total + id);
  expect((await migrated.run({ database })).stdout).toBe(`${ids.length} ${ids.length} 400 ${sum}\n`);
});

test("what would miss a string's text is reported at its line", async () => {
  const { report } = await migrate({
    "main.cpp": `#include <string>
int main() {
  std::string text(8, ' ');
  sprintf((char *)text.data(), "%d", 12);
  text.copy("ab", "c");
  return strlen(strtok((char *)text.c_str(), ","));
}`,
  });
  const stopped = report.findings.filter(({ rule }) => rule === "c/cpp-construct" || rule === "c/type-error");
  expect(stopped.map(({ line }) => line)).toEqual([4, 5]);
});

test("mutated C++ ends in output or a finding", async () => {
  const { stdout, stderr } = await execute([process.execPath, "scripts/fuzz.js", "15"], {
    cwd: PROJECT_ROOT,
    env: { CPP_ONLY: "1" },
  });
  expect({ stdout, stderr }).toEqual({
    stdout: "15 sources and 0 SQL texts: 0 crashes or hangs, 0 distinct\n",
    stderr: "",
  });
});
