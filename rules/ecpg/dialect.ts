import type { SqlDialect } from "../../transpiler/sql/dialect.ts";

export const ecpgDialect: SqlDialect<undefined> = {
  lexicon: { oracle: false },
  createState: () => undefined,
  rules: [],
  conditions: () => [["sqlerror", "sqlca.sqlcode < 0"]],
  actions: { stop: "exit(1);" },
};
