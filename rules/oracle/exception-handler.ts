import type { Rule } from "../rule.ts";
import { exampleOf } from "./example.ts";

export const exceptionHandler: Rule = {
  id: "oracle/exception-handler",
  title: "PL/SQL exception handlers",
  status: "emulated",
  basis: "assumed",
  explanation:
    "Handlers see Oracle's error numbers. Each statement that writes is guarded on its own, so a handled " +
    "exception undoes only the statement that raised it, where PL/pgSQL would undo the whole block. A stored " +
    "routine that fails is undone as a whole.",
  remedy: "Handle the error inside the routine, if its earlier work must stay.",
  example: exampleOf(
    "EXECUTE BEGIN SELECT id INTO :n FROM emp; EXCEPTION WHEN NO_DATA_FOUND THEN :n := 0; END; END-EXEC",
  ),
};
