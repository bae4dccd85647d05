import type { Rule } from "../rule.ts";

export const textBuffer: Rule = {
  id: "c/text-buffer",
  title: "char array",
  status: "emulated",
  explanation:
    "An array that is only ever terminated text becomes a `string`, and its finding is exact: strcpy, strcat and " +
    "sprintf become assignments, through `fit` where the text might be too long. Any other stays as bytes, and " +
    "its finding names the first use that needs them.",
  remedy:
    "Nothing has to change. To get a string, rewrite the use that the finding names with strcpy, strcat, sprintf " +
    "or strcmp, or give that use an array of its own, and migrate again.",
  basis: "tested",
  example: {
    files: {
      "main.c": `#include <string.h>
int main(void) {
  char name[8];
  strcpy(name, "Ada");
  return name[1] != 'd';
}
`,
    },
  },
};
