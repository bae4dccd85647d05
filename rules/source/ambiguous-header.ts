import type { Rule } from "../rule.ts";

export const ambiguousHeader: Rule = {
  id: "source/ambiguous-header",
  title: "Header chosen among several of one name",
  status: "differs",
  explanation:
    "No include path names the header's folder, and equally near folders hold different files of that name. The first was taken.",
  remedy: "Name the right folder with -I, or for this program in the config.",
  basis: "tested",
  example: {
    files: {
      "main.c": '#include "site.h"\nint main(void) { return 0; }\n',
      "east/site.h": "#define SITE 1\n",
      "west/site.h": "#define SITE 2\n",
    },
  },
};
