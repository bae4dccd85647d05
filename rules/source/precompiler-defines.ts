import type { Rule } from "../rule.ts";

export const precompilerDefines: Rule = {
  id: "source/precompiler-defines",
  title: "Statement that only one of Pro*C and the compiler sees",
  status: "differs",
  explanation:
    "Pro*C decides `#if` with its own `DEFINE=` options and `ORA_PROC`, not with the compiler's `-D`. A statement " +
    "that it does not come to is left out. A declaration, WHENEVER or option that only Pro*C comes to takes effect.",
  remedy: "If the real build gave Pro*C the define too, as in a pcscfg.cfg, migrate with -D, which holds for both.",
  basis: "documented",
  example: {
    files: {
      "main.pc": "int main(void) {\n#ifdef TRIAL\n  EXEC SQL ROLLBACK;\n#endif\n  return 0;\n}\n",
      Makefile: "main: main.pc\n\tproc iname=main.pc\n\tcc -DTRIAL -o main main.c\n",
    },
  },
};
