import type { Rule } from "../rule.ts";
import { exampleOf } from "./example.ts";

export const dictionary: Rule = {
  id: "oracle/dictionary",
  title: "Oracle's dictionary and session facts",
  status: "differs",
  basis: "assumed",
  explanation:
    "The views of tables, columns, indexes, views, sequences and roles are made from PostgreSQL's catalog, with " +
    "their main columns and with names in upper case. SYS_CONTEXT gives the nearest equivalent.",
  remedy: "Check that the query finds what it should: a schema stands where Oracle has an owner.",
  example: exampleOf("SELECT COUNT(*) INTO :n FROM user_tables"),
};
