import type { Rule } from "../rule.ts";

export const sqlSyntaxError: Rule = {
  id: "sql/syntax-error",
  title: "Syntax error in SQL",
  status: "unsupported",
  explanation: "The precompiler would refuse this statement too. The program stops there if it is reached.",
  remedy: "Correct the statement, or choose the right dialect with `--dialect`.",
  basis: "tested",
  failsFile: true,
  example: { files: { "main.pgc": "int main(void) {\n  EXEC SQL DELETE FROM orders WHERE;\n  return 0;\n}\n" } },
};
