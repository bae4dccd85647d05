import type { Rule } from "../rule.ts";
import { exampleOf } from "./example.ts";

export const implicitConversion: Rule = {
  id: "oracle/implicit-conversion",
  title: "Text compared with a number or a date",
  status: "emulated",
  basis: "documented",
  explanation:
    "The text is converted, so '007' equals 7. Where a column's type is not known the statement stays plain; if " +
    "PostgreSQL then refuses it for its types, the runtime adds the conversion at that place and remembers it.",
  remedy: "Where a finding says that it differs, write the conversion out with TO_CHAR or TO_NUMBER.",
  example: exampleOf("SELECT 1 INTO :n FROM emp WHERE :name = 7"),
};
