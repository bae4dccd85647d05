import type { Rule } from "../rule.ts";

export const unreadableFile: Rule = {
  id: "source/unreadable-file",
  title: "Source file that cannot be read",
  status: "unsupported",
  explanation:
    "The file has a source extension, but it is binary, the system refused to read it, or ecpg2ts failed on it.",
  remedy: "Check the file and its permissions, or leave it out with `exclude` in the config.",
  basis: "tested",
  failsFile: true,
  example: {
    files: { "main.c": "int main(void) { return 0; }\n", "data.pgc": "\u0000\u0001\u0002\u0000\u0000\u0000\u0003" },
  },
};
