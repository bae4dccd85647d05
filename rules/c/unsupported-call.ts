import type { Rule } from "../rule.ts";

export const unsupportedCall: Rule = {
  id: "c/unsupported-call",
  title: "System call with no counterpart",
  status: "unsupported",
  explanation:
    "fork, sockets, shared memory and some rarer parts of the C library are not in the runtime. The call throws; " +
    "the code around it is translated.",
  remedy: "Use Node's own child_process, net or worker_threads there. A rarer call has a stub in src/missing.ts.",
  basis: "tested",
  example: {
    files: {
      "main.c": `#include <unistd.h>
int main(void) {
  return fork() < 0;
}
`,
    },
  },
};
