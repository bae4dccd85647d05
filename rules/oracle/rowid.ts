import type { Rule } from "../rule.ts";
import { exampleOf } from "./example.ts";

export const rowid: Rule = {
  id: "oracle/rowid",
  title: "ROWID",
  status: "emulated",
  basis: "assumed",
  explanation:
    "A ROWID is 18 characters made of the row's place and a hash of its primary key, so it still finds the row " +
    "after UPDATE, COMMIT and VACUUM. It no longer does once the key itself is changed, and the text that is read " +
    "for a row changes with each update. In a table with no primary key, a row that was updated is found only " +
    "until its old version is vacuumed.",
  remedy: "Give the table a primary key, and pass --schema to show that it has one.",
  example: exampleOf("SELECT ROWID INTO :name FROM emp"),
};
