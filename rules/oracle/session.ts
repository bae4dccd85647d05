import type { Rule } from "../rule.ts";
import { exampleOf } from "./example.ts";

export const session: Rule = {
  id: "oracle/session",
  title: "ALTER SESSION and SET ROLE",
  status: "emulated",
  basis: "documented",
  explanation:
    "The date formats, the date language, the numeric characters, the time zone, the schema and the isolation " +
    "level hold for the session. What only tunes Oracle is left out. So are other settings and SET ROLE, and the " +
    "finding says so.",
  remedy: "Set the equivalent for the PostgreSQL user, with ALTER ROLE.",
  example: exampleOf("ALTER SESSION SET NLS_DATE_FORMAT = 'YYYY-MM-DD'"),
};
