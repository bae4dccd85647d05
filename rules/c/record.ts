import type { Rule } from "../rule.ts";

export const record: Rule = {
  id: "c/record",
  title: "Struct or union",
  status: "emulated",
  explanation:
    "Members are accessors over bytes laid out as gcc does on x86-64, so memset, memcpy, unions and casts work.",
  basis: "tested",
  example: {
    files: {
      "main.c": `struct row { int id; char name[8]; };
int main(void) {
  struct row first = { 0 };
  return first.id;
}
`,
    },
  },
};
