import type { Rule } from "../rule.ts";
import { exampleOf } from "./example.ts";

export const outerJoin: Rule = {
  id: "oracle/outer-join",
  title: "The (+) operator",
  status: "emulated",
  basis: "documented",
  explanation: "The marked conditions move into the ON of a LEFT JOIN, and the others stay in WHERE.",
  example: exampleOf("SELECT d.name INTO :name FROM emp e, dept d WHERE e.dept_no = d.dept_no(+)"),
};
