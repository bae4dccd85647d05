import type { Rule } from "../rule.ts";
import { exampleOf } from "./example.ts";

export const connectBy: Rule = {
  id: "oracle/connect-by",
  title: "CONNECT BY",
  status: "emulated",
  basis: "documented",
  explanation:
    "It becomes a recursive query that is read depth first, over a table or a join, with LEVEL, PRIOR, CONNECT_BY_ROOT, " +
    "CONNECT_BY_ISLEAF, SYS_CONNECT_BY_PATH and ORDER SIBLINGS BY. A loop is error -1436 unless NOCYCLE is given.",
  example: exampleOf("SELECT MAX(LEVEL) INTO :n FROM emp START WITH boss IS NULL CONNECT BY PRIOR id = boss"),
};
