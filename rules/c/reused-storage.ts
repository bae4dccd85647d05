import type { Rule } from "../rule.ts";

export const reusedStorage: Rule = {
  id: "c/reused-storage",
  title: "Address of a loop's local that is kept in an array",
  status: "differs",
  explanation:
    "C gives a variable that is declared in a loop the same storage on each pass, so all the kept pointers lead " +
    "to its last value. In the output each pass has storage of its own.",
  remedy: "Keep a copy, or declare the variable before the loop if one place was meant.",
  basis: "tested",
  example: {
    files: {
      "main.c": `int main(void) {
  int *kept[2];
  for (int i = 0; i < 2; i++) {
    int n = i;
    kept[i] = &n;
  }
  return kept[0] == kept[1];
}
`,
    },
  },
};
