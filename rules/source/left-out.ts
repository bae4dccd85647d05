import type { Rule } from "../rule.ts";

export const leftOut: Rule = {
  id: "source/left-out",
  title: "Code left out by a conditional",
  status: "note",
  explanation:
    "Only the branches chosen for x86-64 Linux and the given defines are translated. To get another, migrate with -D.",
  basis: "tested",
  example: { files: { "main.c": "#ifdef DEBUG\nint verbose = 1;\n#endif\nint main(void) { return 0; }\n" } },
};
