import type { Rule } from "../rule.ts";

export const setjmp: Rule = {
  id: "c/setjmp",
  title: "setjmp and longjmp",
  status: "emulated",
  explanation: "longjmp throws, and the function that called setjmp catches it and goes on from the call.",
  basis: "tested",
  example: {
    files: {
      "main.c": `#include <setjmp.h>
static jmp_buf on_error;
int main(void) {
  if (setjmp(on_error)) return 0;
  longjmp(on_error, 1);
}
`,
    },
  },
};
