import { migrateAndRun, type Scenario } from "../support/index.ts";

/** `SHOW("label")` prints the status, and `DUMP` every byte of a buffer, with a NUL as `~`. */
const PRELUDE = String.raw`#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sqlca.h>
#define SHOW(label) printf("%s: %d\n", label, sqlca.sqlcode)
#define ROWS(label) printf("%s: %d, %d rows\n", label, sqlca.sqlcode, sqlca.sqlerrd[2])
#define DUMP(buffer) dump((char *) (buffer), sizeof(buffer))
static char login[] = "/";
static void dump(char *bytes, int size) {
  int i;
  putchar('[');
  for (i = 0; i < size; i++) putchar(bytes[i] ? bytes[i] : '~');
  puts("]");
}
`;

/** A Pro*C program whose `main` logs in and then runs `body`. */
export function procProgram(body: string, above = ""): string {
  return `${PRELUDE}${above}\nint main(void) {\n  EXEC SQL CONNECT :login;\n${body}\n  return 0;\n}\n`;
}

/** The lines that a program prints, whatever it says on stderr, and then the rows of `check`. */
export async function linesOf(source: string, scenario: Scenario, makefile?: string): Promise<string[]> {
  const files = {
    "main.pc": source,
    ...(makefile && { Makefile: `main.c: main.pc\n\tproc ${makefile} iname=main.pc\n` }),
  };
  const { stdout, stderr, rows } = await migrateAndRun(files, scenario);
  return [...`${stdout}${stderr}`.trimEnd().split("\n"), ...(rows ?? []).map((row) => row.join("|"))];
}
