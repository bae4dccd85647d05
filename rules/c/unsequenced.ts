import type { Rule } from "../rule.ts";

export const unsequenced: Rule = {
  id: "c/unsequenced",
  title: "Assignment whose two sides depend on their order",
  status: "differs",
  explanation:
    "One side changes a variable that the other uses, as in `*p++ = toupper(*p)`. C leaves the result undefined. " +
    "The output follows gcc in the common forms, but the compiler that built the original may have chosen otherwise.",
  remedy: "Move the increment to a statement of its own.",
  basis: "tested",
  example: {
    files: {
      "main.c": `int main(void) {
  char code[] = "abc", *p = code;
  while (*p) *p++ = *p - 32;
  return code[0];
}
`,
    },
  },
};
