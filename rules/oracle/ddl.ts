import type { Rule } from "../rule.ts";
import { exampleOf } from "./example.ts";

export const ddl: Rule = {
  id: "oracle/ddl",
  title: "DDL",
  status: "emulated",
  basis: "documented",
  explanation:
    "NUMBER becomes numeric, VARCHAR2 varchar, DATE timestamp(0), CLOB text, and BLOB and RAW bytea. Clauses " +
    "about storage and partitions are left out. A global temporary table becomes an empty pattern, of which " +
    "each session makes its own copy. Where a part of the statement can differ, the finding says how.",
  remedy: "Check what the finding names.",
  example: exampleOf("CREATE TABLE note (id NUMBER(9), body VARCHAR2(80)) TABLESPACE users"),
};
