import type { Rule } from "../rule.ts";

export const sqlDefine: Rule = {
  id: "source/sql-define",
  title: "Precompiler symbol",
  status: "exact",
  explanation:
    "A name from `EXEC SQL DEFINE` is a constant in C, and is replaced in the SQL statements after it. `#ifdef` does not see it.",
  basis: "tested",
  example: {
    files: { "main.pgc": "EXEC SQL DEFINE NAME_LENGTH 20;\nchar name[NAME_LENGTH];\nint main(void) { return 0; }\n" },
  },
};
