import path from "node:path";
import { describe, expect, test } from "@jest/globals";
import { mustExecute } from "../support/index.ts";
import { read } from "./read-tree.ts";

type Tree = Record<string, string>;

const sources = (...names: string[]): Tree => Object.fromEntries(names.map((name) => [name, "int x;\n"]));

/** The defines with which `make -n` compiles each source, by the source's name. */
async function definesByMake(root: string): Promise<Record<string, string[]>> {
  const { stdout } = await mustExecute(["make", "-n"], { cwd: root });
  const commands = stdout.split("\n").filter((line) => line.startsWith("cc "));
  return Object.fromEntries(
    commands.flatMap((line) => {
      const words = line.split(/\s+/);
      const defines = words.filter((word) => word.startsWith("-D")).map((word) => word.slice(2));
      return words.filter((word) => word.endsWith(".c")).map((word) => [path.basename(word), defines.toSorted()]);
    }),
  );
}

const BUILDS: Record<string, Tree> = {
  "exported variables": {
    Makefile: `export A = -DA=$(LATE)
B := -DB
HIDDEN = -DHIDDEN
export B GONE OWN KEPT
GONE = -DGONE
unexport GONE
OWN = -DTOP
KEPT = -DKEPT
LATE = late
export CFLAGS = -DOUTER
all:
\t$(MAKE) -C one
\tcd two && EXTRA=-DEXTRA $(MAKE) -f two.mk
`,
    "one/Makefile": `OWN = -DOWN\nKEPT ?= -DLOST\nCFLAGS += $(A) $(B) $(HIDDEN) $(GONE) $(OWN) $(KEPT)\na: a.c\n\t$(CC) $(CFLAGS) -o $@ $<\n\t$(MAKE) -C deep\n`,
    "one/deep/Makefile": "all: c.o\n",
    "two/two.mk": "CPPFLAGS = $(EXTRA) $(B)\nb: b.o\n",
    ...sources("one/a.c", "two/b.c", "one/deep/c.c"),
  },
  "a bare export, loops and folders as targets": {
    Makefile: `export
SITE = 7
LOOPED = one two
.PHONY: three
all: three
\t@for d in $(LOOPED); do \\
\t  (cd $$d; $(MAKE) PART=$$d) || exit 1; \\
\tdone
three:
\t$(MAKE) -C $@ RULES=$(CURDIR)/rules.mk
`,
    "rules.mk": "CFLAGS = -DRULES -DSITE=$(SITE)\n",
    "one/Makefile": "PART = lost\nCFLAGS = -DPART=$(PART) -DSITE=$(SITE)\nall: a.o\n",
    "two/Makefile": "override PART += -DMORE\nCFLAGS = -DPART=$(PART)\nall: b.o\n",
    "three/Makefile": "all: c.o\ninclude $(RULES)\n",
    ...sources("one/a.c", "two/b.c", "three/c.c"),
  },
  "goals with their own command lines": {
    Makefile: "all:\n\t$(MAKE) -C app a SITE=1\n\t$(MAKE) -C app b SITE=2\ndebug:\n\t$(MAKE) all CFLAGS=-DDEBUG\n",
    "app/Makefile": "CFLAGS = -DSITE=$(SITE)\nb: b.o\na: a.o\n",
    ...sources("app/a.c", "app/b.c"),
  },
  "target-specific variables": {
    Makefile: `CFLAGS = -DBASE
WHEN = early
all: first second sub
debug: CFLAGS += -DDEBUG
debug: first.o shared.o
all: CFLAGS += -DALL
first: CFLAGS += -DFIRST
first: private CPPFLAGS = -DPRIVATE
first: first.o libx.a
\t$(CC) -o $@ $^
libx.a: shared.o
\tar rc $@ $^
second: CFLAGS := -DWHEN=$(WHEN)
second: CPPFLAGS ?= -DUNSET
second: second.o shared.o own.o test_a.o
own.o: CFLAGS += -DOWN
test_%.o: CFLAGS += -DTEST
%.o: CPPFLAGS += -DOBJECT
WHEN = late
.PHONY: sub
sub: export MODE = -DMODE
sub:
\t$(MAKE) -C sub
`,
    "sub/Makefile": "CFLAGS = $(MODE)\nall: inner.o\n",
    ...sources("first.c", "second.c", "shared.c", "own.c", "test_a.c", "sub/inner.c"),
  },
  "pattern rules, VPATH and flavours": {
    Makefile: `NOW := -DNOW
NOW += -DTHEN=$(LATER)1
LATER = 2
VPATH = lib
vpath %.c extra
app: fast/a.o safe/b.o c.o d.o e.o
\t$(CC) -o $@ $^
safe/%.o: src/%.c
\t$(CC) -DSAFE -DIN_$(@D) -c $< -o $@
fast/%.o: src/%.c
\t$(CC) -DFAST -DSTEM=$* -c $< -o $@
e.o: %.o: %.c
\t$(CC) -DSTATIC_$* -c $<
.c.o:
\t$(CC) $(NOW) -c $<
`,
    ...sources("src/a.c", "src/b.c", "lib/c.c", "extra/d.c", "e.c"),
  },
  "define, call and eval": {
    Makefile: `PROGRAMS = a b
a_FLAGS = -DA
flag = -D$(1)=$(or $(2),none)
define PROGRAM
$(1): CFLAGS += $$($(1)_FLAGS) $(call flag,NAME,$(1))
$(1): $(1).o
endef
define COMPILE
@echo compiling
$(CC) $(CFLAGS) $(call flag,LAST,$(lastword $(PROGRAMS))) $(call flag,EMPTY) -c $<
endef
all: $(PROGRAMS)
$(foreach one,$(PROGRAMS),$(eval $(call PROGRAM,$(one))))
ifeq ($(origin CC),default)
CFLAGS = -DCOUNT=$(words $(PROGRAMS))
endif
%.o: %.c
\t$(COMPILE)
`,
    ...sources("a.c", "b.c"),
  },
};

