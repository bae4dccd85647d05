import type { Rule } from "../rule.ts";

export const missingHeader: Rule = {
  id: "source/missing-header",
  title: "Header that was not found",
  status: "differs",
  explanation:
    "The file is translated without it. What the header would declare is inferred from use, and conditionals on its macros count them as undefined.",
  remedy: "Name the header's folder with -I or in the config.",
  basis: "tested",
  example: { files: { "main.c": '#include "site.h"\nint main(void) { return 0; }\n' } },
};
