import type { Rule } from "../rule.ts";
import { exampleOf } from "./example.ts";

export const forUpdate: Rule = {
  id: "oracle/for-update",
  title: "FOR UPDATE",
  status: "emulated",
  basis: "documented",
  explanation:
    "The columns after OF become their tables. NOWAIT and SKIP LOCKED stay, and WAIT becomes a lock timeout.",
  remedy: "Qualify the columns after OF, or pass --schema.",
  example: exampleOf("SELECT name INTO :name FROM emp FOR UPDATE OF pay NOWAIT"),
};
