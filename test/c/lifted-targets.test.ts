import { expect, test } from "@jest/globals";
import { expectSameAsNative, type Migrated, migrateAndRun } from "../support/index.ts";

/** The names of what became a string or a plain object. */
const liftedIn = ({ report }: Migrated): string[] =>
  report.findings
    .filter(({ rule, status }) => (rule === "c/text-buffer" || rule === "c/record") && status === "exact")
    .map(({ message }) => message.split(" ")[0]!)
    .sort();

const reasonFor = ({ report }: Migrated, name: string): string | undefined =>
  report.findings.find(({ message }) => message.startsWith(`${name} stays`))?.message;

const SCHEMA = `create table staff (id int, name varchar(30), pay numeric);
  insert into staff values (1, 'Ada', 10.5), (2, 'Much too long a name', null), (3, null, 7);`;

test("a buffer that a function fills becomes a string, unless old bytes could show or its address is kept", async () => {
  const main = String.raw`
    #include <stdio.h>
    #include <stdlib.h>
    #include <string.h>
    #include <time.h>
    char shared[8];
    static char *kept;
    static int digits(char *to, int number) { int n = 0; while (number) { to[n++] = '0' + number % 10; number /= 10; } return n; }
    static void title(char *to, const char *name) { sprintf(to, "Dr %s", name); }
    static void keep(char *text) { kept = text; }
    static void peek(char *to) { strcpy(to, "new"); puts(shared); }
    static void wide(unsigned char *to) { to[0] = 200; printf("%d\n", to[0]); }
    int main(void) {
      char line[8], last[8] = "none", afterwards[8], day[12], fresh[8] = "", reused[8] = "", named[16], held[8], high[4] = "";
      time_t zero = 0;
      int count;
      while (fgets(line, sizeof line, stdin)) { line[strcspn(line, "\n")] = 0; puts(line); strcpy(afterwards, line); }
      fgets(last, sizeof last, stdin);
      if (!fgets(afterwards, sizeof afterwards, stdin)) puts(afterwards);
      strftime(day, sizeof day, "%Y-%m-%d", gmtime(&zero));
      count = digits(fresh, 123);
      digits(reused, 98765); reused[1] = 0; digits(reused, 12);
      title(named, "Who"); title(named, "No");
      keep(held); strcpy(held, "held");
      peek(shared);
      wide((unsigned char *) high);
      printf("%s %s %s %d %s %s %s\n", last, day, fresh, count, reused, named, kept);
      return 0;
    }`;
  const { migrated } = await expectSameAsNative({ "main.c": main }, { stdin: "one\na longer line\n" });
  expect(liftedIn(migrated)).toEqual(["day", "fresh", "last", "line", "named"]);
  expect(reasonFor(migrated, "reused")).toMatch(
    /digits works on its bytes.*main\.c:\d+\); to free it, clear it with memset/,
  );
  expect(migrated.read("src/main.ts")).toContain("while ((line = readLine(stdin, 8)) !== null)");
});

test("ECPG cuts into strings, and leaves numbers, as it did into bytes", async () => {
  const main = String.raw`
    #include <stdio.h>
    #include <string.h>
    EXEC SQL BEGIN DECLARE SECTION;
    struct totals { int count; double sum; };
    struct person { char name[6]; char after[4]; };
    EXEC SQL END DECLARE SECTION;
    int main(void) {
      EXEC SQL BEGIN DECLARE SECTION;
      char name[6] = "start"; varchar whole[8]; int id, found = -1; short flag; double pay = 1;
      struct totals totals; struct person person = { "", "xyz" };
      EXEC SQL END DECLARE SECTION;
      EXEC SQL CONNECT TO testdb;
      memset(&whole, 0, sizeof whole);
      for (id = 0; id < 5; id++) {
        EXEC SQL SELECT id, name, name, pay INTO :found, :name:flag, :whole, :pay FROM staff WHERE id = :id;
        printf("%ld %d [%.6s] %d %d [%.8s] %g\n", sqlca.sqlcode, found, name, id ? flag : 0, whole.len, whole.arr, pay);
      }
      EXEC SQL SELECT count(*), sum(pay) INTO :totals FROM staff;
      EXEC SQL SELECT name INTO :person.name FROM staff WHERE id = 2;
      printf("%d %g %s\n", totals.count, totals.sum, person.name);
      return 0;
    }`;
  const { migrated, stdout } = await expectSameAsNative({ "main.pgc": main }, { schema: SCHEMA });
  expect(stdout).toContain("Much txyz");
  expect(liftedIn(migrated)).toEqual(["name", "person", "person.after", "totals", "whole"]);
  expect(migrated.read("src/main.ts")).not.toContain(".value");
});

