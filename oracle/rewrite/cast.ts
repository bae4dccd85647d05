import { isText } from "../catalog/types.ts";
import { written } from "../print/code.ts";
import type { ExprOf } from "../syntax/tree.ts";
import { convert } from "./convert.ts";
import { rewrite } from "./expression.ts";
import type { Rewriter } from "./rewriter.ts";
import { spellingOf } from "./type-spelling.ts";
import { helped, type Value } from "./value.ts";

export function rewriteCast(rewriter: Rewriter, expr: ExprOf<"cast">): Value {
  const type = rewriter.binding.typeOf(expr);
  const spelling = spellingOf(type) ?? rewriter.refuse(expr.type, `CAST to ${expr.type.name}`);
  if (expr.fallback) rewriter.refuse(expr.fallback, "CAST with a default");
  if (type.storage === "float")
    rewriter.note("function", expr, "differs", "a binary floating-point number is computed in decimal");
  const isProcedural = rewriter.binding.procedural.has(expr);
  const given = rewrite(rewriter, expr.operand);
  const isOpen = given.type.family === "unknown" && type.family === "number" && !given.untyped;
  const value = isOpen ? helped("to_number", type, given) : convert(given, { kind: "store", type }, isProcedural);
  const code = written(expr, [
    [expr.operand, value.code],
    [expr.type, isText(type) && type.length === undefined ? "text" : spelling],
  ]);
  return { code, type };
}
