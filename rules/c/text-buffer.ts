import type { Rule } from "../rule.ts";

export const textBuffer: Rule = {
  id: "c/text-buffer",
  title: "char array",
  status: "emulated",
  explanation:
    "An array that is only ever terminated text becomes a `string`, and its finding is exact: strcpy, strcat and " +
    "sprintf become assignments, through `fit` where the text might be too long, and SQL and functions fill it " +
    "through `out`. Any other stays as bytes, and its finding names the first use that needs them.",
  remedy: "Nothing has to change. To get a string, make the change that the finding names in the C, and migrate again.",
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
