import type { Rule } from "../rule.ts";

export const unsetRead: Rule = {
  id: "c/unset-read",
  title: "Local that is read before anything sets it",
  status: "differs",
  explanation:
    "No path from its declaration to this read sets it. In C it holds what was left on the stack, or its value from " +
    "the last pass of a loop, and the program may rely on that. In the output it is zero, NULL or empty.",
  remedy: "Give it the value that was meant.",
  basis: "tested",
  example: {
    files: {
      "main.c": `int main(void) {
  int total, i;
  for (i = 0; i < 3; i++) total += i;
  return total;
}
`,
    },
  },
};
