import type { Rule } from "../rule.ts";
import { exampleOf } from "./example.ts";

export const blockTransaction: Rule = {
  id: "oracle/block-transaction",
  title: "COMMIT and ROLLBACK in PL/SQL",
  status: "emulated",
  basis: "documented",
  explanation:
    "A COMMIT or ROLLBACK that ends a block runs as soon as the rest of the block has succeeded. One in the " +
    "middle cannot be kept, since a function cannot end its caller's transaction.",
  remedy: "Split the block at the COMMIT or ROLLBACK.",
  example: exampleOf("EXECUTE BEGIN DELETE FROM emp; COMMIT; END; END-EXEC"),
};
