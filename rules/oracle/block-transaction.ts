import type { Rule } from "../rule.ts";
import { exampleOf } from "./example.ts";

export const blockTransaction: Rule = {
  id: "oracle/block-transaction",
  title: "COMMIT and ROLLBACK in PL/SQL",
  status: "emulated",
  basis: "documented",
  explanation:
    "A COMMIT or ROLLBACK that ends a block runs as soon as the block has ended, also with an error. One with " +
    "changes after it cannot be kept, since a function cannot end its caller's transaction. A savepoint is kept where " +
    "the block's handlers roll back to it.",
  remedy: "Split the block at the COMMIT or ROLLBACK.",
  example: exampleOf("EXECUTE BEGIN DELETE FROM emp; COMMIT; END; END-EXEC"),
};
