import type { Rule } from "../rule.ts";
import { schemaExample } from "./example.ts";

export const smallHostVariable: Rule = {
  id: "schema/small-host-variable",
  title: "Host variable too small for its column",
  status: "note",
  explanation:
    "The column can hold a longer text or a greater number than the host variable. Such a value is cut or sets an error, " +
    "as in the C program. Text outside ASCII may need more bytes than it has characters.",
  remedy: "Enlarge the variable, unless such values never occur.",
  basis: "tested",
  example: schemaExample("char name[11];", "SELECT name INTO :name FROM customers WHERE id = 1"),
};
