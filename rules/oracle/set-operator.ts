import type { Rule } from "../rule.ts";
import { exampleOf } from "./example.ts";

export const setOperator: Rule = {
  id: "oracle/set-operator",
  title: "MINUS, UNION and INTERSECT",
  status: "emulated",
  basis: "assumed",
  explanation:
    "MINUS becomes EXCEPT, and the operators apply from left to right. Rows that go to the program with no ORDER " +
    "BY are sorted, as Oracle's removal of duplicates usually leaves them.",
  example: exampleOf("SELECT id INTO :n FROM emp MINUS SELECT boss FROM emp"),
};
