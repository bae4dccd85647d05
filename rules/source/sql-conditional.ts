import type { Rule } from "../rule.ts";

export const sqlConditional: Rule = {
  id: "source/sql-conditional",
  title: "Precompiler conditional",
  status: "exact",
  explanation:
    "`IFDEF`, `IFNDEF`, `ELIF`, `ELSE` and `ENDIF` after `EXEC SQL` or `EXEC ORACLE` are decided during migration, from the precompiler's symbols and -D.",
  basis: "tested",
  example: {
    files: { "main.pgc": "EXEC SQL IFNDEF SITE;\nint site = 0;\nEXEC SQL ENDIF;\nint main(void) { return 0; }\n" },
  },
};
