import type { Rule } from "../rule.ts";
import { exampleOf } from "./example.ts";

export const rownum: Rule = {
  id: "oracle/rownum",
  title: "ROWNUM",
  status: "emulated",
  basis: "documented",
  explanation:
    "A bound on ROWNUM becomes LIMIT, applied before the same block sorts or groups, and its value becomes " +
    "row_number(). Without an ordered subquery neither database promises which rows are taken, and they may take " +
    "different ones.",
  remedy: "If more rows can qualify than are taken, sort them in a subquery.",
  example: exampleOf("SELECT name INTO :name FROM (SELECT name FROM emp ORDER BY pay DESC) WHERE ROWNUM = 1"),
};
