import { expect, test } from "@jest/globals";
import { expectSameAsNative, migrate, type Migrated } from "../support/index.ts";

const doubts = ({ report }: Migrated): string[] =>
  report.findings
    .filter(({ status }) => status === "differs" || status === "unsupported")
    .map(({ file, line, message }) => `${file}:${line}: ${message}`);

test("constructors and destructors run by priority, around main and its exit handlers", async () => {
  const { migrated } = await expectSameAsNative({
    Makefile: "main: main.o audit.o\n\t$(CC) -o main main.o audit.o\n",
    "audit.c": String.raw`
      #include <stdio.h>
      #include <unistd.h>
      [[gnu::constructor(101)]] static void open_audit(void) { usleep(1); puts("audit opened"); }
      [[gnu::destructor(101)]] static int close_audit(void) { usleep(1); return puts("audit closed"); }`,
    "banner.h": '__attribute__((__constructor__(300))) static void banner(void) { puts("banner"); }',
    "main.c": String.raw`
      #include <stdio.h>
      #include <stdlib.h>
      #include <string.h>
      #include "banner.h"
      static char code[8];
      static long rate;
      static void both(void) __attribute__((constructor(100 + 100), destructor)), plain(void);
      static void both(void) { puts("both"); }
      static void plain(void) { puts("exit handler"); }
      static void __attribute__((constructor)) load(int argc, char **argv) { rate = 1L << (53 + argc); strcpy(code, "abcdef"); }
      __attribute__((destructor)) void last_defined(void) { printf("%ld\n", rate + 1); }
      [[constructor]] void ignored(void) { puts("never"); }
      int main(void) {
        strncpy(code, "xyz", 2);
        puts(code);
        atexit(plain);
        exit(3);
      }`,
  });
  expect(doubts(migrated)).toEqual([]);
});

test("attributes in double brackets stand wherever gcc takes them", () =>
  expectSameAsNative({
    "main.c": String.raw`
      #include <stdio.h>
      #include <stdlib.h>
      struct [[gnu::packed]] tight { char tag; [[deprecated("use [tag]")]] int old; };
      struct [[packed]] loose { char tag; int value; };
      enum colour { RED [[deprecated]], GREEN };
      [[nodiscard, gnu::noinline]] static int pick([[maybe_unused]] int spare, int n) {
        switch (n) { case 0: n += 5; [[fallthrough]]; default: n++; }
        return n;
      }
      [[noreturn]] static void finish(int n) { exit(n); }
      int main(void) {
        [[maybe_unused]] int cells [[gnu::unused]] [2] = { 1, 0 };
        printf("%zu %zu %d\n", sizeof(struct tight), sizeof(struct loose), pick(GREEN, cells[cells[0]]));
        finish(4);
      }`,
  }));

test("packing and alignment give gcc's layout, also to a header that is included twice", () =>
  expectSameAsNative({
    "record.h": "struct HOW NAME { char kind; long cents; };",
    "main.c": String.raw`
      #include <stdalign.h>
      #include <stddef.h>
      #include <stdio.h>
      #include <string.h>
      #define HOW
      #define NAME before
      #include "record.h"
      #pragma pack(push, 2)
      #undef NAME
      #define NAME on_tape
      #include "record.h"
      struct limited { char kind; long cents __attribute__((aligned(16))); };
      #pragma pack(pop)
      #undef NAME
      #define NAME after
      #include "record.h"
      typedef long loose_long __attribute__((aligned(2)));
      typedef int wide_int __attribute__((aligned(32)));
      enum __attribute__((packed)) small { LOW, HIGH = 200 };
      enum middling { UNDER = -1, OVER = 200 } __attribute__((packed));
      struct member { char kind; long cents __attribute__((packed)), next; };
      struct aligned { char kind; alignas(16) short cents, next; char last __attribute__((aligned)); };
      struct by_type { char kind; alignas(double) char cents; };
      struct typed { char kind; loose_long cents; wide_int next; };
      struct whole { char kind; short cents; } __attribute__((aligned(64)));
      struct nested { char kind; struct whole inner; char cents; };
      struct both { char kind; long cents __attribute__((aligned(4))); } __attribute__((packed));
      struct enums { enum small kind; enum middling cents; };
      struct bits { char kind; int a : 30 __attribute__((packed)), b : 3 __attribute__((aligned(8))); char cents; };
      alignas(int __attribute__((aligned(32)))) char buffer[3];
      #define SHOW(tag) { \
        struct tag rows[2]; \
        memset(rows, 0, sizeof rows); \
        rows[1].cents = 7; \
        printf(#tag " %zu %zu %zu", sizeof rows[0], alignof(struct tag), offsetof(struct tag, cents)); \
        printf(" %d\n", (int) ((char *) memchr(rows, 7, sizeof rows) - (char *) rows)); }
      int main(void) {
        SHOW(before) SHOW(on_tape) SHOW(after) SHOW(limited) SHOW(member) SHOW(aligned) SHOW(by_type)
        SHOW(typed) SHOW(whole) SHOW(nested) SHOW(both) SHOW(enums) SHOW(bits)
        printf("%zu %zu\n", __alignof__(buffer), sizeof buffer);
        return 0;
      }`,
  }));

const WEAK_DEFAULTS = String.raw`
  #include <stdio.h>
  __attribute__((weak)) const char *site(void) { return "default"; }
  #pragma weak fee
  int fee(int n) { return n; }
  __attribute__((weak)) int rate = 1, days = 30;
  extern void hook(void) __attribute__((weak));
  void show(void) {
    if (hook) hook();
    printf("%s %d %d %d\n", site(), fee(2), rate, days);
  }`;

test("a weak definition yields to another, in its own file too", async () => {
  const { migrated } = await expectSameAsNative({
    Makefile: "main: main.o defaults.o site.o\n\t$(CC) -o main main.o defaults.o site.o\n",
    "defaults.c": WEAK_DEFAULTS,
    "site.c": 'const char *site(void) { return "north"; }\nint fee(int n) { return 9 * n; }\nint rate = 20;\n',
    "main.c": "void show(void);\nint fee(int);\nint main(void) { show(); return fee(1); }\n",
  });
  expect(doubts(migrated)).toEqual([]);
});

test("each program that shares a weak function gets its own, and what cannot be kept is reported", async () => {
  const migrated = await migrate({
    "defaults.c": WEAK_DEFAULTS,
    "north.c": 'void show(void);\nconst char *site(void) { return "north"; }\nint main(void) { show(); }\n',
    "plain.c": "void show(void);\n__attribute__((weak)) int days = 30;\nint main(void) { show(); }\n",
    "stray.c": "int fee(int n) { return 0; }\n__attribute__((constructor)) static void start(void) {}\n",
  });
  await migrated.build();
  expect((await migrated.run({ program: "north" })).stdout).toBe("north 2 1 30\n");
  expect((await migrated.run({ program: "plain" })).stdout).toBe("default 2 1 30\n");
  expect(doubts(migrated)).toEqual([
    "defaults.c:5: fee is weak, and stray.c defines it, and is in no program",
    "defaults.c:6: days is weak, and so is that of plain.c; the order of linking chose between them",
    "plain.c:2: days is weak, and so is that of defaults.c; the order of linking chose between them",
    "stray.c:2: start runs before main, but no program links this file",
  ]);
});
