import type { Rule } from "../rule.ts";
import { exampleOf } from "./example.ts";

export const spelling: Rule = {
  id: "oracle/spelling",
  title: "Oracle's spellings",
  status: "emulated",
  basis: "documented",
  explanation:
    "DELETE without FROM, a qualified column in SET, a subquery with no alias and the like are written as " +
    "PostgreSQL needs them. INSERT ALL and a named partition can differ, and the finding says how.",
  remedy: "Check what the finding names.",
  example: exampleOf("DELETE emp WHERE id = :n"),
};
