import { expect, test } from "@jest/globals";
import { expectSameAsNative, migrate, runNative } from "../support/index.ts";

test("C that is undefined, but works with gcc, goes on working", async () => {
  const { migrated } = await expectSameAsNative({
    "main.c": String.raw`
    #include <ctype.h>
    #include <stdio.h>
    #include <stdlib.h>
    #include <string.h>
    struct node { int key; struct node *next; } last = { 2 }, first = { 1, &last };
    int total;
    static int add_ten(void) { total += 10; return 1; }
    static int bump(int *value) { return ++*value; }
    struct node *find(struct node *at, int key) { if (at->key == key) return at; else find(at->next, key); }
    int checked(int key) { bump(&key); }
    void trim(char *text) { int at = strlen(text) - 1; while (text[at] == ' ') text[at--] = 0; }
    int main(void) {
      char code[] = "abcd", copy[8] = "", *p = code, *blank = strdup("   ");
      int i = 0, n = 1, cells[4] = { 0 };
      while (*p) *p++ = toupper(*p);
      while (code[i]) copy[i++] = code[i];
      printf("%s %s\n", code, copy);
      i = 0; cells[i++] = i; cells[i] = i++;
      i = 0; cells[i++] += cells[i] * 2;
      printf("%d %d %d\n", cells[0], cells[1], cells[2]);
      total = 1; total = total + add_ten(); printf("%d\n", total);
      total = 1; printf("%d\n", total > add_ten());
      total = 1; printf("%d\n", total - add_ten());
      printf("%d\n", n * bump(&n));
      printf("%d %d\n", find(&first, 2)->key, checked(4));
      trim(blank);
      for (i = 0; cells[i] != 77 && i < 4; i++);
      printf("[%s] %d\n", blank, i);
      return 0;
    }`,
  });
  expect(migrated.report.findings.filter(({ rule }) => rule === "c/unsequenced")).toHaveLength(5);
});

test("macros, unions and late definitions see the bytes of what could be lifted", () =>
  expectSameAsNative({
    "main.c": String.raw`
    #include <stdio.h>
    #include <string.h>
    #define IS_BRANCH(row) ((row)->code[1] == 'B')
    struct row { char code[8]; };
    struct debit { int kind, amount; };
    struct any { int kind, first; };
    union message { struct debit *debit; struct any *any; };
    extern char label[];
    void extend(void) { strcat(label, "-x"); }
    char label[40] = "a";
    int main(void) {
      struct row row, *p = &row;
      struct debit debit = { 7, 8 };
      union message message;
      strcpy(row.code, "ABC");
      message.debit = &debit;
      extend();
      printf("%d %d %s\n", IS_BRANCH(p), message.any->first, label);
      return 0;
    }`,
  }));

test("setjmp works in a switch and through a saved jmp_buf, and rarer declarations parse", () =>
  expectSameAsNative({
    "main.c": String.raw`
    #include <setjmp.h>
    #include <stdio.h>
    #include <string.h>
    jmp_buf handler;
    enum { TOP_BIT = 0x80000000 };
    struct point { int x, y; } point = { y: 5 };
    char *(name) = "name", (letters)[3] = "ab";
    int (larger)(int a, int b) { return a > b ? a : b; }
    void inner(void) {
      static int runs;
      jmp_buf outer;
      memcpy(outer, handler, sizeof outer);
      if (!setjmp(handler)) longjmp(handler, 1);
      puts("inner");
      memcpy(handler, outer, sizeof outer);
      if (runs++ < 3) longjmp(handler, 2);
    }
    int main(void) {
      switch (setjmp(handler)) {
        case 0: inner(); break;
        case 2: puts("outer");
      }
      printf("%d %d %s %s %d\n", (int) sizeof TOP_BIT, point.y, name, letters, (larger)(1, 2));
      return 0;
    }`,
  }));

test("words that a missing header defines do not hide the real type", async () => {
  const main = String.raw`
    #include <stdio.h>
    #include "house.h"
    typedef long money;
    EXPORT double rate = 1.5;
    EXPORT const char FAR *name = "name";
    LOCAL money total = 5000000000;
    int FAR PASCAL twice __P((int));
    PRIVATE STATUS count(void) { STATIC int calls; return ++calls; }
    int twice(int n) { return 2 * n; }
    int main(void) {
      LINK link, other;
      link.next = NULL;
      link.next = &other;
      link.next->weight = 3;
      printf("%d\n", link.next->weight);
      count();
      printf("%.1f %s %ld %d %d\n", rate, name, total, twice(TRUE), count());
      return FALSE;
    }`;
  const header = ["EXPORT", "FAR", "PASCAL", "LOCAL static", "PRIVATE static", "STATIC static", "STATUS int"]
    .concat("TRUE 1", "FALSE 0", "LINK struct link { struct link *next; int weight; }")
    .map((macro) => `#define ${macro}\n`);
  const migrated = await migrate({ "main.c": main });
  const native = await runNative({ "main.c": main, "house.h": header.join("") });
  expect(await migrated.run()).toMatchObject({ stdout: native.stdout, status: 0 });
});

test("a missing semicolon is named as the cause", async () => {
  const migrated = await migrate({ "main.c": "int main(void) {\n  int n = 1\n  n++;\n  return n;\n}\n" });
  expect(migrated.report.findings.filter(({ rule }) => rule === "c/syntax-error")).toMatchObject([
    { line: 2, message: expect.stringContaining('";"') },
  ]);
});
