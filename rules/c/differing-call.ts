import type { Rule } from "../rule.ts";

export const differingCall: Rule = {
  id: "c/differing-call",
  title: "Library call that can answer differently",
  status: "differs",
  explanation: "The runtime has the function, but not all of its behaviour; docs/libc.md says what is missing.",
  remedy: "Check the call against the list of known differences.",
  basis: "tested",
  example: {
    files: {
      "main.c": `#include <locale.h>
int main(void) {
  setlocale(LC_ALL, "de_DE");
  return 0;
}
`,
    },
  },
};
