import { TEXT } from "../catalog/types.ts";
import { type Edit, sql, written } from "../print/code.ts";
import type { ExprOf } from "../syntax/tree.ts";
import { asArgument, asText } from "./convert.ts";
import { rewrite } from "./expression.ts";
import type { Rewriter } from "./rewriter.ts";
import { helped, type Value } from "./value.ts";

export function rewriteTrim(rewriter: Rewriter, expr: ExprOf<"trim">): Value {
  rewriter.note("empty-string", expr, "emulated", "text that is trimmed to nothing becomes NULL");
  const subject = rewrite(rewriter, expr.operand);
  const edits: Edit[] = [[expr.operand, (expr.characters ? asText(subject) : asArgument(subject, "anyText")).code]];
  if (expr.characters) {
    // PostgreSQL would take longer text as a set of characters.
    const given = asText(rewrite(rewriter, expr.characters));
    edits.push([expr.characters, (given.literal?.length === 1 ? given : helped("one_character", TEXT, given)).code]);
  }
  return { code: sql`NULLIF(${written(expr, edits)}, '')`, type: { ...rewriter.binding.typeOf(expr), ...TEXT } };
}
