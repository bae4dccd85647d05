import type { Rule } from "../rule.ts";
import { exampleOf } from "./example.ts";

export const feature: Rule = {
  id: "oracle/feature",
  title: "Oracle feature with no translation",
  status: "unsupported",
  basis: "documented",
  explanation:
    "The statement uses something that PostgreSQL has no counterpart for, such as a database link, a flashback " +
    "query, MODEL, GOTO or one of Oracle's own packages. The message names it. A statement that is " +
    "built at run time sets sqlcode to -3001 instead.",
  remedy: "Write the statement without it, or move that part into a view or stored routine in PostgreSQL.",
  example: exampleOf("SELECT name INTO :name FROM emp@head_office"),
};
