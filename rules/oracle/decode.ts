import type { Rule } from "../rule.ts";
import { exampleOf } from "./example.ts";

export const decode: Rule = {
  id: "oracle/decode",
  title: "DECODE",
  status: "emulated",
  basis: "documented",
  explanation: "It becomes CASE. NULL matches NULL, and the first result fixes the type of the others.",
  example: exampleOf("SELECT DECODE(grade, 1, 'high', 'low') INTO :name FROM emp"),
};
