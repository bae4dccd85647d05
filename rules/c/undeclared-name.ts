import type { Rule } from "../rule.ts";

export const undeclaredName: Rule = {
  id: "c/undeclared-name",
  title: "Name that is not declared",
  status: "unsupported",
  explanation:
    "No header is missing that could declare it, so the C does not compile either. The statement or declaration " +
    "stays in the output as a comment, and the program stops there if it is reached.",
  remedy: "Declare it, or pass the -D or -I that the build uses.",
  basis: "tested",
  failsFile: true,
  example: {
    files: {
      "main.c": `int main(void) {
  return total;
}
`,
    },
  },
};
