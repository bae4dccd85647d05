import type { Rule } from "../rule.ts";
import { exampleOf } from "./example.ts";

export const dual: Rule = {
  id: "oracle/dual",
  title: "DUAL",
  status: "emulated",
  basis: "documented",
  explanation: "FROM DUAL is left out. Where DUMMY is read, or DUAL is joined, a subquery of one row stands for it.",
  example: exampleOf("SELECT 1 INTO :n FROM dual"),
};
