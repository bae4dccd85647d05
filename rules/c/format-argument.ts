import type { Rule } from "../rule.ts";

export const formatArgument: Rule = {
  id: "c/format-argument",
  title: "Argument that does not suit its format",
  status: "differs",
  explanation:
    "A conversion of `printf`, `scanf` or their like, or of a function that hands its format to one, has no " +
    "argument, or one of another kind: `%s` is given an `int`, or `%d` a `double`. C then uses an address or a " +
    "leftover register, or crashes. The output may print something else, or stop.",
  remedy: "Correct the format or the argument.",
  basis: "tested",
  example: {
    files: {
      "main.c": `#include <stdio.h>

int main(void) {
  printf("%d\\n", 2.5);
  return 0;
}
`,
    },
  },
};
