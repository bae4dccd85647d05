import { isWhole, type Type } from "../../catalog/types.ts";
import type { Compiled, ValueKind } from "../../contract.ts";
import { type Code, helper, joined, sql } from "../../print/code.ts";
import { numbered } from "../../print/print.ts";
import type { DynamicText, StepOf } from "../../syntax/plsql-tree.ts";
import type { Expr } from "../../syntax/tree.ts";
import { descendants, withoutParentheses } from "../../syntax/walk.ts";
import { asTypedText } from "../concatenation.ts";
import { rewrite, unconverted } from "../expression.ts";
import type { Rewriter } from "../rewriter.ts";
import { typed } from "../value.ts";
import { collecting, delivering, fetchedRecord } from "./collecting.ts";
import { counted } from "./data-steps.ts";
import type { Simple } from "./guard.ts";
import { blockOf } from "./state.ts";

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

function piecesOf(text: Expr): readonly Expr[] {
  const whole = withoutParentheses(text);
  return whole.kind === "concat" ? whole.items : [whole];
}

const isFixed = (text: Expr): boolean => piecesOf(text).every(({ kind }) => kind === "string");

/** Compiles the fixed parts of a statement, around the pieces that the block computes. Gives why not, if it cannot. */
function compiled(rewriter: Rewriter, text: Expr, { using }: DynamicText, returns: boolean): Compiled | string {
  const skeleton = piecesOf(text)
    .map((piece, index) => (piece.kind === "string" ? piece.token.value : holeName(index)))
    .join("");
  const inner = rewriter.compile(skeleton, {
    catalog: rewriter.options.catalog,
    kindOf: ({ index }) => using[index] && kindOf(rewriter.binding.typeOf(using[index].value)),
  });
  if (!inner.ok) return `this dynamic statement (${inner.message})`;
  const isFit = !inner.plsql && inner.kind !== "transaction" && inner.kind !== "call" && !skeleton.includes(QUOTE);
  if (!isFit || inner.into.length > 0 !== returns) return "this kind of dynamic statement in a block";
  const isBound = !isFixed(text) || inner.references.length - inner.into.length === using.length;
  return isBound ? inner : "a dynamic statement with another number of placeholders than of values";
}

function translated(rewriter: Rewriter, text: Expr, inner: Compiled): Code {
  if (isFixed(text)) return `${QUOTE}${adopt(rewriter, text, inner)} ${QUOTE}`;
  const message = "the pieces of SQL that the block computes go to PostgreSQL without being rewritten";
  rewriter.note("block", text, "differs", message);
  const pieces = piecesOf(text);
  const parts = adopt(rewriter, text, inner)
    .split(HOLE)
    .map((part, index) => {
      const piece = index % 2 === 1 ? pieces[Number(part)] : undefined;
      return piece ? asTypedText(rewrite(rewriter, piece)).code : `${QUOTE}${part}${QUOTE}`;
    });
  return sql`concat(${joined(parts)})`;
}

/** The statement's text for PostgreSQL. A variable's is looked up among the statements that the block gave it. */
function dynamicText(rewriter: Rewriter, dynamic: DynamicText, returns: boolean): Code {
  const { text } = dynamic;
  const inner = compiled(rewriter, text, dynamic, returns);
  if (typeof inner !== "string") return translated(rewriter, text, inner);
  if (isFixed(text)) rewriter.refuse(text, inner);
  const tried = rewriter.binding.statementTexts.get(dynamic) ?? [];
  const choices = tried.flatMap((value) => {
    const own = compiled(rewriter, value, dynamic, returns);
    return typeof own === "string" ? [] : { value, code: translated(rewriter, value, own) };
  });
  const values = rewriter.binding.variableOf(withoutParentheses(text))?.values ?? [undefined];
  if (!values.every((value) => value && isFixed(value) && choices.some((choice) => choice.value === value))) {
    const message =
      "SQL that the block builds may go to PostgreSQL without being rewritten, and DDL in it does not commit";
    rewriter.note("block", text, "differs", message);
  }
  const given = asTypedText(rewrite(rewriter, text)).code;
  const asBuilt = sql`${helper("numbered")}(${given})`;
  const branches = choices.map(({ value, code }) => sql` WHEN ${unconverted(rewriter, value).code} THEN ${code}`);
  return choices.length > 0 ? sql`(CASE ${given}${branches} ELSE ${asBuilt} END)` : asBuilt;
}

/** EXECUTE with its text, then `between`, then its values. */
export function executing(rewriter: Rewriter, dynamic: DynamicText, between: Code = "", returns = false): Code {
  const values = dynamic.using.map(({ value }) => typed(rewrite(rewriter, value)).code);
  const using = values.length > 0 ? [" USING ", joined(values)] : "";
  return sql`EXECUTE ${dynamicText(rewriter, dynamic, returns)}${between}${using}`;
}

/** Lets handlers catch the errors that Oracle, for any other statement, finds when it compiles the block. */
export function asDynamic(rewriter: Rewriter, statements: Code): Code {
  const block = blockOf(rewriter);
  const flag = block.shared("is_dynamic", "boolean := false");
  block.dynamicFlag = flag;
  return sql`${flag} := true; ${statements} ${flag} := false;`;
}

function executeCode(rewriter: Rewriter, { dynamic, into, returning }: StepOf<"execute">): Code {
  const clause = into ?? returning;
  if (!clause) return counted(rewriter, sql`${executing(rewriter, dynamic)};`);
  const row = { record: fetchedRecord(rewriter) };
  if (clause.bulk || !into) return collecting(rewriter, clause, executing(rewriter, dynamic, "", !into), row);
  const statement = sql`${executing(rewriter, dynamic, ` INTO STRICT ${row.record}`)};`;
  return sql`${counted(rewriter, statement)} ${delivering(rewriter, into, row)}`;
}

export function rewriteExecute(rewriter: Rewriter, step: StepOf<"execute">): Simple {
  const { text, using } = step.dynamic;
  const code = rewriter.scoped(() => {
    // The statement resets SQL%ROWCOUNT before its own text and values are computed.
    const saved = [text, ...using.map(({ value }) => value)]
      .flatMap((expr) => descendants(expr))
      .filter((expr) => expr.kind === "attribute" && expr.attribute === "ROWCOUNT")
      .map((expr) => {
        const value = unconverted(rewriter, expr);
        const copy = blockOf(rewriter).hoist("earlier_count", "bigint");
        rewriter.substitute(expr, { ...value, code: copy });
        return sql`${copy} := ${value.code}; `;
      });
    return [saved, asDynamic(rewriter, executeCode(rewriter, step))];
  });
  return { code, writes: true };
}
