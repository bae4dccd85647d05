import type { Rule } from "../rule.ts";
import { exampleOf } from "./example.ts";

export const returning: Rule = {
  id: "oracle/returning",
  title: "RETURNING INTO",
  status: "emulated",
  basis: "documented",
  explanation: "The statement returns the values, and they are stored in the INTO targets.",
  example: exampleOf("UPDATE emp SET pay = 1 RETURN id INTO :n"),
};
