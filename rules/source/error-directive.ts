import type { Rule } from "../rule.ts";

export const errorDirective: Rule = {
  id: "source/error-directive",
  title: "#error is reached",
  status: "unsupported",
  explanation:
    "A C compiler would stop here, so the original was built with other defines. The rest of the file is still translated.",
  remedy: "Give the defines of the real build with -D or in the config.",
  basis: "tested",
  example: { files: { "main.c": "#ifndef SITE\n#error SITE is not set\n#endif\nint main(void) { return 0; }\n" } },
};