test.each(Object.entries(BUILDS))("each source has the defines that make gives it: %s", async (_, files) => {
  const tree = read(files);
  const ours = tree.units.map(({ file, settings }) => [path.basename(file.path), settings.defines.toSorted()]);
  expect(Object.fromEntries(ours)).toEqual(await definesByMake(tree.root));
});

test("a define that the environment gave is a finding, unless -D states it", () => {
  const files = { Makefile: "CFLAGS = -D$(BACKEND) -DSITE=$(SITE)\na: a.o\n", ...sources("a.c") };
  expect(read(files).findings().slice(1)).toEqual([
    expect.stringContaining("takes the name of a define from the environment"),
    expect.stringContaining("takes part of -DSITE from the environment"),
  ]);
  expect(read(files, () => ({ defines: ["SITE=1"] })).findings()).toHaveLength(1);
});

test("a pattern rule holds though the tree lacks a header or a variable that it names", () => {
  const tree = read({
    Makefile: "app: a.o\n%.o: $(SRC)/%.c $(INC)/site.h version.h $(MORE)\n\t$(CC) -DOWN -c $<\n",
    ...sources("a.c"),
  });
  expect(tree.first.settings.defines).toEqual(["OWN"]);
});

test("of a recipe's if, only the branch that is taken counts", () => {
  const tree = read({
    Makefile: `OS = linux\nall:\n\t@if [ $(OS) = aix ]; then cc -DAIX -c a.c; else \\
\tif test "$(OS)" != "hpux"; then cc -DLINUX -c a.c; else cc -DHPUX -c a.c; fi; fi\n`,
    ...sources("a.c"),
  });
  expect(tree.first.settings.defines).toEqual(["LINUX"]);
});

test("makefiles that start each other without end are still read", () => {
  const tree = read({
    Makefile: "all:\n\t$(MAKE) -C app N=x$(N)\n\t$(MAKE) -C app N=y$(N)\n",
    "app/Makefile": "CFLAGS = -DA\nall: a.o\n\tcd ..; $(MAKE)\n",
    ...sources("app/a.c"),
  });
  expect(tree.first.settings.defines).toEqual(["A"]);
});

