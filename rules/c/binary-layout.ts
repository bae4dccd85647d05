import type { Rule } from "../rule.ts";

export const binaryLayout: Rule = {
  id: "c/binary-layout",
  title: "Struct read or written as bytes",
  status: "differs",
  explanation:
    "The bytes have gcc's x86-64 layout. Files written by a SPARC, POWER or 32-bit build have another byte order " +
    "or other sizes.",
  remedy: "If the files come from another kind of machine, convert them, or read them member by member.",
  basis: "tested",
  example: {
    files: {
      "main.c": `#include <stdio.h>
struct row { int id; long cents; };
int main(void) {
  struct row first = { 0x0a4b4f, 0 };
  return fwrite(&first, sizeof first, 1, stdout) != 1;
}
`,
    },
  },
};
