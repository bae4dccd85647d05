import type { Rule } from "../rule.ts";
import { exampleOf } from "./example.ts";

export const sysdate: Rule = {
  id: "oracle/sysdate",
  title: "SYSDATE and SYSTIMESTAMP",
  status: "emulated",
  basis: "documented",
  explanation:
    "They give the time at which the statement began, not the transaction, and the time moves on within a " +
    "PL/SQL block. SYSDATE has no fraction of a second, and does not follow ALTER SESSION SET TIME_ZONE.",
  example: exampleOf("UPDATE emp SET hired = SYSDATE"),
};
