import type { Rule } from "../rule.ts";

export const passwordInSource: Rule = {
  id: "sql/password-in-source",
  title: "Password in the source",
  status: "note",
  explanation: "The password is carried into the output, where everyone who can read the code can read it.",
  remedy: "Remove it, and put the login in `ECPG2TS_DATABASE_URL`.",
  basis: "tested",
  example: {
    files: { "main.pgc": "int main(void) {\n  EXEC SQL CONNECT TO sales USER clerk USING tiger;\n  return 0;\n}\n" },
  },
};
