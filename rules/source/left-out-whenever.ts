import type { Rule } from "../rule.ts";

export const leftOutWhenever: Rule = {
  id: "source/left-out-whenever",
  title: "WHENEVER in code that a conditional leaves out",
  status: "emulated",
  explanation:
    "ecpg, and Pro*C with PARSE=NONE, ignore `#if`, so such a WHENEVER governs the statements after it. The migration keeps that, unless the conditional stands in the middle of a C statement.",
  remedy: "Move the WHENEVER out of the conditional, or delete it.",
  basis: "tested",
  example: {
    files: {
      "main.pgc":
        "int main(void) {\n#if 0\n  EXEC SQL WHENEVER SQLERROR STOP;\n#endif\n  EXEC SQL COMMIT;\n  return 0;\n}\n",
    },
  },
};