describe("link lists", () => {
  test("lead through generated C to its source, whatever is checked in there", () => {
    const tree = read({
      "app/app.mk": `app: ./o/main.o $(LIB)/log.o\n\t$(CC) -o $@ ./o/main.o $(LIB)/log.o
./o/main.o: ./c/out.c\n\t$(CC) -o $@ -c ./c/out.c
./c/out.c: ./pc/app.pc\n\tproc iname=./pc/app.pc oname=./c/out.c\n`,
      "app/c/out.c": "int stale;",
      ...sources("app/pc/app.pc", "common/log.c"),
    });
    expect(tree.programHints.map((hint) => hint.sources)).toEqual([["app/pc/app.pc", "common/log.c"]]);
    expect(tree.findings()).toEqual([
      "skipped-file app/c/out.c:1: left out: the build generates it from app/pc/app.pc",
    ]);
  });

  test("come from a shared makefile that is given OBJS, or else are those of Oracle's", () => {
    const tree = read({
      "a/Makefile": 'all:\n\tmake -f $(HOME)/mak/build.mk OBJS="a.o" TARGET=a\n',
      "b/Makefile": 'all:\n\tmake -f $(ORACLE_HOME)/demo_proc.mk build OBJS="b.o ../log/log.o" EXE=b\n',
      "mak/build.mk": "$(TARGET): $(OBJS)\n\t$(CC) -o $@ $^ ../log/log.o\n",
      ...sources("a/a.c", "b/b.pc", "log/log.c"),
    });
    expect(tree.programHints.map((hint) => hint.sources)).toEqual([
      ["a/a.c", "log/log.c"],
      ["b/b.pc", "log/log.c"],
    ]);
  });

  test("name the members of libraries in the linker's order", () => {
    const tree = read({
      "app/Makefile": "app: app.o\n\t$(CC) -o $@ $^ $(HOME)/libbase.a -L../new -ltax -lm\n",
      "log/Makefile": "all: log.o\n\t$(AR) rc $(HOME)/libbase.a log.o\n",
      "text/Makefile": "all: text.o\n\tar -rc $(HOME)/libbase.a text.o\n",
      "app/old/Makefile": "libtax.a: tax.o\n\tar rc $@ $^\n",
      "new/Makefile": "libtax.so: tax.o\n\t$(CC) -shared -o $@ $^\n",
      ...sources("app/app.c", "log/log.c", "text/text.c", "app/old/tax.c", "new/tax.c"),
    });
    expect(tree.programHints).toMatchObject([
      { sources: ["app/app.c"], libraries: ["log/log.c", "text/text.c", "new/tax.c"] },
    ]);
  });
});

describe("Pro*C's defines", () => {
  const source = `#ifdef TRIAL
trial; EXEC SQL ROLLBACK;
#endif
#ifdef LIVE
live; EXEC SQL WHENEVER SQLERROR STOP; EXEC SQL COMMIT;
#endif
EXEC SQL DELETE FROM
#ifdef LIVE
live
#else
trial
#endif
;
EXEC ORACLE IFDEF live; symbol; EXEC ORACLE ENDIF;
EXEC ORACLE IFDEF TRIAL; macro; EXEC ORACLE ENDIF;`;
  const built = (options: string) =>
    read({ "a.pc": source, Makefile: `a: a.pc\n\tproc ${options} iname=a.pc\n\tcc -DTRIAL -o a a.c\n` });
  const oneLine = (text: string): string => text.replace(/\s+/g, " ");

  test("decide which statements there are, and the compiler's which C", () => {
    const tree = built("define=LIVE");
    expect(oneLine(tree.text())).toBe("trial ; «WHENEVER SQLERROR STOP» «DELETE FROM live » symbol ;");
    expect(tree.findings("precompiler-defines")).toEqual([
      expect.stringMatching(/a\.pc:2: left out: .* only the compiler is given -DTRIAL$/),
      expect.stringMatching(/a\.pc:5: the precompiler obeys this statement/),
    ]);
  });

  test("are taken to be the compiler's where the makefile does not show them", () => {
    expect(oneLine(built("$(PROCFLAGS)").text())).toBe("trial ; «ROLLBACK» «DELETE FROM trial » macro ;");
  });

  test("include ORA_PROC", () => {
    const tree = read({ "a.pc": "#ifdef ORA_PROC\nint x; EXEC SQL VAR x IS INTEGER;\n#else\nlong x;\n#endif\n" });
    expect(tree.text()).toBe("«VAR x IS INTEGER» long x ;");
  });
});
