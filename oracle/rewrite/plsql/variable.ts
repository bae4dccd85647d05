import type { Declared, Meaning, Variable } from "../../bind/binding.ts";
import { NARROW, type Type } from "../../catalog/types.ts";
import { type Code, joined, sql } from "../../print/code.ts";
import { identifier, qualifiedName } from "../../print/names.ts";
import type { Step } from "../../syntax/plsql-tree.ts";
import type { Expr, ExprOf } from "../../syntax/tree.ts";
import { asInteger } from "../convert.ts";
import { rewrite } from "../expression.ts";
import type { Rewriter } from "../rewriter.ts";
import { spellingOf } from "../type-spelling.ts";
import { codesOf, type Value } from "../value.ts";
import { blockOf } from "./state.ts";

type Own = Extract<Meaning, { kind: "variable" | "element" | "method" | "constructor" }>;

/** PL/pgSQL takes one label, so a statement is known by the first of its own. */
export const labelOf = ({ labels: [first] }: Step): string | undefined => first && identifier(first);

/** One named FOUND would hide PL/pgSQL's own. */
export function nameOf(rewriter: Rewriter, variable: Variable): string {
  if (variable.name.value.toUpperCase() !== "FOUND") return identifier(variable.name);
  const { renamed } = blockOf(rewriter);
  const name = renamed.get(variable) ?? rewriter.freshName("found");
  renamed.set(variable, name);
  return name;
}

/** PL/pgSQL's name for a type. */
export function declaredSpelling(declared: Declared): string {
  switch (declared.form) {
    case "plain":
      return (
        spellingOf(declared.type) ?? declared.dataType?.name.toLowerCase().split(".").slice(-2).join(".") ?? "text"
      );
    case "column":
      return `${qualifiedName([...declared.table, declared.column])}%TYPE`;
    case "row":
      return `${qualifiedName(declared.table)}%ROWTYPE`;
    case "record":
    case "query-row":
      return "record";
    // PL/pgSQL has no arrays of a %TYPE.
    case "array":
      return `${spellingOf(declared.element.type)}[]`;
  }
}

/** A NULL of a type, which may be given by a column. */
export function nullOf(declared: Declared): string {
  if (declared.form === "column") return `(NULL::${qualifiedName(declared.table)}).${identifier(declared.column)}`;
  return `NULL::${declaredSpelling(declared)}`;
}

function methodValue(rewriter: Rewriter, expr: Expr, array: string, method: string, index: Code | undefined): Code {
  const [first, last] = [`array_lower(${array}, 1)`, `array_upper(${array}, 1)`];
  if (method === "COUNT") return `COALESCE(cardinality(${array}), 0)`;
  if (method === "FIRST" || method === "LAST") return method === "FIRST" ? first : last;
  if (index && method === "EXISTS") return sql`(${array}[${index}] IS NOT NULL)`;
  if (index && method === "NEXT") return sql`CASE WHEN ${index} < ${last} THEN GREATEST(${index} + 1, ${first}) END`;
  if (index && method === "PRIOR") return sql`CASE WHEN ${index} > ${first} THEN LEAST(${index} - 1, ${last}) END`;
  return rewriter.refuse(expr, `the collection method ${method} in this form`);
}

/** Something that the block declares, or a part of it. */
export function rewriteVariable(rewriter: Rewriter, expr: ExprOf<"name" | "call">, meaning: Own): Value {
  const type: Type = rewriter.binding.typeOf(expr);
  const args = expr.kind === "call" ? expr.args.map((arg) => rewrite(rewriter, arg)) : [];
  if (meaning.kind === "constructor") {
    return { code: sql`ARRAY[${joined(codesOf(args))}]::${declaredSpelling(meaning.declared)}`, type };
  }
  const name = nameOf(rewriter, meaning.variable);
  const index = args[0] && asInteger(args[0]).code;
  if (meaning.kind === "element") return { code: sql`${name}[${index ?? ""}]`, type };
  if (meaning.kind === "method") {
    return {
      code: methodValue(rewriter, expr, name, meaning.method, index),
      type: type.family === "number" ? NARROW : type,
    };
  }
  const label = meaning.owner && labelOf(meaning.owner);
  return { code: [...(label ? [label] : []), name, ...meaning.members.map(identifier)].join("."), type };
}

/** A place that is written to. */
export function targetOf(rewriter: Rewriter, target: Expr): Code {
  if (target.kind === "host") rewriter.assigned.add(target.reference.name);
  return rewrite(rewriter, target).code;
}

/** The same, with a record that the block gave its shape standing for its fields, which a whole row must not replace. */
export function placesOf(rewriter: Rewriter, target: Expr): Code[] {
  const code = targetOf(rewriter, target);
  const declared = rewriter.binding.variableOf(target)?.declared;
  return declared?.form === "record" ? declared.fields.map(({ name }) => sql`${code}.${identifier(name)}`) : [code];
}

const isElement = (rewriter: Rewriter, target: Expr): boolean =>
  target.kind === "host" ? target.subscript !== undefined : rewriter.binding.meanings.get(target)?.kind === "element";

export function intoList(rewriter: Rewriter, targets: readonly Expr[]): Code {
  const element = targets.find((target) => isElement(rewriter, target));
  if (element) rewriter.refuse(element, "INTO an element of an array");
  return joined(targets.flatMap((target) => placesOf(rewriter, target)));
}
