import type { Rule } from "../rule.ts";

export const ambiguousDefinition: Rule = {
  id: "c/ambiguous-definition",
  title: "Several files define a name",
  status: "differs",
  explanation:
    "No config or makefile says which files make the program, and more than one defines the name. The one in the " +
    "nearest folder is linked.",
  remedy: "List the program's sources in ecpg2ts.config.json.",
  basis: "tested",
  example: {
    files: {
      "main.c": `int rate(void);
int main(void) { return rate(); }
`,
      "old/rate.c": `int rate(void) { return 0; }
`,
      "new/rate.c": `int rate(void) { return 0 * 2; }
`,
    },
  },
};
