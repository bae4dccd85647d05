import type { Rule } from "../rule.ts";
import { exampleOf } from "./example.ts";

export const division: Rule = {
  id: "oracle/division",
  title: "Division",
  status: "emulated",
  basis: "documented",
  explanation: "Whole numbers divide to fractions, and a quotient is rounded to the digits that a NUMBER holds.",
  example: exampleOf("SELECT minutes / 60 INTO :n FROM ticket"),
};
