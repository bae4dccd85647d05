import type { RuleExample } from "../rule.ts";

/** A Pro*C program around one statement, which may use the host variables `n` and `name`. */
export function exampleOf(statement: string): RuleExample {
  const program = `EXEC SQL INCLUDE sqlca;

int main(void)
{
    int n = 0;
    char name[30] = "";

    EXEC SQL ${statement};
    return 0;
}
`;
  return { files: { "example.pc": program }, dialect: "proc" };
}
