import { expect, test } from "@jest/globals";
import { migrate } from "../support/index.ts";

/** For each function, whether its INSERT may go ahead, and what stands between that and the COMMIT. */
type Sequences = Record<string, [ahead: boolean, between: string, handler?: string]>;

const HEAD = `#include <stdio.h>
#include <string.h>
EXEC SQL INCLUDE sqlca;
#define TWICE(x) ((x) * 2)
#define SHARE(whole, parts) ((whole) / (parts))
#define TOUCHED(area) ((area)->sqlerrd[2] > 0)
int total; void notify(void); static int twice(int n) { return 2 * n; }
static int pick(char *from, int at) { return from[at]; }
static int rest(unsigned n, int range) { return n % range; }
__typeof__(sqlca) *status; void watch(void) { status = &sqlca; puts(sqlca.sqlerrm.sqlerrmc); }
`;

async function expectAhead(file: string, head: string, sequences: Sequences): Promise<void> {
  const names = Object.keys(sequences);
  const functions = Object.entries(sequences).map(
    ([name, [, between, handler = ""]]) =>
      `int ${name}(int n, int *out) { char text[20]; EXEC SQL WHENEVER SQLERROR GOTO failed; ` +
      `EXEC SQL INSERT INTO t VALUES (:n); ${between} EXEC SQL COMMIT; return 0; failed: ${handler} return -1; }`,
  );
  const { report } = await migrate({ [file]: `${head}${functions.join("\n")}\n` });
  const first = head.split("\n").length;
  const ahead = report.findings.flatMap(({ rule, line }) => (rule === "sql/send-ahead" ? names[line - first] : []));
  expect(ahead).toEqual(names.filter((name) => sequences[name]![0]));
}

test.each(["ahead.pgc", "ahead.pc"])("in %s, a statement goes ahead only where nothing can tell", (file) =>
  expectAhead(file, HEAD, {
    adjacent: [true, ""],
    quiet_code: [true, 'n++; sprintf(text, "%d", twice(n) + TWICE(n) + *out); n = strspn(text, "1");'],
    prints: [false, 'puts("saved");'],
    reads_sqlca: [false, "n = sqlca.sqlerrd[2];"],
    reads_sqlca_by_pointer: [false, "n = status->sqlerrd[2];"],
    reads_sqlca_in_macro: [false, "n = TOUCHED(status);"],
    copies_sqlca: [false, "memcpy(text, status, 20);"],
    calls_unknown: [false, "notify();"],
    returns: [false, "if (n) return 1;"],
    writes_through_pointer: [false, "*out = 1;"],
    divides: [false, "n = 10 / n;"],
    divides_in_macro: [false, "n = SHARE(10, n);"],
    divides_by_constant: [true, "n = SHARE(n, 4) + rest(n, 7);"],
    divides_by_either: [false, "n = rest(n, 7) + rest(7, n);"],
    runs_off_array: [false, "for (n = 0; ; n++) { text[n] = 0; EXEC SQL DELETE FROM t; }"],
    walks_off_array: [false, "for (;;) { n += *out++; EXEC SQL DELETE FROM t; }"],
    subscript_it_checked: [false, "n = text[n];"],
    subscript_in_callee: [false, "n = pick(text, n);"],
    subscript_bounded: [true, "for (n = 0; n < 20; n++) text[n] = pick(text, n) + pick(text, 3) + text[total % 20];"],
    changes_global: [false, "total++;"],
    handler_reads_it: [false, "n++;", 'printf("%d", n);'],
    handler_reads_it_in_macro: [false, "n++;", 'printf("%d", TWICE(n));'],
    handler_reads_other: [true, "n++;", 'printf("%s", text);'],
    other_handler: [false, "EXEC SQL WHENEVER SQLERROR STOP;"],
  }),
);

test.each([
  ["ahead.pgc", "long *rows; void keep(void) { rows = &sqlca.sqlerrd[2]; }"],
  ["ahead.pgc", "char *rows; void keep(void) { rows = sqlca.sqlstate; }"],
  ["ahead.pc", "int *rows; void keep(void) { rows = (int *) &sqlca + 26; }"],
])("in %s, a pointer may lead into sqlca after `%s`", (file, keeping) =>
  expectAhead(file, `${HEAD}${keeping}\n`, { adjacent: [true, "n++;"], reads_it: [false, "n = *rows;"] }),
);

test.each(["main.pgc", "main.pc"])(
  "in %s, a COMMIT goes ahead only in a loop that does nothing visible",
  async (file) => {
    const turns = {
      quiet: "n += 2;",
      prints: 'puts("saved");',
      reads_sqlca: "n = sqlca.sqlerrd[2];",
      leaves: "if (n) return 1;",
    };
    const functions = Object.entries(turns).map(
      ([name, turn]) =>
        `int ${name}(int n) { EXEC SQL WHENEVER SQLERROR GOTO failed; while (n < 9) { ` +
        `EXEC SQL INSERT INTO t VALUES (:n); EXEC SQL COMMIT; ${turn} } ` +
        "EXEC SQL COMMIT; EXEC SQL ROLLBACK; return 0; failed: return -1; }",
    );
    const { read } = await migrate({ [file]: `${HEAD}${functions.join("\n")}\n` });
    const marks = read("src/main.ts")
      .split("export async function")
      .slice(1)
      .map((code) => code.match(/ahead(`INSERT|\.commit)/g)?.length);
    expect(marks).toEqual([2, 1, 1, 1]);
  },
);

test.each(["signal", "sigset"])("no COMMIT goes ahead in a tree that calls %s", async (name) => {
  const source = `#include <signal.h>
    static void stop(int number) { EXEC SQL ROLLBACK; }
    int main(void) { int n = 0; ${name}(SIGTERM, stop); EXEC SQL WHENEVER SQLERROR STOP;
      while (n < 9) { EXEC SQL SELECT count(*) INTO :n FROM t; EXEC SQL COMMIT; }
      EXEC SQL DISCONNECT; return 0; }\n`;
  const code = (await migrate({ "main.pgc": source })).read("src/main.ts");
  expect(code.match(/(ahead)?\.commit\(\)/g)).toEqual([".commit()"]);
});
