import type { Rule } from "../rule.ts";

export const record: Rule = {
  id: "c/record",
  title: "Struct or union",
  status: "emulated",
  explanation:
    "A struct becomes an interface and a plain object, and its finding is exact, unless the program needs its bytes. " +
    "Some of its members may still be bytes, and the finding then says why. Any other struct has accessors over " +
    "bytes laid out as gcc does on x86-64, so unions, casts and shared memory work; its finding names the first use " +
    "that needs the bytes.",
  remedy:
    "Nothing has to change. To get a plain object, make the change that the finding names in the C, and migrate again.",
  basis: "tested",
  example: {
    files: {
      "main.c": `struct row { int id; char name[8]; };
int main(void) {
  struct row first = { 0 };
  return *(char *) &first;
}
`,
    },
  },
};
