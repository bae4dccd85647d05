import type { Rule } from "../rule.ts";

export const callMismatch: Rule = {
  id: "c/call-mismatch",
  title: "Call that does not match the definition",
  status: "differs",
  explanation:
    "The call passes too few arguments, or a floating value where the function takes an integer or the reverse, " +
    "with no prototype to convert it. The C read whatever was in a register; here the value is converted, and a " +
    "missing one is zero.",
  remedy: "Correct the call.",
  basis: "tested",
  example: {
    files: {
      "main.c": `int area();
int main(void) { return area(0); }
int area(width, height) { return width * height; }
`,
    },
  },
};
