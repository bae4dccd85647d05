import type { Rule } from "../rule.ts";

export const inferredDeclaration: Rule = {
  id: "c/inferred-declaration",
  title: "Type inferred for a missing header",
  status: "differs",
  explanation:
    "A type, a struct's members or an array's length comes from a header that is not in the tree, and is inferred" +
    " from how it is used. A number is taken as an int, and text as 1,024 bytes; sizes and layouts differ from " +
    "the real ones.",
  remedy: "Add the header to the tree, or pass its folder with -I.",
  basis: "tested",
  example: {
    files: {
      "main.c": `#include "vendor.h"
int main(void) {
  VENDOR_MSG message;
  message.length = 0;
  return message.length;
}
`,
    },
  },
};
