import type { Rule } from "../rule.ts";

export const buildTimeMacro: Rule = {
  id: "source/build-time",
  title: "Date or time of the build",
  status: "note",
  explanation:
    "`__DATE__` and `__TIME__` become the moment of migration, as they were the moment of compilation. SOURCE_DATE_EPOCH fixes them.",
  basis: "tested",
  example: { files: { "main.c": "const char *built = __DATE__;\nint main(void) { return 0; }\n" } },
};
