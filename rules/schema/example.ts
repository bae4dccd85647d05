import { ecpgExample } from "../ecpg/example.ts";
import type { RuleExample } from "../rule.ts";

export const schemaExample = (declarations: string, statement: string): RuleExample => ({
  ...ecpgExample(declarations, statement),
  schema: "CREATE TABLE customers (id integer PRIMARY KEY, name varchar(40));\n",
});
