import type { Rule } from "../rule.ts";
import { exampleOf } from "./example.ts";

export const routine: Rule = {
  id: "oracle/routine",
  title: "Stored procedures, functions and packages",
  status: "emulated",
  basis: "assumed",
  explanation:
    "The program expects the routine in the database, with a package as a schema. Its parameters are looked up on " +
    "the first call, the arguments are converted to their types, and OUT values are written back.",
  example: exampleOf("CALL payroll.close_month(:n)"),
};
