import type { Rule } from "../rule.ts";

export const oldStyleDefinition: Rule = {
  id: "c/old-style-definition",
  title: "K&R function definition",
  status: "exact",
  explanation:
    "The function gets an ordinary parameter list, and each call converts its arguments to the declared types.",
  basis: "tested",
  example: {
    files: {
      "main.c": `twice(n) int n; { return 2 * n; }
main() { return twice(0); }
`,
    },
  },
};
