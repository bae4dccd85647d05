import type { Rule } from "../rule.ts";
import { exampleOf } from "./example.ts";

export const concatenation: Rule = {
  id: "oracle/concatenation",
  title: "The || operator",
  status: "emulated",
  basis: "documented",
  explanation:
    "It becomes concat(), which skips NULL and keeps a CHAR's padding. Numbers and dates are turned into text as " +
    "Oracle does it.",
  example: exampleOf("SELECT given || ' ' || family INTO :name FROM emp"),
};
