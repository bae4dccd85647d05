import type { Rule } from "../rule.ts";

export const syntaxError: Rule = {
  id: "c/syntax-error",
  title: "C that does not parse",
  status: "unsupported",
  explanation:
    "The statement or declaration stays in the output as a comment, and the program stops there if it is reached." +
    " The rest of the file is translated.",
  remedy: "Correct the source. If a macro or header is missing, name it with -D or -I.",
  basis: "tested",
  failsFile: true,
  example: {
    files: {
      "main.c": `int main(void) {
  int total = 1 +;
  return 0;
}
`,
    },
  },
};
