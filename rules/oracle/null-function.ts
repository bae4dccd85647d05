import type { Rule } from "../rule.ts";
import { exampleOf } from "./example.ts";

export const nullFunction: Rule = {
  id: "oracle/null-function",
  title: "NVL, NVL2, GREATEST and LEAST",
  status: "emulated",
  basis: "documented",
  explanation:
    "NVL becomes COALESCE and NVL2 becomes CASE, with the other arguments converted to the type of the first. " +
    "GREATEST and LEAST are NULL if any argument is.",
  example: exampleOf("SELECT NVL(bonus, 0) INTO :n FROM emp"),
};
