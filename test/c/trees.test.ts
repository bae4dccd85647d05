import { expect, test } from "@jest/globals";
import { migrate } from "../support/index.ts";

test("programs share a file that calls back into each of them", async () => {
  const program = (name: string, limit: number) => `
    #include <stdio.h>
    int limit = ${limit};
    void work(void);
    void greet(long count) { printf("${name} %ld\\n", count); }
    int main(void) { work(); return 0; }`;
  const migrated = await migrate({
    "day/job.c": program("day", 1),
    "night/job.c": program("night", 2),
    "lib/work.c": "extern int limit; void greet(long); void work(void) { greet(limit); }",
  });
  await migrated.build();
  expect(migrated.report.programs.map(({ name }) => name)).toEqual(["day-job", "night-job"]);
  expect((await migrated.run({ program: "day-job" })).stdout).toBe("day 1\n");
  expect((await migrated.run({ program: "night-job" })).stdout).toBe("night 2\n");
});

test("a missing header's types are inferred, and its functions throw until they are written", async () => {
  const migrated = await migrate({
    "main.c": `#include "vendor.h"
      int main(void) {
        MESSAGE first, *last = NULL;
        strcpy(first.text, "hello");
        first.next = &first;
        last = first.next;
        last->next->size = strlen(last->text);
        printf("%s %d\\n", last->text, first.size);
        return vendor_send(last, VENDOR_NOW);
      }`,
  });
  await migrated.build();
  const outcome = await migrated.run();
  expect(outcome.stdout).toBe("hello 5\n");
  expect(outcome.stderr).toMatch(/main\.c:9: .*VENDOR_NOW/);
  expect(migrated.read("src/missing.ts")).toContain("export function vendor_send(");
});

test("a statement that does not parse costs only itself", async () => {
  const migrated = await migrate({
    "bad.c":
      '#include <stdio.h>\nint main(void) {\n  int kept = 1, lost = 2 +;\n  printf("%d", kept);\n  return lost;\n}\n',
    "good.c": '#include <stdio.h>\nint main(void) { puts("fine"); return 0; }\n',
  });
  await migrated.build();
  expect(migrated.outcome.status).toBe(1);
  expect(migrated.report.findings.filter(({ status }) => status === "unsupported")).toMatchObject([
    { rule: "c/syntax-error", file: "bad.c", line: 3 },
  ]);
  expect(migrated.read("src/bad.ts")).toContain("// int kept = 1, lost = 2 +;");
  expect((await migrated.run({ program: "good" })).stdout).toBe("fine\n");
});

test("a null pointer and a write outside its object stop at the legacy line", async () => {
  const migrated = await migrate({
    "null.c": "struct row { int id; } *row;\nint main(void) {\n  return row->id;\n}\n",
    "over.c": "int main(int argc, char **argv) {\n  int cells[2];\n  cells[argc + 1] = 1;\n  return 0;\n}\n",
  });
  for (const program of ["null", "over"]) {
    const { status, stderr } = await migrated.run({ program });
    expect(status).toBe(139);
    expect(stderr).toContain(`${program}.c:3:`);
  }
});

test("a program links what its makefile names, from sub-makes, libraries and generated C, not what lies nearer", async () => {
  const says = (name: string, text: string) => `#include <stdio.h>\nvoid ${name}(void) { puts("${text}"); }\n`;
  const status = "typedef struct { int level; } Status;\nextern Status status;\n";
  const migrated = await migrate({
    Makefile: "export BACKEND = LEDGER\nall:\n\t$(MAKE) -C common/tax\n\t$(MAKE) -C apps/tally\n",
    "apps/tally/Makefile": `tally: o/tally.o\n\t$(CC) -o $@ $^ $(SHARED)/banner.o -L$(SHARED) -ltax
o/tally.o: c/tally.c\n\t$(CC) -D$(BACKEND) -o $@ -c $<
c/tally.c: pc/tally.pc\n\tproc iname=$< oname=$@\n`,
    "apps/tally/c/tally.c": "Keeps the folder",
    "apps/tally/h/status.h": status,
    "apps/tally/pc/tally.pc": `#include "../h/status.h"
      int main(void) {
        status.level = IAPSUCC + 3;
      #ifdef LEDGER
        banner();
      #endif
        tax();
        return 0;
      }`,
    "apps/other/helpers.c": says("banner", "another banner") + says("tax", "another tax"),
    "common/banner/banner.c": says("banner", "shared banner"),
    "common/tax/Makefile": "libtax.a: tax.o\n\t$(AR) rc $@ $^\n",
    "common/tax/status.h": status,
    "common/tax/tax.c": `#include <stdio.h>\n#include "status.h"\nStatus status;\nvoid tax(void) { printf("%d\\n", status.level); }\n`,
  });
  await migrated.build();
  expect([migrated.outcome.status, (await migrated.run()).stdout]).toEqual([0, "shared banner\n3\n"]);
  expect(migrated.read("src/apps/tally/pc/tally.ts")).toContain("status.level = ");
});

test("a second DECLARE of a cursor is a finding in both dialects", async () => {
  const twice = "EXEC SQL DECLARE c CURSOR FOR SELECT a FROM t;\nEXEC SQL DECLARE C CURSOR FOR SELECT b FROM t;\n";
  const { report } = await migrate({ "a.pc": twice, "b.pgc": twice });
  expect(report.findings.filter(({ rule }) => rule === "sql/cursor-declared-twice")).toMatchObject([
    { file: "a.pc", line: 2, status: "differs" },
    { file: "b.pgc", line: 2, status: "differs" },
  ]);
});

test("of several link lists the fullest is taken, and a file that it lacks is a finding", async () => {
  const { report } = await migrate({
    "a_old.mk": "app: app.o\n\tcc -o $@ $^\n",
    "b_new.mk": "app: app.o new/tax.o\n\tcc -o $@ $^\n",
    "app.c": "int main(void) { return tax() + rate(); }\n",
    "tax.c": "int tax(void) { return 1; }\n",
    "new/tax.c": "int tax(void) { return 2; }\n",
    "rate.c": "int rate(void) { return 0; }\n",
  });
  expect(report.programs).toMatchObject([{ sources: ["app.c", "new/tax.c", "rate.c"] }]);
  expect(report.findings.filter(({ rule }) => rule === "source/build-settings").map(({ message }) => message)).toEqual([
    "the program is linked as at b_new.mk:2; a_old.mk:2 links it with other files",
    "rate is taken from rate.c, which b_new.mk:2 does not link",
  ]);
});
