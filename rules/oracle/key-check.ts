import type { Rule } from "../rule.ts";
import { exampleOf } from "./example.ts";

export const keyCheck: Rule = {
  id: "oracle/key-check",
  title: "UPDATE that renumbers a unique key",
  status: "differs",
  basis: "documented",
  explanation:
    "Oracle checks a unique key when the statement ends, and PostgreSQL after each row. So an UPDATE that shifts " +
    "several values of a key can fail with -1 on a value that another row is about to give up. Without a schema, " +
    "any column that moves by a fixed step over a range of its own values is taken for a key.",
  remedy: "Declare the key DEFERRABLE, or give `--schema` to show that the column is in none.",
  example: exampleOf("UPDATE line SET line_no = line_no + 1 WHERE line_no >= :n"),
};
