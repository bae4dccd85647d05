import type { Code } from "../print/code.ts";
import type { DataStatement } from "../syntax/tree.ts";
import { rewriteChange } from "./change.ts";
import { rewriteInsert, rewriteMultiInsert } from "./insert.ts";
import { rewriteMerge } from "./merge.ts";
import { type QueryUse, rewriteQuery } from "./query.ts";
import type { Rewriter } from "./rewriter.ts";

export function rewriteDataStatement(rewriter: Rewriter, statement: DataStatement, use: QueryUse): Code {
  return rewriter.scoped(() => {
    switch (statement.kind) {
      case "query":
        return rewriteQuery(rewriter, statement, use);
      case "insert":
        return rewriteInsert(rewriter, statement, use);
      case "multi-insert": {
        const { tables, inserted } = rewriteMultiInsert(rewriter, statement);
        return [tables, inserted];
      }
      case "update":
      case "delete":
        return rewriteChange(rewriter, statement, use);
      case "merge":
        return rewriteMerge(rewriter, statement);
    }
  });
}
