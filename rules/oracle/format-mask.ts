import type { Rule } from "../rule.ts";
import { exampleOf } from "./example.ts";

export const formatMask: Rule = {
  id: "oracle/format-mask",
  title: "TO_CHAR, TO_DATE and TO_NUMBER",
  status: "emulated",
  basis: "documented",
  explanation:
    "Helper functions follow Oracle's masks, its lenient reading of dates, its error numbers and the session's " +
    "NLS settings. A mask that PostgreSQL prints the same way stays with PostgreSQL's to_char. The eras E and " +
    "EE are not kept.",
  remedy: "Use a mask without the element that is not kept.",
  example: exampleOf("SELECT TO_CHAR(hired, 'fmMonth DD, YYYY') INTO :name FROM emp"),
};
