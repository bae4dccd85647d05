import type { Rule } from "../rule.ts";
import { schemaExample } from "./example.ts";

export const typeMismatch: Rule = {
  id: "schema/type-mismatch",
  title: "Types that do not match",
  status: "differs",
  explanation:
    "An operator, a column or a host variable does not take the value that it is given. Oracle's implicit conversions " +
    "are applied first, so what remains will set an error when it runs.",
  remedy: "Add a cast, or change the column's or the variable's type.",
  basis: "tested",
  example: schemaExample("", "DELETE FROM customers WHERE name = 7"),
};
