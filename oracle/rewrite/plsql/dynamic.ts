import { isWhole, type Type } from "../../catalog/types.ts";
import type { Compiled, ValueKind } from "../../contract.ts";
import { type Code, joined, sql } from "../../print/code.ts";
import { numbered } from "../../print/print.ts";
import type { DynamicText, StepOf } from "../../syntax/plsql-tree.ts";
import type { Expr } from "../../syntax/tree.ts";
import { withoutParentheses } from "../../syntax/walk.ts";
import { asTypedText } from "../concatenation.ts";
import { rewrite } from "../expression.ts";
import type { Rewriter } from "../rewriter.ts";
import { typed } from "../value.ts";
import { counted } from "./data-steps.ts";
import type { Simple } from "./guard.ts";
import { intoList } from "./variable.ts";

const QUOTE = "$sql$";
/** Stands in a statement's fixed text for a piece that is only known at run time. It can be a name, or part of one. */
const holeName = (index: number): string => `zzhole${index}zz`;
const HOLE = /zzhole(\d+)zz/i;

function kindOf(type: Type): ValueKind | undefined {
  if (type.family === "number") return isWhole(type) ? "integer" : "number";
  return (["text", "char", "date", "raw"] as const).find((family) => family === type.family);
}

/** Takes over what compiling the inner statement found. Gives its text. */
function adopt(rewriter: Rewriter, at: Expr, inner: Compiled): string {
  if (inner.kind === "ddl") rewriter.note("block-transaction", at, "differs", "DDL inside a block does not commit");
  for (const { id, status, message } of inner.constructs)
    if (!HOLE.test(message)) rewriter.note(id, at, status, message);
  for (const use of ["reads", "writes", "routines"] as const) {
    for (const name of inner[use]) if (!HOLE.test(name)) rewriter[use].add(name);
  }
  for (const name of inner.helpers) rewriter.innerHelpers.add(name);
  const positions = inner.slots.map((slot) =>
    "index" in slot ? slot.index + 1 : rewriter.refuse(at, "CURRENT OF in a dynamic statement"),
  );
  return numbered(inner, positions);
}

/** The fixed parts of the statement are translated now, around the pieces that the block computes. */
function dynamicText(rewriter: Rewriter, { text, using }: DynamicText): Code {
  const whole = withoutParentheses(text);
  const pieces = whole.kind === "concat" ? whole.items : [whole];
  const skeleton = pieces
    .map((piece, index) => (piece.kind === "string" ? piece.token.value : holeName(index)))
    .join("");
  const inner = rewriter.compile(skeleton, {
    catalog: rewriter.options.catalog,
    kindOf: ({ index }) => using[index] && kindOf(rewriter.binding.typeOf(using[index].value)),
  });
  const isFit =
    inner.ok && !inner.plsql && inner.kind !== "transaction" && inner.into.length === 0 && !skeleton.includes(QUOTE);
  if (pieces.every(({ kind }) => kind === "string")) {
    if (!inner.ok) rewriter.refuse(text, `this dynamic statement (${inner.message})`);
    return isFit
      ? `${QUOTE}${adopt(rewriter, text, inner)} ${QUOTE}`
      : rewriter.refuse(text, "this kind of dynamic statement in a block");
  }
  if (!isFit) {
    const message =
      "SQL that the block builds goes to PostgreSQL as it is, without being rewritten, and DDL in it does not commit";
    rewriter.note("block", text, "differs", message);
    return asTypedText(rewrite(rewriter, text)).code;
  }
  rewriter.note(
    "block",
    text,
    "differs",
    "the pieces of SQL that the block computes go to PostgreSQL without being rewritten",
  );
  const parts = adopt(rewriter, text, inner)
    .split(HOLE)
    .map((part, index) => {
      const piece = index % 2 === 1 ? pieces[Number(part)] : undefined;
      return piece ? asTypedText(rewrite(rewriter, piece)).code : `${QUOTE}${part}${QUOTE}`;
    });
  return sql`concat(${joined(parts)})`;
}

/** EXECUTE with its text, then `between`, then its values. */
export function executing(rewriter: Rewriter, dynamic: DynamicText, between: Code = ""): Code {
  const values = dynamic.using.map(({ value }) => typed(rewrite(rewriter, value)).code);
  return sql`EXECUTE ${dynamicText(rewriter, dynamic)}${between}${values.length > 0 ? [" USING ", joined(values)] : ""}`;
}

export function rewriteExecute(rewriter: Rewriter, { dynamic, into, returning }: StepOf<"execute">): Simple {
  if (returning) rewriter.refuse(returning, "RETURNING after EXECUTE IMMEDIATE");
  if (into?.bulk) rewriter.refuse(into, "BULK COLLECT after EXECUTE IMMEDIATE");
  const targets = into ? sql` INTO STRICT ${intoList(rewriter, into.targets)}` : "";
  return { code: counted(rewriter, sql`${executing(rewriter, dynamic, targets)};`), writes: true };
}
