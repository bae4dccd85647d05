import { beforeAll, expect, test } from "@jest/globals";
import { ecpgRules } from "../../rules/ecpg/index.ts";
import { sqlRules } from "../../rules/sql/index.ts";
import { migrate, type Migrated } from "../support/index.ts";

const inMain = (...lines: string[]): string =>
  ["#include <stdio.h>", "int main(void) { int id = 0; char name[9];", ...lines, "return 0; }", ""].join("\n");

let migrated: Migrated;

beforeAll(async () => {
  migrated = await migrate({
    "good.pgc": inMain(
      "EXEC SQL SELECT upper(name) INTO :name /* who */",
      "           FROM customers c JOIN orders o USING (id)",
      "          WHERE id = :id;",
      "EXEC SQL CONNECT TO sales USER clerk USING tiger;",
    ),
    "settings.pgc": inMain(
      "EXEC SQL CONNECT TO tcp:postgresql://db/sales?connect_timeout=5&keepalives_count=3;",
      "EXEC SQL CONNECT TO 'unix:postgresql://localhost/sales?requirepeer=postgres';",
      "EXEC SQL CONNECT TO 'unix:postgresql://localhost/sales?keepalives_count=3';",
      "EXEC SQL CONNECT TO 'tcp:postgresql://db/sales?channel_binding=require';",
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

test("SQL keeps its words and comments, and has no line numbers where no message is read", () => {
  expect(migrated.read("src/good.ts")).toMatch(
    /await sql`SELECT upper\(name\) INTO \$\{chars\(9\)\} \/\* who \*\/\n {4}FROM customers c JOIN orders o USING \(id\)\n {4}WHERE id = \$\{id\}`;/,
  );
});

test("a connection setting that the runtime will refuse is reported", () => {
  expect(findingsOf("settings.pgc").filter(({ status }) => status === "differs")).toMatchObject([
    { rule: "ecpg/connect-setting", line: 3, message: expect.stringMatching(/^keepalives_count=3 cannot be/) },
    { rule: "ecpg/connect-setting", line: 4, message: expect.stringMatching(/^requirepeer cannot be/) },
  ]);
});

test("a password is noted, and is not repeated in the findings", () => {
  expect(findingsOf("good.pgc").map(({ rule }) => rule)).toContain("sql/password-in-source");
  expect(
    findingsOf("good.pgc")
      .map(({ message }) => message)
      .join(),
  ).not.toContain("tiger");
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
