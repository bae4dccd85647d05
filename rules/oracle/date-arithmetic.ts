import type { Rule } from "../rule.ts";
import { exampleOf } from "./example.ts";

export const dateArithmetic: Rule = {
  id: "oracle/date-arithmetic",
  title: "Arithmetic on dates",
  status: "emulated",
  basis: "documented",
  explanation:
    "A number added to a date counts days, rounded to the second, and one date less another is a number of days. " +
    "Where the operands' types are not known, ora.minus decides by them on the server.",
  example: exampleOf("SELECT SYSDATE - hired INTO :n FROM emp"),
};
