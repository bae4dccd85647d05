import type { Rule } from "../rule.ts";
import { exampleOf } from "./example.ts";

export const sysdate: Rule = {
  id: "oracle/sysdate",
  title: "SYSDATE and SYSTIMESTAMP",
  status: "emulated",
  basis: "documented",
  explanation:
    "They give the time at which the statement began, not the transaction, in the session's time zone. SYSDATE " +
    "has no fraction of a second. All through a PL/SQL block they keep the time at which the block began.",
  example: exampleOf("UPDATE emp SET hired = SYSDATE"),
};
