import type { Rule } from "../rule.ts";

export const cppConstruct: Rule = {
  id: "c/cpp-construct",
  title: "C++",
  status: "unsupported",
  explanation:
    "Only the C in a C++ file is translated. Classes, templates, references and the standard library stay as " +
    "comments.",
  remedy: "Port the class by hand; the runtime's `sql` tag takes its SQL.",
  basis: "tested",
  example: {
    files: {
      "rater.pcpp": `EXEC SQL INCLUDE sqlca;
class Rater { public: int rate(); };
int main(void) { return 0; }
`,
    },
  },
};
