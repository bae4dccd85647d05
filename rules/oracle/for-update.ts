import type { Rule } from "../rule.ts";
import { exampleOf } from "./example.ts";

export const forUpdate: Rule = {
  id: "oracle/for-update",
  title: "FOR UPDATE",
  status: "emulated",
  basis: "documented",
  explanation:
    "It becomes FOR NO KEY UPDATE, so that other sessions can still insert children of the locked rows. The " +
    "columns after OF become their tables. NOWAIT and SKIP LOCKED stay, and WAIT becomes a lock timeout.",
  remedy: "Qualify the columns after OF, or pass --schema.",
  example: exampleOf("SELECT name INTO :name FROM emp FOR UPDATE OF pay NOWAIT"),
};
