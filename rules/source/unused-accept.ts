import type { Rule } from "../rule.ts";

export const unusedAccept: Rule = {
  id: "source/unused-accept",
  title: "Comment that accepts nothing",
  status: "note",
  explanation: "An `ecpg2ts-accept` comment names a rule that has no finding on the line it speaks of.",
  remedy: "Remove the comment, or move it to the line above the finding.",
  basis: "tested",
  example: {
    files: { "main.c": "int main(void) {\n  /* ecpg2ts-accept c/unsupported-call: never reached */\n  return 0;\n}\n" },
  },
};
