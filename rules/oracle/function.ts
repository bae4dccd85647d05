import type { Rule } from "../rule.ts";
import { exampleOf } from "./example.ts";

export const builtInFunction: Rule = {
  id: "oracle/function",
  title: "Oracle's built-in functions",
  status: "emulated",
  basis: "documented",
  explanation:
    "A function that PostgreSQL lacks, or that treats NULL, empty text, padding or its edge cases differently, " +
    "becomes the helper function of that name. Regular expressions and functions that count bytes can answer " +
    "differently, and the finding says so.",
  remedy: "Check the pattern, or the byte counts, against your data.",
  example: exampleOf("SELECT SUBSTR(name, -3) INTO :name FROM emp"),
};
