import type { Rule } from "../rule.ts";

export const badDirective: Rule = {
  id: "source/bad-directive",
  title: "Malformed preprocessor directive",
  status: "unsupported",
  explanation:
    "A C compiler would refuse this line. It is passed over, and a condition that cannot be read counts as false.",
  remedy: "Correct the line, or give the macro that it relies on with -D.",
  basis: "tested",
  failsFile: true,
  example: { files: { "main.c": "#if 1 +\n#endif\nint main(void) { return 0; }\n" } },
};
