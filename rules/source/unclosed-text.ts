import type { Rule } from "../rule.ts";

export const unclosedText: Rule = {
  id: "source/unclosed-text",
  title: "Comment or SQL statement with no end",
  status: "unsupported",
  explanation: "A comment lacks its `*/`, or an SQL statement its `;`, its `END-EXEC` or a closing quote.",
  remedy: "Close it.",
  basis: "tested",
  failsFile: true,
  example: { files: { "main.c": "int main(void) { return 0; }\n/* to do\n" } },
};
