import type { Rule } from "../rule.ts";

export const longDouble: Rule = {
  id: "c/long-double",
  title: "long double",
  status: "differs",
  explanation: "It has the size of a long double but the precision of a double, 53 bits instead of 64.",
  remedy: "Check whether the digits after the fifteenth matter.",
  basis: "tested",
  example: {
    files: {
      "main.c": `int main(void) {
  long double third = 1.0L / 3;
  return third > 1;
}
`,
    },
  },
};
