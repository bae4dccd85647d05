import type { Rule } from "../rule.ts";

export const cppClass: Rule = {
  id: "cpp/class",
  title: "C++ class",
  status: "exact",
  explanation:
    "A class becomes a TypeScript class, with the methods of all its files. Its destructor is a method, and so is " +
    "a constructor that JavaScript's cannot stand for. They are called where g++'s build calls them.",
  basis: "tested",
  example: {
    files: {
      "rater.pcpp": `class Rater {
public:
  ~Rater() { EXEC SQL COMMIT; }
};
int main() { Rater rater; return 0; }
`,
    },
  },
};
