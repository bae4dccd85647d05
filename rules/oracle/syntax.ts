import type { Rule } from "../rule.ts";
import { exampleOf } from "./example.ts";

export const syntax: Rule = {
  id: "oracle/syntax",
  title: "Oracle SQL that cannot be read",
  status: "unsupported",
  basis: "documented",
  explanation:
    "The statement is not Oracle SQL or PL/SQL as far as the compiler can tell. The message says what was " +
    "expected there. A statement that is built at run time sets sqlcode to -900 instead.",
  remedy: "Correct the statement. If Oracle accepts it, write it in a more usual form.",
  example: exampleOf("SELECT name INTO :name emp"),
};