test("a Pro*C row is a plain object, which a handler and the next turn of a loop see as C would", async () => {
  const main = String.raw`
    #include <stdio.h>
    #include <string.h>
    #include <sqlca.h>
    struct member { int id; char name[8]; float pay; } seen, all[3];
    struct flags { short id, name, pay; } flags;
    static void failed(void) { printf("error %d at %d\n", (int) sqlca.sqlcode, seen.id); }
    int main(void) {
      char login[] = "/", full[4];
      int n = 0;
      EXEC SQL CONNECT :login;
      EXEC SQL WHENEVER SQLERROR DO failed();
      EXEC SQL DECLARE c CURSOR FOR SELECT id, name, pay FROM staff ORDER BY id;
      EXEC SQL OPEN c;
      EXEC SQL WHENEVER NOT FOUND DO break;
      for (;;) {
        EXEC SQL FETCH c INTO :seen;
        printf("%d [%s] %g\n", seen.id, seen.name, seen.pay);
        seen.pay = 99;
      }
      printf("%g\n", seen.pay);
      EXEC SQL OPEN c;
      for (;; n++) EXEC SQL FETCH c INTO :all[n]:flags;
      EXEC SQL WHENEVER NOT FOUND CONTINUE;
      all[0].id = 4;
      EXEC SQL INSERT INTO staff VALUES (:all[0]);
      strncpy(full, "four", sizeof full);
      EXEC SQL DELETE FROM staff WHERE name = :full;
      EXEC SQL COMMIT;
      printf("%d %d\n", n, flags.name);
      return 0;
    }`;
  const scenario = { schema: SCHEMA, check: "select name, pay from staff where id = 4" };
  const { migrated, stdout, rows } = await migrateAndRun({ "main.pc": main }, scenario);
  expect(stdout.split("\n")).toEqual([
    "1 [Ada    ] 10.5",
    "error -1405 at 2",
    "2 [Much to] 99",
    "error -1405 at 3",
    "3 [       ] 7",
    "99",
    "error -1480 at 3",
    "3 -1",
    "",
  ]);
  expect(rows).toEqual([["Ada    ", "10.5"]]);
  expect(liftedIn(migrated)).toEqual(["flags", "full", "login", "member", "member.name"]);
});

test("a growing array of pointers leaves its structs plain", async () => {
  const main = String.raw`
    #include <stdio.h>
    #include <stdlib.h>
    #include <string.h>
    struct item { int id; char name[8]; };
    int main(void) {
      struct item **items = calloc(1, sizeof *items);
      char name[8];
      int n;
      for (n = 0; n < 40; n++) {
        items = (struct item **) realloc(items, (n + 2) * sizeof *items);
        items[n] = malloc(sizeof(struct item));
        name[0] = 'a' + n % 26; name[1] = 0;
        items[n]->id = n;
        strcpy(items[n]->name, name);
      }
      printf("%d %s %d\n", items[39]->id, items[27]->name, items[3] == items[3]);
      free(items);
      return 0;
    }`;
  const { migrated } = await expectSameAsNative({ "main.c": main });
  expect(liftedIn(migrated)).toEqual(["item", "item.name"]);
});

test("Microsoft's strcpy_s, strcat_s and sprintf_s write what fits, and stop the program at what does not", async () => {
  const main = String.raw`
    #include <stdio.h>
    #include <string.h>
    int main(void) {
      char text[8], bytes[8];
      strcpy_s(text, sizeof text, "ab"); strcat_s(text, sizeof text, "cd");
      printf("%d\n", sprintf_s(bytes, 6, "%s!", text));
      bytes[1] = 'B';
      puts(bytes); fflush(stdout);
      strcat_s(bytes, 6, "x");
      puts("not reached");
      return 0;
    }`;
  const { stdout, status, migrated } = await migrateAndRun({ "main.c": main });
  expect(stdout).toBe("5\naBcd!\n");
  expect(status).not.toBe(0);
  expect(liftedIn(migrated)).toEqual(["text"]);
});
