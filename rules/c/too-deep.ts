import type { Rule } from "../rule.ts";

export const tooDeep: Rule = {
  id: "c/too-deep",
  title: "Nesting beyond the limit",
  status: "unsupported",
  explanation:
    "Statements and expressions may nest 400 deep, and an expression may have 20,000 tokens. The statement or " +
    "declaration stays in the output as a comment, and the program stops there if it is reached.",
  remedy: "Split the statement.",
  basis: "tested",
  failsFile: true,
  example: {
    files: {
      "main.c": `#define TEN(x) ((((((((((x))))))))))
#define FIFTY(x) TEN(TEN(TEN(TEN(TEN(x)))))
#define MANY(x) FIFTY(FIFTY(FIFTY(FIFTY(FIFTY(x)))))
int main(void) { return MANY(MANY(0)); }
`,
    },
  },
};
