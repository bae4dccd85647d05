import type { Rule } from "../rule.ts";
import { exampleOf } from "./example.ts";

export const dateArithmetic: Rule = {
  id: "oracle/date-arithmetic",
  title: "Arithmetic on dates",
  status: "emulated",
  basis: "documented",
  explanation:
    "A number added to a date counts days, rounded to the second. One DATE less another is a number of days, " +
    "and one TIMESTAMP less another an interval. Where the operands' types are not known, the server's tables " +
    "decide.",
  example: exampleOf("SELECT SYSDATE - hired INTO :n FROM emp"),
};
