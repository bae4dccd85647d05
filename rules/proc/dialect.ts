import type { SqlDialect } from "../../transpiler/sql/dialect.ts";

export const procDialect: SqlDialect<undefined> = {
  lexicon: { oracle: true },
  createState: () => undefined,
  rules: [],
  conditions: () => [["sqlerror", "sqlca.sqlcode < 0"]],
  actions: { stop: "exit(1);" },
};
