import type { Place } from "../../../rules/place.ts";
import type { Expr, Stmt } from "../../ir/tree.ts";
import { operandsOf, someStatement } from "../../ir/walk.ts";
import type { Origin, Token } from "../../source/token.ts";

export type MacroUse = Extract<Origin, { kind: "macro" }>;

/** What the parser has made keeps its first token as its place. */
const originAt = (place: Place): Origin | undefined => (place as Partial<Token>).origin;

function outermostAt(place: Place): MacroUse | undefined {
  let origin = originAt(place);
  while (origin?.parent) origin = origin.parent;
  return origin?.kind === "macro" ? origin : undefined;
}

/** The use of one of the tree's macros that has made a statement, and all the statements in it. */
export function macroUseOf(statement: Stmt): MacroUse | undefined {
  const use = outermostAt(statement.place);
  if (!use || use.macro.place.file.bundled) return undefined;
  return someStatement(statement, ({ kind, place }) => kind !== "empty" && outermostAt(place) !== use)
    ? undefined
    : use;
}

/** The name of the parameter whose argument an expression is, or is a part of. */
export function parameterBehind(part: Expr, use: MacroUse): string | undefined {
  let origin = originAt(part.place);
  while (origin && !(origin.kind === "argument" && origin.use === use)) origin = origin.parent;
  const name = origin?.kind === "argument" ? use.macro.parameters?.[origin.index] : undefined;
  const operands = part.kind === "named" ? [] : operandsOf(part);
  return operands.every((operand) => parameterBehind(operand, use) === name) ? name : undefined;
}
