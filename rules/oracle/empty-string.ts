import type { Rule } from "../rule.ts";
import { exampleOf } from "./example.ts";

export const emptyString: Rule = {
  id: "oracle/empty-string",
  title: "Empty text is NULL",
  status: "emulated",
  basis: "documented",
  explanation:
    "The literal '' becomes NULL, and so does an empty result of a function. The tables are taken to hold no " +
    "empty text, as they could not in Oracle.",
  example: exampleOf("UPDATE emp SET name = ''"),
};
