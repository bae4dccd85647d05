import type { Rule } from "../rule.ts";
import { exampleOf } from "./example.ts";

export const division: Rule = {
  id: "oracle/division",
  title: "Division",
  status: "emulated",
  basis: "documented",
  explanation:
    "Whole numbers divide to fractions. A quotient that does not end keeps at least 16 digits, where Oracle keeps " +
    "38.",
  example: exampleOf("SELECT minutes / 60 INTO :n FROM ticket"),
};
