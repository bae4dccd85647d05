import type { Rule } from "../rule.ts";
import { schemaExample } from "./example.ts";

export const unknownColumn: Rule = {
  id: "schema/unknown-column",
  title: "Column that the schema lacks",
  status: "differs",
  explanation: "No table of the statement has this column in the given schema, so the statement will set an error.",
  remedy: "Add the column to the schema, or correct its name. A name that was created in double quotes keeps its case.",
  basis: "tested",
  example: schemaExample("", "DELETE FROM customers WHERE city IS NULL"),
};
