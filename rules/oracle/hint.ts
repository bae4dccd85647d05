import type { Rule } from "../rule.ts";
import { exampleOf } from "./example.ts";

export const hint: Rule = {
  id: "oracle/hint",
  title: "Optimizer hints",
  status: "exact",
  basis: "documented",
  explanation:
    "A hint stays as a comment, which PostgreSQL ignores. A query that relied on an index hint for the order of " +
    "its rows needs an ORDER BY, and its finding says so.",
  remedy: "Add the ORDER BY that the index gave.",
  example: exampleOf("SELECT /*+ FULL(emp) */ name INTO :name FROM emp"),
};
