import type { Rule } from "../rule.ts";

export const overlappingFormat: Rule = {
  id: "c/overlapping-format",
  title: "Text that is formatted into itself",
  status: "differs",
  explanation:
    "The target of `sprintf` or `snprintf` is also an argument. The output uses its old text. C leaves the result " +
    "undefined: glibc 2.36 reads what it has just written, and its `snprintf` empties the target first. " +
    '`sprintf(s, "%s…", s)` appends in both, and is not reported.',
  remedy: "Format into another array.",
  basis: "tested",
  example: {
    files: {
      "main.c": `#include <stdio.h>

int main(void) {
  char path[40] = "day";
  snprintf(path, sizeof path, "%s.log", path);
  return puts(path) < 0;
}
`,
    },
  },
};
