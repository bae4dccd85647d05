import fs from "node:fs";
import path from "node:path";
import { describe, expect, test } from "@jest/globals";
import { LIMITS } from "../../transpiler/limits.ts";
import { ecpg2ts, expectSameAsNative, folderWith, PROJECT_ROOT } from "../support/index.ts";
import type { JsonReport } from "../support/programs.ts";

/** A file name, its text, and how the first finding that is unsupported begins; "" for none. */
type Case = readonly [string, string, string];

const inMain = (body: string): string => `int g, f(int, int);\nint main(int n) { ${body} return 0; }\n`;
const times = (count: number, text: (n: number) => string): string =>
  Array.from({ length: count }, (_, n) => text(n)).join("");

/** All cases share one run, in which a fault of our own is not caught. */
function expectFindings(cases: readonly Case[], headers: Record<string, string> = {}): void {
  let report: Promise<JsonReport> | undefined;
  async function run(): Promise<JsonReport> {
    const folder = folderWith({ ...headers, ...Object.fromEntries(cases.map(([name, text]) => [name, text])) });
    const { stdout, stderr } = await ecpg2ts(["report", folder, "--format", "json"], { env: { ECPG2TS_STACK: "1" } });
    if (stdout === "") throw new Error(stderr);
    return JSON.parse(stdout) as JsonReport;
  }
  test.each(cases.map(([name, , expected]) => [name, expected]))("%s", async (name, expected) => {
    const { findings, files } = await (report ??= run());
    const first = findings.find(
      ({ file, status, rule }) => file === name && status === "unsupported" && rule !== "c/missing-symbol",
    );
    expect(files.map((file) => file.path)).toContain(name);
    expect(first ? `${first.rule}: ${first.message}` : "").toEqual(expected && expect.stringContaining(expected));
  });
}

describe("what once crashed ends in output or a finding", () => {
  expectFindings([
    ["effects-in-global.c", "int turn, ring[4][4], *out = ring[turn++ % 4];", ""],
    ["calls-in-global.c", "int a, f(int, int), g(int *), n = f(g(&a), a);", ""],
    ["declaration-as-body.c", inMain("if (n) int level; level++;"), "level is not declared"],
    ["two-defaults.c", inMain("switch (n) { default: g++; default: g--; }"), "the switch has a default already"],
    ["static-length.c", inMain("static char ring[n][32];"), "static storage needs a constant length"],
    ["static-sizeof.c", inMain("static int k = sizeof(char[n]);"), "static storage needs a constant initialiser"],
    ["varchar-length.pc", inMain("VARCHAR remark[n];"), "a varchar has a variable length"],
    ["sql-member.pc", inMain("struct { EXEC SQL DELETE FROM t WHERE a = :n; } s;"), "only a declaration can stand"],
    ["half-declared.pgc", `typedef int T;\n${inMain("EXEC SQL T good, bad bad; good++;")}`, "c/syntax-error"],
    ["wide-bits.c", inMain("struct { int b : 0xffffffffffff; } s; n = s.b;"), "cannot have this width"],
    ["comments.c", `${"/* c */\n".repeat(150_000)}int f(void) { return 0; }`, ""],
  ]);

  test("a matrix whose size is a parameter is passed as in C", () =>
    expectSameAsNative({
      "main.c": String.raw`
        #include <stdio.h>
        static int corner(int n, int grid[n][n]) { grid[0][1]++; return grid[n - 1][n - 1] + sizeof grid[0]; }
        static int second(int, int width, char (*)[width]);
        int main(void) {
          int grid[3][3] = { { 1, 2, 3 }, { 4, 5, 6 }, { 7, 8, 9 } }, (*indirect)(int n, int[n][n]) = corner;
          char names[2][4] = { "ab", "cd" };
          printf("%d ", corner(3, grid));
          printf("%d ", indirect(2, (void *) grid));
          printf("%d %c\n", grid[0][1], second(1, 4, names));
          return 0;
        }
        static int second(int at, int width, char (*rows)[width]) { rows += at; return (*rows)[1]; }`,
    }));
});

