import type { RuleExample } from "../rule.ts";

/** A Pro*C program whose `main` holds these lines. */
export function inMain(...lines: string[]): RuleExample {
  const body = [...lines, "return 0;"].map((line) => `  ${line}\n`).join("");
  return { files: { "main.pc": `#include <sqlca.h>\n\nint main(void) {\n${body}}\n` } };
}
