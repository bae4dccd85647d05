import type { Rule } from "../rule.ts";

export const unsupportedConstruct: Rule = {
  id: "c/unsupported-construct",
  title: "C with no translation",
  status: "unsupported",
  explanation:
    "Assembly, computed gotos, nested functions, complex and 128-bit numbers and a few attributes have no " +
    "counterpart. The statement or declaration stays in the output as a comment, and the program stops there if " +
    "it is reached.",
  remedy: "Write it in standard C and migrate again, or port it by hand.",
  basis: "tested",
  example: {
    files: {
      "main.c": `int main(void) {
  __asm__("nop");
  return 0;
}
`,
    },
  },
};
