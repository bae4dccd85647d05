import type { Rule } from "../rule.ts";

export const functionDefinition: Rule = {
  id: "c/function",
  title: "Function",
  status: "exact",
  explanation: "A function keeps its name, comments and place. It is `async` if it can reach SQL, a thread or a sleep.",
  basis: "tested",
  example: {
    files: {
      "main.c": `static int twice(int n) { return 2 * n; }
int main(void) { return twice(0); }
`,
    },
  },
};
