import { test } from "@jest/globals";
import { expectSameAsNative } from "../support/index.ts";

const same = (main: string, others = {}) => expectSameAsNative({ "main.c": main, ...others }, { typeCheck: true });

test("arguments and compound assignments are evaluated in gcc's order", () =>
  same(String.raw`
    #include <stdio.h>
    static int counter, total = 1;
    static int next(void) { return ++counter; }
    static int bump(int *value) { return ++*value; }
    static int reset(void) { total = 100; return 5; }
    int main(void) {
      int n = 0, cells[4] = { 0 }, at = 0;
      unsigned char narrow[2] = { 255, 0 }, *p = narrow;
      printf("%d %d %d\n", next(), next(), counter);
      printf("%d %d\n", n, bump(&n));
      total += reset();
      cells[at++] += 7;
      printf("%d %d %d\n", total, cells[0], at);
      n = ++*p++;
      printf("%d %d\n", n, (int) (p - narrow));
      return 0;
    }`));

test("function pointers survive casts, integers, memcpy and K&R declarations", () =>
  same(String.raw`
    #include <stdio.h>
    #include <stdlib.h>
    #include <string.h>
    struct row { long id; char name[8]; };
    struct handler { int (*run)(); struct handler *next; };
    static int by_id(struct row *a, struct row *b) { return a->id - b->id; }
    static int show(struct row *row, long extra) { return printf("%s %ld\n", row->name, row->id + extra); }
    int main(void) {
      struct row rows[] = { { 3, "c" }, { 1, "a" }, { 2, "b" } };
      struct handler first = { show, &first }, copy;
      long address = (long) show;
      qsort(rows, 3, sizeof rows[0], (int (*)(const void *, const void *)) by_id);
      memcpy(&copy, &first, sizeof copy);
      copy.next->run((void *) &rows[0], 10L);
      ((int (*)(void *, long)) address)(rows + 2, 1);
      printf("%d %d\n", copy.run == (int (*)()) show, copy.run == (int (*)()) by_id);
      return 0;
    }`));

test("jumps into loops, across declarations and out of nested switches", () =>
  same(String.raw`
    #include <stdio.h>
    static void duff(int count) {
      int rounds = (count + 2) / 3;
      switch (count % 3) {
        case 0: do { putchar('a');
        case 2: putchar('b');
        case 1: putchar('c'); } while (--rounds > 0);
      }
    }
    int main(void) {
      int i;
      for (i = 0; i < 5; i++) {
        int tries = 0;
      retry:
        if (i == 1) continue;
        if (i == 4) break;
        switch (i) { case 2: if (++tries < 3) goto retry; break; default: goto skip; }
        int seen = tries * 2;
        printf("%d", seen);
      skip:
        seen = i;
        duff(seen + 1);
      }
      return 0;
    }`));

test("a loop after exit(), and comparisons that cannot hold, still type-check", () =>
  same(String.raw`
    #include <stdio.h>
    #include <stdlib.h>
    #define DEBUG 0
    int status;
    static void change(void) { status = 2; }
    int main(void) {
      int kind = 1;
      if (status != 0) return 1;
      change();
      if (status == 2 && DEBUG == 0) puts("changed");
      if (kind == 1) { if (kind == 2) puts("never"); }
      exit(0);
      while (kind--) puts("dead");
    }`));

test("macros keep their meaning, whether or not they become functions", () =>
  same(String.raw`
    #include <stdio.h>
    #define MAX(a, b) ((a) > (b) ? (a) : (b))
    #define CLAMP(x) MAX(x, 0)
    #define TWICE(x) x + x
    #define FIRST(p, fallback) ((p) ? (fallback) : 0)
    #define COUNT (sizeof items / sizeof items[0])
    int main(void) {
      int i = 3, *none = 0, items[5];
      unsigned u = 1;
      double d = 2.5;
      printf("%d %f %u %d\n", MAX(i, 2), MAX(d, i), MAX(u, -i), CLAMP(-i));
      printf("%d %d %d\n", TWICE(i) * 2, FIRST(none, *none), (int) COUNT);
      d = MAX(i++, 2);
      { char items[9]; printf("%d %d\n", i, (int) COUNT); }
      return 0;
    }`));

test("files may disagree about a declaration, and initialise from each other", () =>
  same(
    String.raw`
    #include <stdio.h>
    struct pair { int low, high; };
    extern unsigned char flags[];
    extern int other;
    int mine = 4, *to_other = &other;
    int sum(struct pair *), peek();
    int main(void) {
      struct pair pair = { 1, 2 };
      other++;
      printf("%d %d %d %d\n", sum(&pair), flags[0], *to_other, peek());
      return 0;
    }`,
    {
      "other.c": `
        struct pair { int a; int b; };
        extern int mine;
        char flags[2] = { -1 };
        int other = 9, *to_mine = &mine;
        int sum(struct pair *pair) { return pair->a + pair->b; }
        int peek(void) { return *to_mine; }`,
    },
  ));

test("layouts, bit-fields, flexible arrays and negative zero", () =>
  same(String.raw`
    #include <stddef.h>
    #include <stdio.h>
    #pragma pack(push, 1)
    struct packed { char tag; int value; };
    #pragma pack(pop)
    struct flags { unsigned a : 3; int : 0; int b : 4; union { short half; char byte; }; long wide : 40; };
    struct list { int count; short items[]; } list = { 2, { 7, 8 } };
    int main(int argc, char **argv) {
      struct flags flags = { 9, 8, { 0x1234 }, -1 };
      int zero = -argc % 1, then = 1;
      printf("%zu %zu %zu\n", sizeof(struct packed), sizeof flags, offsetof(struct flags, half));
      printf("%d %d %d %ld %d\n", flags.a, flags.b, flags.byte, (long) flags.wide, (flags.a = 10) - 3 < 0);
      printf("%d %.1f %d\n", list.items[1], zero * 1.0, _Generic((signed char) then, char: 1, default: 2));
      return 0;
    }`));

test("what the head of a statement declares ends with it, and __has_include takes a macro", () =>
  same(String.raw`
    #include <stdio.h>
    #define HEADER <stdio.h>
    enum { depth };
    int main(void) {
      if (sizeof(enum { depth = 1 })) printf("%d", depth);
      switch (sizeof(enum { depth = 2 })) { default: printf("%d", depth); }
      while (!sizeof(enum { depth = 3 }));
      do printf("%d", depth); while (!sizeof(enum { depth = 4 }));
    #if __has_include(HEADER) && defined __has_include_next && !__has_include_next("absent.h")
      printf("%d\n", depth);
    #endif
      return 0;
    }`));
