import type { Rule } from "../rule.ts";

export const missingSymbol: Rule = {
  id: "c/missing-symbol",
  title: "Function or variable that nothing defines",
  status: "unsupported",
  explanation:
    "It comes from a library whose source is not in the tree. It is declared in src/missing.ts, with the types " +
    "that its uses show, and throws until it is filled in.",
  remedy: "Write it in src/missing.ts, or add the library's source to the tree.",
  basis: "tested",
  example: {
    files: {
      "main.c": `int tpinit(void *);
int main(void) {
  return tpinit(0);
}
`,
    },
  },
};
