import type { Rule } from "../rule.ts";

export const goto: Rule = {
  id: "c/goto",
  title: "goto",
  status: "emulated",
  explanation:
    "A jump forwards leaves a labelled block and a jump backwards continues a labelled loop. A function that " +
    "jumps into a block becomes a state machine.",
  basis: "tested",
  example: {
    files: {
      "main.c": `int main(void) {
  int tries = 0;
again:
  if (++tries < 3) goto again;
  return 0;
}
`,
    },
  },
};
