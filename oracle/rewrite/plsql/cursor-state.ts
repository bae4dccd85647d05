import type { Variable } from "../../bind/binding.ts";
import { BIGINT, BOOLEAN } from "../../catalog/types.ts";
import { helper, sql } from "../../print/code.ts";
import type { ExprOf } from "../../syntax/tree.ts";
import { dotted, folded } from "../../syntax/walk.ts";
import { rewrite } from "../expression.ts";
import type { Rewriter } from "../rewriter.ts";
import { constant, helped, type Value } from "../value.ts";
import { blockOf, type CursorState } from "./state.ts";

/** Undefined if the block never asks for this cursor's attributes. */
export function stateOf(rewriter: Rewriter, variable: Variable | undefined): CursorState | undefined {
  if (!variable?.isAsked) return undefined;
  const block = blockOf(rewriter);
  let state = block.cursors.get(variable);
  if (!state) {
    const stem = folded(variable.name).toLowerCase().replace(/\W/g, "_").replace(/^\d/, "cursor_$&");
    state = { found: block.hoist(`${stem}_found`, "boolean"), rowCount: block.hoist(`${stem}_rowcount`, "bigint") };
    block.cursors.set(variable, state);
  }
  return state;
}

function implicitAttribute(rewriter: Rewriter, attribute: string): Value {
  const count = blockOf(rewriter).rowCount ?? "NULL";
  if (attribute === "ROWCOUNT") return { code: count, type: BIGINT };
  return {
    code: attribute === "ISOPEN" ? "false" : `(${count} ${attribute === "FOUND" ? ">" : "="} 0)`,
    type: BOOLEAN,
  };
}

export function rewriteAttribute(rewriter: Rewriter, { owner, attribute }: ExprOf<"attribute">): Value {
  if (owner.kind === "name" && dotted(owner.name) === "sql") return implicitAttribute(rewriter, attribute);
  const variable = rewriter.binding.variableOf(owner);
  const state = stateOf(rewriter, variable);
  // A routine may open or close a cursor variable, so only the server knows.
  const isOpen =
    state && variable?.cursor
      ? { code: `(${state.rowCount} IS NOT NULL)`, type: BOOLEAN }
      : helped("is_open", BOOLEAN, rewrite(rewriter, owner));
  // An error or a jump that leaves a cursor's FOR loop closes it unseen.
  if (attribute === "ISOPEN" && variable?.cursor && state) {
    return { code: sql`(${isOpen.code} AND ${helper("is_open")}(${rewrite(rewriter, owner).code}))`, type: BOOLEAN };
  }
  if (attribute === "ISOPEN" || !state) return isOpen;
  if (attribute === "ROWCOUNT") return helped("if_open", BIGINT, isOpen, constant(`COALESCE(${state.rowCount}, 0)`));
  return helped("if_open", BOOLEAN, isOpen, constant(attribute === "FOUND" ? state.found : `NOT ${state.found}`));
}
