import type { Rule } from "../rule.ts";

export const weakSymbol: Rule = {
  id: "c/weak-symbol",
  title: "Weak symbol",
  status: "emulated",
  explanation:
    "A weak definition yields to another one in the same program, and a weak function that nothing defines is a " +
    "null pointer. It can differ where the programs that share a file do not agree on a weak variable, or on " +
    "whether a weak function exists, where two definitions are weak, and where the other one is in a file that no program links.",
  remedy: "List each program's files in the config, or replace the weak symbol by a pointer that each program sets.",
  basis: "tested",
  example: {
    files: {
      "main.c": `__attribute__((weak)) int rate(void) { return 20; }
int main(void) { return rate(); }
`,
    },
  },
};
