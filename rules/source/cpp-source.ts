import type { Rule } from "../rule.ts";

export const cppSource: Rule = {
  id: "source/cpp-source",
  title: "C++ source",
  status: "note",
  explanation:
    "A C++ file that holds embedded SQL is read as C: its C functions are translated, and classes and other C++ are reported at their lines. Other C++ files are left out.",
  basis: "tested",
  example: { files: { "main.pcpp": "int main(void) {\n  EXEC SQL COMMIT;\n  return 0;\n}\n" } },
};
