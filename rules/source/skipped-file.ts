import type { Rule } from "../rule.ts";

export const skippedFile: Rule = {
  id: "source/skipped-file",
  title: "File that is no source",
  status: "note",
  explanation:
    "C that a precompiler generated, placeholders, further copies of a header, pkg-config files, binary files and links that lead nowhere or in a circle are recognised and left out.",
  basis: "tested",
  example: {
    files: {
      "main.c": "int main(void) { return 0; }\n",
      "billing.pc": "prefix=/usr\nName: billing\nVersion: 1.0\nLibs: -lbilling\n",
    },
  },
};
