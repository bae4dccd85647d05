import type { Rule } from "../rule.ts";
import { exampleOf } from "./example.ts";

export const sequence: Rule = {
  id: "oracle/sequence",
  title: "NEXTVAL and CURRVAL",
  status: "emulated",
  basis: "documented",
  explanation:
    "They become nextval() and currval(). A sequence advances once for a row however often the row names it, " +
    "except in a SET list, where the finding says so.",
  remedy: "Draw the number into a host variable first.",
  example: exampleOf("SELECT ticket_seq.NEXTVAL INTO :n FROM dual"),
};
