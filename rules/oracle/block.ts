import type { Rule } from "../rule.ts";
import { exampleOf } from "./example.ts";

export const block: Rule = {
  id: "oracle/block",
  title: "PL/SQL blocks",
  status: "emulated",
  basis: "documented",
  explanation:
    "A block becomes a temporary PL/pgSQL function whose parameters are the host variables. One that only assigns " +
    "values becomes a SELECT, and one that only calls a routine becomes that call. Where a part of it can differ, " +
    "the finding says how.",
  remedy: "Check what the finding names.",
  example: exampleOf("EXECUTE BEGIN IF :n > 0 THEN DELETE FROM emp; END IF; END; END-EXEC"),
};
