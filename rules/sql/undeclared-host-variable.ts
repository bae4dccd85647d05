import type { Rule } from "../rule.ts";

export const undeclaredHostVariable: Rule = {
  id: "sql/undeclared-host-variable",
  title: "Undeclared host variable",
  status: "unsupported",
  explanation: "No C variable of this name is in scope at the statement. The program stops there if it is reached.",
  remedy: "Declare the variable, or name the folder of the header that declares it with `-I`.",
  basis: "tested",
  failsFile: true,
  example: {
    files: { "main.pgc": "int main(void) {\n  EXEC SQL DELETE FROM orders WHERE id = :id;\n  return 0;\n}\n" },
  },
};
