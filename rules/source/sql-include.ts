import type { Rule } from "../rule.ts";

export const sqlInclude: Rule = {
  id: "source/sql-include",
  title: "EXEC SQL INCLUDE",
  status: "exact",
  explanation: "The file is read in place, like an `#include`. `.h` is added where the name alone finds nothing.",
  basis: "tested",
  example: { files: { "main.pgc": "EXEC SQL INCLUDE sqlca;\nint main(void) { return 0; }\n" } },
};
