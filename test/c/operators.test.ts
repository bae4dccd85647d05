import { expect, test } from "@jest/globals";
import { buildNative, execute, folderWith, migrateAndRun } from "../support/index.ts";
import { DECLARATIONS, PAIRS } from "./operator-pairs.ts";

/** For a, b, c, d and m. Most pairs give another result for one of these if they are grouped the other way. */
const VALUES = [
  [13, 3, 2, 1, 5],
  [0, 5, 3, 2, 0],
  [2, 0, 1, 0, 1],
  [1, 1, 0, 3, 300],
  [-7, 2, 2, 1, -2],
  [2, 1, 4, 1, -3],
  [3, 6, 7, 2, 2],
];
const PER_FUNCTION = 100;

/** The first spelling of each pair that is standard C. */
async function acceptedByGcc(): Promise<string[]> {
  const candidates = [...new Set(PAIRS.flat())];
  const lines = candidates.map((text, at) => `long try${at}(void) { return (long) (${text}); }`);
  const cwd = folderWith({ "try.c": `${DECLARATIONS}\n#line 1\n${lines.join("\n")}\n` });
  const flags = [
    "-std=c17",
    "-pedantic-errors",
    "-fsyntax-only",
    "-fdiagnostics-plain-output",
    "-ftrack-macro-expansion=0",
  ];
  // Part of an address is not the same in two builds.
  const casts = ["-Werror=pointer-to-int-cast", "-Werror=int-to-pointer-cast"];
  const { stderr } = await execute(["gcc", ...flags, ...casts, "try.c"], { cwd });
  const errors = [...stderr.matchAll(/^try\.c:(\d+):\d+: error/gm)];
  const refused = new Set(errors.map(([, line]) => candidates[Number(line) - 1]));
  return [...new Set(PAIRS.flatMap((spellings) => spellings.find((text) => !refused.has(text)) ?? []))];
}

function evaluators(expressions: readonly string[]): string {
  const groups = Array.from({ length: Math.ceil(expressions.length / PER_FUNCTION) }, (_, group) => {
    const own = expressions.slice(group * PER_FUNCTION, (group + 1) * PER_FUNCTION);
    const cases = own.map((text, at) => `case ${at}: return (long) (${text});`);
    return `static long group${group}(int at) { switch (at) {\n${cases.join("\n")}\n} return 0; }`;
  });
  return `${groups.join("\n")}\nstatic long (*groups[])(int) = { ${groups.map((_, at) => `group${at}`).join()} };`;
}

/** For each line "expression values" of its input, it prints the result and all that the expression could change. */
const programFor = (expressions: readonly string[]): string => String.raw`
  #include <stdio.h>
  #ifdef SKIP_UNDEFINED
  #include <setjmp.h>
  #include <signal.h>
  static sigjmp_buf trapped;
  static void skip(int signal) { siglongjmp(trapped, 1); }
  #endif
  ${DECLARATIONS}
  ${evaluators(expressions)}
  static int values[][5] = { ${VALUES.map((row) => `{ ${row.join()} }`).join()} };

  static void reset(int *given) {
    a = given[0], b = given[1], c = given[2], d = given[3], m = given[4];
    for (int i = 0; i < 16; i++) {
      struct row row = { m + 2 * i, world.cells + 4 + i % 8, f, world.rows + 4 + i % 8, { i } };
      world.cells[i] = m + i - 8, world.pointers[i] = row.p, world.rows[i] = row, world.links[i] = row.r;
    }
    p = world.cells + 8, q = p + 1, pp = world.pointers + 8, r = world.rows + 8, rr = world.links + 8, s = *r;
  }

  /* An address becomes an offset that both builds agree on. */
  static long plain(long value) {
    void *objects[] = { &world, &m, &p, &pp, &s, &r, &rr, f, to_p, to_s, to_r, to_f };
    long sizes[] = { sizeof world, 4, 8, 8, sizeof s, 8, 8, 1, 1, 1, 1, 1 };
    for (int i = 0; i < 12; i++) {
      long offset = value - (long) objects[i];
      if (offset >= 0 && offset < sizes[i]) return 1000000 * (i + 1) + offset;
    }
    return value;
  }

  static long digest(void) {
    long sum = s.n + 3 * plain((long) s.p) + 5 * plain((long) s.r);
    for (int i = 4; i < 12; i++) sum += i * (world.cells[i] + 3 * world.rows[i].n);
    return sum + plain((long) p) + 7 * plain((long) q) + 11 * plain((long) pp) + 13 * plain((long) r);
  }

  int main(void) {
    static int at, row;
    while (scanf("%d %d", &at, &row) == 2) {
      reset(values[row]);
  #ifdef SKIP_UNDEFINED
      signal(SIGILL, skip);
      if (sigsetjmp(trapped, 1)) continue;
  #endif
      long result = plain(groups[at / ${PER_FUNCTION}](at % ${PER_FUNCTION}));
      printf("%d %d: %ld, then %d %d %d %d %d %ld\n", at, row, result, a, b, c, d, m, digest());
    }
    return 0;
  }`;

test("every pair of operators groups and computes as in gcc", async () => {
  const expressions = await acceptedByGcc();
  expect(expressions).toEqual(expect.arrayContaining(["! m ++", "- r ->n", "sizeof (int) * a", "a ? b , c : m"]));
  const files = { "main.c": programFor(expressions) };

  // Division by zero and shifts that are too wide trap in this build, and are left out.
  const gccFlags = [
    "-DSKIP_UNDEFINED",
    "-fsanitize=shift,integer-divide-by-zero",
    "-fsanitize-undefined-trap-on-error",
  ];
  const native = await buildNative(files, { gccFlags });
  const everything = expressions.flatMap((_, at) => VALUES.map((__, row) => `${at} ${row}\n`));
  const wanted = (await native({ stdin: everything.join("") })).stdout;
  const defined = new Set(wanted.match(/^\d+/gm));
  expect(expressions.filter((_, at) => !defined.has(String(at)))).toEqual([]);

  const { stdout, stderr, migrated } = await migrateAndRun(files, { stdin: wanted.replace(/:.*/g, "") });
  const refusals = migrated.report.findings.filter(({ status }) => status === "unsupported");
  const got = stdout.split("\n");
  const differences = wanted
    .split("\n")
    .flatMap((line, at) =>
      line === got[at] ? [] : [`${expressions[Number.parseInt(line)]}: ${got[at]}, not ${line}`],
    );
  expect({ refusals, stderr, differences: differences.slice(0, 40) }).toEqual({
    refusals: [],
    stderr: "",
    differences: [],
  });
});
