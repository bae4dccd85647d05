import { beforeAll, expect, test } from "@jest/globals";
import { ecpgRules } from "../../rules/ecpg/index.ts";
import { sqlRules } from "../../rules/sql/index.ts";
import { migrate, type Migrated } from "../support/index.ts";

const inMain = (...lines: string[]): string =>
  ["#include <stdio.h>", "int main(void) { int id = 0; char name[9];", ...lines, "return 0; }", ""].join("\n");

/** For each function, whether its INSERT may go ahead, and what stands between that and the COMMIT. */
const SEQUENCES: Record<string, [ahead: boolean, between: string, handler?: string]> = {
  adjacent: [true, ""],
  quiet_code: [true, 'n++; sprintf(text, "%d", twice(n));'],
  prints: [false, 'puts("saved");'],
  reads_sqlca: [false, "n = sqlca.sqlerrd[2];"],
  calls_unknown: [false, "notify();"],
  returns: [false, "if (n) return 1;"],
  writes_through_pointer: [false, "*out = 1;"],
  divides: [false, "n = 10 / n;"],
  changes_global: [false, "total++;"],
  handler_reads_it: [false, "n++;", 'printf("%d", n);'],
  handler_reads_other: [true, "n++;", 'printf("%s", text);'],
  other_handler: [false, "EXEC SQL WHENEVER SQLERROR STOP;"],
};

let migrated: Migrated;

beforeAll(async () => {
  const functions = Object.entries(SEQUENCES).map(
    ([name, [, between, handler = ""]]) =>
      `int ${name}(int n, int *out) { char text[20]; EXEC SQL WHENEVER SQLERROR GOTO failed; ` +
      `EXEC SQL INSERT INTO t VALUES (:n); ${between} EXEC SQL COMMIT; return 0; failed: ${handler} return -1; }`,
  );
  const head = "#include <stdio.h>\nint total; void notify(void); static int twice(int n) { return 2 * n; }\n";
  migrated = await migrate({
    "ahead.pgc": `${head}${functions.join("\n")}\n`,
    "good.pgc": inMain(
      "EXEC SQL SELECT upper(name) INTO :name /* who */",
      "           FROM customers c JOIN orders o USING (id)",
      "          WHERE id = :id;",
      "EXEC SQL CONNECT TO sales USER clerk USING tiger;",
    ),
    "syntax.pgc": inMain("EXEC SQL UPDATE t SET a = :id", "  WHERE AND b;"),
    "undeclared.pgc": inMain("EXEC SQL DELETE FROM t WHERE id = :missing;"),
    "cursor.pgc": inMain("EXEC SQL OPEN never_declared;"),
    "type.pgc": inMain("EXEC SQL EXECUTE IMMEDIATE :id;"),
  });
});

const findingsOf = (file: string) => migrated.report.findings.filter((finding) => finding.file === file);

test.each([
  ["syntax.pgc", "sql/syntax-error", 4, 9, 'syntax error at or near "AND"'],
  ["undeclared.pgc", "sql/undeclared-host-variable", 3, 35, 'the host variable "missing" is not declared'],
  ["cursor.pgc", "sql/syntax-error", 3, 15, 'the cursor "never_declared" is not declared'],
  ["type.pgc", "ecpg/host-type", 3, 28, 'the host variable "id" is int, and must be a string'],
])("%s fails with its cause and place", (file, rule, line, column, message) => {
  expect(findingsOf(file).find((finding) => finding.status === "unsupported")).toMatchObject({
    rule,
    line,
    column,
    message,
  });
  expect(migrated.report.files).toContainEqual(expect.objectContaining({ path: file, status: "failed" }));
});

test("SQL stays as it was written, and has no line numbers where no message is read", () => {
  expect(migrated.read("src/good.ts")).toMatch(
    /await sql`SELECT upper\(name\) INTO \$\{name\} \/\* who \*\/\n {5}FROM customers c JOIN orders o USING \(id\)\n {4}WHERE id = \$\{id\}`;/,
  );
});

test("a password is noted, and is not repeated in the findings", () => {
  expect(findingsOf("good.pgc").map(({ rule }) => rule)).toContain("sql/password-in-source");
  expect(
    findingsOf("good.pgc")
      .map(({ message }) => message)
      .join(),
  ).not.toContain("tiger");
});

test("a statement goes ahead only where nothing can tell", () => {
  const lines = findingsOf("ahead.pgc").flatMap(({ rule, line }) => (rule === "sql/send-ahead" ? line : []));
  const names = Object.keys(SEQUENCES);
  expect(lines.map((line) => names[line - 3])).toEqual(names.filter((name) => SEQUENCES[name]![0]));
});

test("each rule's example yields a finding of that rule", async () => {
  const rules = [...sqlRules, ...ecpgRules];
  const files = rules.flatMap(({ example }, i) =>
    Object.entries(example.files).map(([name, text]) => [`${i}/${name}`, text] as const),
  );
  const { findings } = (await migrate(Object.fromEntries(files))).report;
  const missed = rules.filter(
    ({ id }, i) => !findings.some(({ rule, file }) => rule === id && file.startsWith(`${i}/`)),
  );
  expect(missed.map(({ id }) => id)).toEqual([]);
});
