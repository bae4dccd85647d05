import type { Rule } from "../rule.ts";

export const beyondLimit: Rule = {
  id: "source/beyond-limit",
  title: "Input beyond a limit",
  status: "unsupported",
  explanation:
    "The file is too large, its includes form a cycle, or its macros expand without reasonable end. It is not translated.",
  remedy: "Add an include guard, or split the file or macro.",
  basis: "tested",
  failsFile: true,
  example: {
    files: { "main.c": '#include "loop.h"\nint main(void) { return 0; }\n', "loop.h": '#include "loop.h"\n' },
  },
};
