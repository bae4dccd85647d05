import type { RuleExample } from "../rule.ts";

/** An ECPG program with these declarations and statements in its `main`. */
export function ecpgExample(declarations: string, ...statements: string[]): RuleExample {
  const section = declarations
    ? ["EXEC SQL BEGIN DECLARE SECTION;", declarations, "EXEC SQL END DECLARE SECTION;"]
    : [];
  const lines = [...section, ...statements.map((statement) => `EXEC SQL ${statement};`), "return 0;"];
  return { files: { "main.pgc": `int main(void) {\n${lines.map((line) => `  ${line}\n`).join("")}}\n` } };
}
