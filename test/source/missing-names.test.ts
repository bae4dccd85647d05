import fs from "node:fs";
import path from "node:path";
import { expect, test } from "@jest/globals";
import { ecpg2ts, folderWith, migrate, type Migrated } from "../support/index.ts";

const problems = ({ report }: Migrated): string[] =>
  report.findings
    .filter(({ status }) => status === "unsupported" || status === "differs")
    .map(({ file, line, message }) => `${file}:${line}: ${message}`);

test("a name that a conditional hides is traced to it, and the defines that are named cure it", async () => {
  const files = {
    "site.h": `#ifdef SITE
#define LIMIT 5
#endif
#ifndef LEDGER
#else
#if LEVEL > 1 && defined(AUDIT)
#include "audit.h"
#endif
#endif`,
    "audit.h": "enum { AUDITED = 20 };",
    "main.pgc": `#include "site.h"
EXEC SQL IFDEF HOSTED;
EXEC SQL BEGIN DECLARE SECTION; int id; EXEC SQL END DECLARE SECTION;
EXEC SQL ENDIF;
int tax(void);
void store(void) { EXEC SQL DELETE FROM t WHERE id = :id; }
int limit(void) { return LIMIT; }
int main(void) { return limit() + tax() +
  AUDITED; }`,
    "tax.c": "#if REGION == 3\nint tax(void) { return 100; }\n#endif\n",
  };
  const found = problems(await migrate(files));
  expect(found.map((problem) => problem.replace(/ .*, because/, ""))).toEqual([
    "main.pgc:6: main.pgc:3 has it only under EXEC SQL IFDEF HOSTED; migrate with -DHOSTED",
    "main.pgc:7: site.h:2 has it only under #ifdef SITE; migrate with -DSITE",
    "main.pgc:9: audit.h:1 has it only under the #else of #ifndef LEDGER and #if LEVEL > 1 && defined(AUDIT); migrate with -DLEDGER -DLEVEL=2 -DAUDIT",
  ]);
  const defines = found.join(" ").match(/-D\S+/g) ?? [];
  expect(problems(await migrate(files, defines))).toEqual([
    "main.pgc:8: tax is not defined in the tree, because tax.c:2 has it only under #if REGION == 3; migrate with -DREGION=3",
  ]);
  expect((await (await migrate(files, [...defines, "-DREGION=3"])).run()).status).toBe(125);
});

test("an undefined macro that breaks a declaration is named at what goes missing by that", async () => {
  const migrated = await migrate({
    "row.h": "typedef struct { char name[NAME_LEN]; } Row;\n",
    "proto.h": "#ifdef ANSI\n#define PROTO(x) x\n#endif\nlong rate PROTO((void));\n",
    "row.c": '#include "row.h"\nRow row;\n',
    "rate.c": '#include "proto.h"\n',
    "tax.c": "int CALLBACK tax(void) { return 1; }\n",
    "main.c": "int main(void) { return tax(); }\n",
  });
  const callback =
    "the declaration at tax.c:1 needs the macro CALLBACK, which nothing defines; migrate with -DCALLBACK=";
  const causes = problems(migrated).map((problem) => problem.replace(/ .*, because/, ""));
  expect([...new Set(causes)]).toEqual([
    `main.c:1: ${callback}`,
    "proto.h:4: the declaration at proto.h:4 needs the macro PROTO, and proto.h:2 has it only under #ifdef ANSI; migrate with -DANSI",
    "row.c:2: the declaration at row.h:1 needs the macro NAME_LEN, which nothing defines; migrate with -DNAME_LEN=<its value>",
    "row.h:1: the declaration at row.h:1 needs the macro NAME_LEN, which nothing defines; migrate with -DNAME_LEN=<its value>",
    `tax.c:1: ${callback}`,
  ]);
});

test("no define is named where none cures", async () => {
  const migrated = await migrate({
    "main.c": `#ifdef WIN32
#include <windows.h>
static void use(void) { total = 1; }
#endif
#ifdef DEBUG
static void trace(void) { send_mail(); }
#endif
int main(void) {
  old();
  send_mail();
  return total;
}`,
    "old.c": "#if 0\nvoid old(void) {}\n#define send_mail()\nint f(void) {\nreturn total;\n}\n#endif\n",
    "other.c": "#ifdef MAIL\nvoid send_mail(void) {}\n#endif\nint main(void) { return 0; }\n",
  });
  expect(problems(migrated)).toEqual([
    "main.c:9: old is not defined in the tree, because old.c:2 has it only under #if 0",
    "main.c:10: send_mail is not defined in the tree",
    "main.c:11: total is not declared",
  ]);
});

test("a baseline knows a finding whatever its cause", async () => {
  const cwd = folderWith({ "src/main.c": "int main(void) { return tax(); }\n" });
  await ecpg2ts(["report", "src", "--baseline", "known.json", "--update-baseline"], { cwd });
  fs.writeFileSync(path.join(cwd, "src/tax.c"), "#ifdef TAX\nint tax(void) { return 0; }\n#endif\n");
  expect((await ecpg2ts(["report", "src"], { cwd })).stdout).toContain("-DTAX");
  expect((await ecpg2ts(["report", "src", "--baseline", "known.json"], { cwd })).status).toBe(0);
});
