import type { Rule } from "../rule.ts";

export const typeError: Rule = {
  id: "c/type-error",
  title: "Operand of the wrong type",
  status: "unsupported",
  explanation:
    "A C compiler refuses it too. The statement or declaration stays in the output as a comment, and the program " +
    "stops there if it is reached.",
  remedy: "Correct the source. If another header of that name was meant, pass its folder with -I.",
  basis: "tested",
  failsFile: true,
  example: {
    files: {
      "main.c": `struct row { int id; };
int main(void) {
  struct row first = { 1 };
  return first.key;
}
`,
    },
  },
};
