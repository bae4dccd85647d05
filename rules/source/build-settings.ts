import type { Rule } from "../rule.ts";

export const buildSettings: Rule = {
  id: "source/build-settings",
  title: "Settings taken from a build file",
  status: "note",
  explanation:
    "Include folders, defines and precompiler options come from makefiles, `compile_commands.json` and `pcscfg.cfg`. They are read, never run, and the config and command line override them.",
  remedy: "Where a build file leaves a setting open, state it in ecpg2ts.config.json.",
  basis: "tested",
  example: {
    files: {
      "main.c": "int main(void) { return 0; }\n",
      Makefile: "CFLAGS = -DSITE=2\nmain: main.c\n\t$(CC) $(CFLAGS) -o main main.c\n",
    },
  },
};
