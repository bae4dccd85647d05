import type { Rule } from "../rule.ts";

export const badMacroCall: Rule = {
  id: "source/bad-macro-call",
  title: "Macro call that does not fit the macro",
  status: "unsupported",
  explanation: "The call has the wrong number of arguments, or no closing parenthesis. A C compiler would refuse it.",
  remedy: "Correct the call, or check that the intended header defines the macro.",
  basis: "tested",
  failsFile: true,
  example: { files: { "main.c": "#define TWICE(x) (2 * (x))\nint main(void) { return TWICE(1, 2); }\n" } },
};
