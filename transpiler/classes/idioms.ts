import * as ts from "../print/build.ts";
import type { Binding, TsExpr, TsStmt } from "../print/tree.ts";
import { type List, rewrite } from "../tidy/tree-walk.ts";

// The IR knows the C++ runtime only as functions. Here they get the forms that a person would write.

const OPERATORS = new Set(["+", "===", "!==", "<", "<=", ">", ">="]);
// oxlint-disable-next-line no-control-regex
const PLAIN = /^[\x01-\x7f]*$/;

export const isInternal = ({ home }: Binding): boolean => home === "@ecpg2ts/runtime/internal";

export const calleeOf = (part: TsExpr): Binding | undefined =>
  part.kind === "call" && part.callee.kind === "name" && isInternal(part.callee.binding)
    ? part.callee.binding
    : undefined;

/** The front end names a class by its `sizeof`. */
export const classNamedBy = (size: TsExpr | undefined): (TsExpr & { kind: "name" }) | undefined =>
  size?.kind === "member" && size.means === "size" && size.object.kind === "name" ? size.object : undefined;

export function isSame(a: TsExpr, b: TsExpr): boolean {
  if (a.kind === "postfix" && a.operator === "!") return isSame(a.operand, b);
  if (b.kind === "postfix" && b.operator === "!") return isSame(a, b.operand);
  if (a.kind === "name") return b.kind === "name" && a.binding === b.binding;
  if (a.kind === "literal") return b.kind === "literal" && a.text === b.text;
  if (a.kind === "index") return b.kind === "index" && isSame(a.object, b.object) && isSame(a.index, b.index);
  return a.kind === "member" && b.kind === "member" && a.name === b.name && isSame(a.object, b.object);
}

/** A stream prints a number as well as a bigint. */
const unwidened = (value: TsExpr): TsExpr =>
  value.kind === "call" && value.callee.kind === "literal" && value.callee.text === "BigInt"
    ? (value.args[0] ?? value)
    : value;

const isLiteral = (part: TsExpr, text: string): boolean => part.kind === "literal" && part.text === text;

/** The test of `test ? 1 : 0`, for what takes a `boolean` too. */
export function uncounted(value: TsExpr): TsExpr {
  if (value.kind !== "conditional" || !isLiteral(value.whenTrue, "1") || !isLiteral(value.whenFalse, "0")) return value;
  const { test } = value;
  // `count && text` is neither a number nor a boolean.
  return test.kind === "binary" && (test.operator === "&&" || test.operator === "||") && !isBoolean(test)
    ? value
    : test;
}

const isBoolean = (test: TsExpr): boolean =>
  test.kind === "binary"
    ? /^(===|!==|<=?|>=?)$/.test(test.operator) ||
      (/^(&&|\|\|)$/.test(test.operator) && isBoolean(test.left) && isBoolean(test.right))
    : test.kind === "prefix" && test.operator === "!";

/** The text of `ch("…")`. */
function characterIn(value: TsExpr | undefined): TsExpr | undefined {
  const [text] =
    value?.kind === "call" &&
    value.callee.kind === "name" &&
    value.callee.binding.name === "ch" &&
    typeof value.callee.binding.home === "string"
      ? value.args
      : [];
  return text?.kind === "string" && PLAIN.test(text.value) ? text : undefined;
}

/** `a.c_str() == b.c_str()` is false for two strings, though `same` takes the copies of equal texts for one. */
function betweenTwoStrings(part: TsExpr): TsExpr | undefined {
  if (part.kind !== "call" || part.callee.kind !== "name" || part.callee.binding.name !== "same") return undefined;
  const [a, b] = part.args.map((side) => (side.kind === "call" && calleeOf(side)?.name === "c_str" ? side : undefined));
  const isOfRuntime = typeof part.callee.binding.home === "string";
  return isOfRuntime && a && b && !isSame(a.args[0]!, b.args[0]!) ? ts.binary(a, "===", b) : undefined;
}

/** Sees an expression after its parts. */
export function asIdiom(part: TsExpr): TsExpr {
  if (part.kind === "binary" && part.operator === "=" && part.right.kind === "binary" && part.right.operator === "+")
    return isSame(part.left, part.right.left) ? ts.binary(part.left, "+=", part.right.right) : part;
  const name = calleeOf(part)?.name;
  if (name === undefined || part.kind !== "call") return betweenTwoStrings(part) ?? part;
  const [first, ...rest] = part.args;
  if (!first) return part;
  if (OPERATORS.has(name) && rest[0]) return ts.binary(first, name, rest[0]);
  if (name === ".length") return ts.member(first, "length");
  if ((name === ".long" || name === ".unsigned") && rest[0]) return ts.method(first, name.slice(1), unwidened(rest[0]));
  if (name === ".bool" && rest[0]) return ts.method(first, "bool", uncounted(rest[0]));
  const character = characterIn(name === "charText" ? first : rest[0]);
  if (name === ".char" && character) return ts.method(first, "text", character);
  if (name === "charText" && character) return character;
  if (name.startsWith(".")) return ts.method(first, name.slice(1), ...rest);
  if (name === "stringOf" && first.kind === "string" && PLAIN.test(first.value)) return first;
  return part;
}

/** Hands what each `catch` has caught to the call of `intercept` in it. Inner ones have been given theirs. */
export function withCaught(list: List): List {
  return list.map((statement): TsStmt => {
    if (statement.kind !== "try") return statement;
    const expression = (part: TsExpr): TsExpr =>
      part.kind === "call" && calleeOf(part)?.name === "intercept" && part.args.length === 0
        ? { ...part, args: [ts.name(statement.caught)] }
        : part;
    return { ...statement, handler: rewrite(statement.handler, { expression }) };
  });
}