describe("input at a limit is migrated, and beyond it is refused", () => {
  const { nesting, includeDepth, macroDepth, designatedIndex, tokensPerExpression } = LIMITS;
  const macros = (depth: number): string =>
    `#define M0 1\n${times(depth, (n) => `#define M${n + 1} M${n}\n`)}int x = M${depth};`;
  const [near, tooDeep] = [nesting - 10, `c/too-deep: nested more than ${nesting} deep`];
  expectFindings(
    [
      ["blocks.c", inMain(`${"{".repeat(near)} n++; ${"}".repeat(near)}`), ""],
      ["calls.c", inMain(`n = ${"f(1, ".repeat(near)}0${")".repeat(near)};`), ""],
      ["sum.c", inMain(`n = n${" + n".repeat(near)};`), ""],
      ["macros.c", macros(macroDepth - 10), ""],
      ["includes.c", '#include "deep20.h"\n', ""],
      ["more-blocks.c", inMain("{".repeat(5000) + "}".repeat(5000)), tooDeep],
      ["longer-sum.c", inMain(`n = n${" + n".repeat(9000)};`), tooDeep],
      ["negations.c", inMain(`n = ${"!".repeat(15_000)}n;`), tooDeep],
      ["pointers.c", `int ${"*".repeat(5000)}p;`, tooDeep],
      ["dimensions.c", `int p${"[1]".repeat(3000)};`, tooDeep],
      ["members.pgc", inMain(`EXEC SQL UPDATE t SET a = :n${".n".repeat(5000)};`), tooDeep],
      [
        "arguments.c",
        inMain(`f(n${", n".repeat(tokensPerExpression / 2)});`),
        "c/too-deep: the expression is too long",
      ],
      [
        "types.c",
        `typedef int t0;${times(40, (n) => `typedef t${n} (*t${n + 1})(t${n});\n`)} t40 p;`,
        "this type has more",
      ],
      ["designator.c", "char t[] = { [2000000000] = 1 };", `an index above ${designatedIndex}`],
      ["more-macros.c", macros(macroDepth + 10), `macros are nested more than ${macroDepth} deep`],
      ["more-includes.c", '#include "deep0.h"\n', `includes are nested more than ${includeDepth} deep`],
      ["wide-includes.c", '#include "wide0.h"\n', `more than ${LIMITS.includesPerUnit} files are included`],
      ["brackets.pc", inMain(`EXEC SQL UPDATE t SET a = ${"(".repeat(5000)}1${")".repeat(5000)};`), "deeper than 200"],
      [
        "sql-macros.pgc",
        `${times(30, (n) => `EXEC SQL DEFINE D${n} D${n + 1} D${n + 1};\n`)}${inMain("EXEC SQL SELECT D0;")}`,
        "source/beyond-limit",
      ],
    ],
    Object.fromEntries([
      ...Array.from({ length: includeDepth + 5 }, (_, n) => [`deep${n}.h`, `#include "deep${n + 1}.h"\n`]),
      ...Array.from({ length: 30 }, (_, n) => [`wide${n}.h`, `#include "wide${n + 1}.h"\n`.repeat(2)]),
      [`deep${includeDepth + 5}.h`, ""],
      ["wide30.h", ""],
    ]),
  );

  test("and the docs state each limit", () => {
    const page = fs.readFileSync(path.join(PROJECT_ROOT, "docs/safety.md"), "utf8");
    const stated = Object.entries(LIMITS).map(([name, limit]) =>
      name === "fileBytes" ? `${limit / 2 ** 20} MB` : limit.toLocaleString("en-US"),
    );
    expect(stated.filter((limit) => !page.includes(`| ${limit} |`))).toEqual([]);
  });
});
