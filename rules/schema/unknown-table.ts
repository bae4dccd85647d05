import type { Rule } from "../rule.ts";
import { schemaExample } from "./example.ts";

export const unknownTable: Rule = {
  id: "schema/unknown-table",
  title: "Table that the schema lacks",
  status: "differs",
  explanation:
    "The given schema has no table, view or sequence of this name on the search path, and the tree does not create one.",
  remedy: "Add it to the schema. For an Oracle synonym, create a view or extend `search_path`.",
  basis: "tested",
  example: schemaExample("", "DELETE FROM suppliers"),
};
