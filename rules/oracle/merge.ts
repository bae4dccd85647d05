import type { Rule } from "../rule.ts";
import { exampleOf } from "./example.ts";

export const merge: Rule = {
  id: "oracle/merge",
  title: "MERGE",
  status: "emulated",
  basis: "documented",
  explanation:
    "The WHERE of each branch moves into its WHEN. DELETE WHERE becomes a branch of its own, which tests the " +
    "values that the update would have written.",
  example: exampleOf(
    "MERGE INTO emp e USING raise r ON (e.id = r.id) WHEN MATCHED THEN UPDATE SET e.pay = r.pay WHERE r.pay > 0",
  ),
};
