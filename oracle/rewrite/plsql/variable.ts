import type { Declared, Field, Meaning, Part, Variable } from "../../bind/binding.ts";
import { NARROW, type Type } from "../../catalog/types.ts";
import { type Code, helper, joined, slot, sql } from "../../print/code.ts";
import { identifier, qualifiedName, quoteName } from "../../print/names.ts";
import type { Step } from "../../syntax/plsql-tree.ts";
import type { Expr, ExprOf } from "../../syntax/tree.ts";
import { folded } from "../../syntax/walk.ts";
import { asInteger, asNumber } from "../convert.ts";
import { rewrite } from "../expression.ts";
import type { Rewriter } from "../rewriter.ts";
import { spellingOf } from "../type-spelling.ts";
import { cast, codesOf, type Value } from "../value.ts";
import { blockOf } from "./state.ts";

/** A part of a variable, or of its element at `index`. */
export interface Reference extends Part {
  readonly index?: Code;
}

/** A field that is no declared record itself, with the names that lead to it. */
export interface Leaf extends Omit<Field, "name"> {
  readonly path: readonly string[];
}

/** PL/pgSQL takes one label, so a statement is known by the first of its own. */
export const labelOf = ({ labels: [first] }: Step): string | undefined => first && identifier(first);

/** These would hide PL/pgSQL's own FOUND, or be hidden in a handler. */
const TAKEN = ["found", "sqlstate"];

export function nameOf(rewriter: Rewriter, variable: Variable): string {
  const { name: token } = variable;
  // In PostgreSQL "abc" is the same name as ABC.
  const isLowerCase = token.kind === "quoted" && /^[a-z_]\w*$/.test(token.value) && !/[A-Z]/.test(token.value);
  if (!isLowerCase && !TAKEN.includes(folded(token))) return identifier(token);
  const { renamed } = blockOf(rewriter);
  const name = renamed.get(variable) ?? rewriter.freshName(folded(token));
  renamed.set(variable, name);
  return name;
}

export function fieldName(name: string): string {
  const isPlain = /^[a-z_][a-z_0-9]*$/.test(name) && !/^(end|execute|foreach|strict|using|case|loop|while)$/.test(name);
  return isPlain ? name : quoteName(name);
}

export function leavesOf(declared: Declared): Leaf[] {
  if (declared.form !== "record") return [];
  return declared.fields.flatMap(({ name, ...field }) =>
    field.declared.form === "record"
      ? leavesOf(field.declared).map((leaf) => ({ ...leaf, path: [name, ...leaf.path] }))
      : { ...field, path: [name] },
  );
}

/**
 * PL/pgSQL cannot declare a record type, so each field of such a record is a variable of its own, as "point.x".
 * In a collection of them each is an array, beside the one that tells which elements there are.
 */
export function codeOf(rewriter: Rewriter, { variable, label, index, members }: Omit<Reference, "declared">): Code {
  let declared: Declared | undefined =
    variable.declared.form === "array" ? variable.declared.element : variable.declared;
  let depth = 0;
  for (; declared?.form === "record" && depth < members.length; depth++) {
    declared = declared.fields.find(({ name }) => name === members[depth])?.declared;
  }
  const name =
    depth > 0 ? quoteName([folded(variable.name), ...members.slice(0, depth)].join(".")) : nameOf(rewriter, variable);
  const rest = members.slice(depth).map((member) => `.${fieldName(member)}`);
  return [label ? `${identifier(label)}.` : "", name, index ? sql`[${index}]` : "", rest];
}

/** The arrays that make up a collection. */
export function arraysOf(rewriter: Rewriter, part: Part): Code[] {
  const leaves = part.declared.form === "array" ? leavesOf(part.declared.element) : [];
  return [[], ...leaves.map(({ path }) => path)].map((members) => codeOf(rewriter, { ...part, members }));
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
    case "array":
      return arraySpelling(declared.element);
  }
}

export function arraySpelling(element: Declared): string {
  if (element.form === "row") return `${qualifiedName(element.table)}[]`;
  return `${element.form === "record" ? "boolean" : spellingOf(element.type)}[]`;
}

/** PL/SQL rounds an index or a count. */
export function wholeOf(rewriter: Rewriter, expr: Expr): Code {
  const number = asNumber(rewrite(rewriter, expr), true);
  const { storage } = number.type;
  return storage === "narrow" || storage === "machine" ? number.code : cast(number, "integer", NARROW).code;
}

export function referenceOf(rewriter: Rewriter, expr: Expr): Reference | undefined {
  const meaning = rewriter.binding.meanings.get(expr);
  if (meaning?.kind === "element") return { ...meaning, index: wholeOf(rewriter, meaning.index) };
  return meaning?.kind === "variable" ? meaning : undefined;
}

/** An element of a host array, which does not grow. */
export function hostElement({ reference }: ExprOf<"host">, index: Code, isWritten: boolean): Code {
  const array = slot(reference);
  return sql`${array}[${helper(isWritten ? "index_to_write" : "index_to_read")}(${index}, cardinality(${array}))]`;
}

function methodValue(rewriter: Rewriter, expr: Expr, array: Code, method: string, index: Code | undefined): Code {
  const first = sql`array_lower(${array}, 1)`;
  const last = sql`array_upper(${array}, 1)`;
  if (method === "COUNT") return sql`COALESCE(cardinality(${array}), 0)`;
  if (method === "FIRST" || method === "LAST") return method === "FIRST" ? first : last;
  if (index && method === "EXISTS") return sql`(num_nulls(${array}[${index}]) = 0)`;
  if (index && method === "NEXT") return sql`CASE WHEN ${index} < ${last} THEN GREATEST(${index} + 1, ${first}) END`;
  if (index && method === "PRIOR") return sql`CASE WHEN ${index} > ${first} THEN LEAST(${index} - 1, ${last}) END`;
  return rewriter.refuse(expr, `the collection method ${method} in this form`);
}

/** Something that the block declares, or a part of it. */
export function rewriteVariable(rewriter: Rewriter, expr: Expr, meaning: Meaning | undefined): Value {
  const type: Type = rewriter.binding.typeOf(expr);
  const args = expr.kind === "call" ? expr.args : [];
  if (meaning?.kind === "constructor") {
    const elements = codesOf(args.map((arg) => rewrite(rewriter, arg)));
    return { code: sql`ARRAY[${joined(elements)}]::${declaredSpelling(meaning.declared)}`, type };
  }
  if (meaning?.kind === "method") {
    const index = args[0] && asInteger(rewrite(rewriter, args[0])).code;
    return {
      code: methodValue(rewriter, expr, codeOf(rewriter, meaning), meaning.method, index),
      type: type.family === "number" ? NARROW : type,
    };
  }
  const reference = referenceOf(rewriter, expr) ?? rewriter.reject(expr, "this cannot stand here");
  const fields = leavesOf(reference.declared).map(({ path }) =>
    codeOf(rewriter, { ...reference, members: [...reference.members, ...path] }),
  );
  return { code: fields.length > 0 ? sql`ROW(${joined(fields)})` : codeOf(rewriter, reference), type };
}
