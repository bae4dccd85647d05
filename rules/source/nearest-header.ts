import type { Rule } from "../rule.ts";

export const nearestHeader: Rule = {
  id: "source/nearest-header",
  title: "Header taken from the nearest folder",
  status: "note",
  explanation:
    "No include path names the header's folder, and the tree holds different files of that name. The one nearest to the source was taken; -I chooses another.",
  basis: "tested",
  example: {
    files: {
      "east/main.c": '#include "site.h"\nint main(void) { return 0; }\n',
      "east/include/site.h": "#define SITE 1\n",
      "west/site.h": "#define SITE 2\n",
    },
  },
};
