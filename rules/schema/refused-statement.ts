import type { Rule } from "../rule.ts";
import { schemaExample } from "./example.ts";

export const refusedStatement: Rule = {
  id: "schema/refused-statement",
  title: "Statement that PostgreSQL refuses",
  status: "differs",
  explanation:
    "PostgreSQL could not prepare the statement against the given schema, so it will set an error each time it runs.",
  remedy: "Change the statement or the schema, as PostgreSQL's message says.",
  basis: "tested",
  example: schemaExample("int id, orders;", "SELECT id, count(*) INTO :id, :orders FROM customers"),
};
