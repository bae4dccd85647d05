import type { Rule } from "../rule.ts";

export const untranslatedSql: Rule = {
  id: "sql/untranslated",
  title: "SQL statement with no rule",
  status: "unsupported",
  explanation: "The statement stays in the output as a comment, and the program stops there if it is reached.",
  remedy: "Write the statement by hand with the runtime's `sql` tag.",
  basis: "tested",
  example: { files: { "main.pc": "int main(void) {\n  EXEC SQL OBJECT FLUSH :ref;\n  return 0;\n}\n" } },
};
